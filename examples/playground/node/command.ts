import { Command, InvalidArgumentError } from "commander";

export interface Address {
  port: number;
  host: string;
}

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError("A port is a whole number from 0 to 65535.");
}

/** A command that listens: on this machine alone, unless it is told otherwise. */
export function listeningCommand(name: string, port: number): Command {
  return new Command(name)
    .option("--port <number>", "the port, or 0 for any free one", parsePort, port)
    .option("--host <address>", "the address to listen on", "127.0.0.1");
}

/** Runs a command, and turns a failure to start into one line. */
export async function run(command: Command): Promise<void> {
  await command.parseAsync().catch(({ code, message }: NodeJS.ErrnoException) => {
    command.error(code === "EADDRINUSE" ? `${message}. Choose another with --port.` : message);
  });
}
