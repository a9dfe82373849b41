/** `replay`, and the flags by which `run` and `dev` record and debug. */
import { type Command, Option } from "commander";
import { wholeNumber } from "./options.js";

function withInspector(command: Command): Command {
  const option = (flags: string, help: string): Option =>
    new Option(flags, help).argParser(wholeNumber(0, 65_535)).preset("9229").conflicts(["record", "serve"]);
  return command
    .addOption(option("--inspect [port]", "debug the mod, outside the sandbox, in DevTools or VS Code"))
    .addOption(option("--inspect-brk [port]", "the same, and wait for the debugger before the mod starts"))
    .hook("postAction", async () => {
      const { inspect, inspectBrk } = command.opts();
      if ((inspect ?? inspectBrk) !== undefined) (await import("./inspect.js")).closeInspector();
    });
}

export function addDiagnosisCommands(program: Command): void {
  const named = (name: string): Command => program.commands.find((command) => command.name() === name)!;
  named("run").option("--record <file>", "write a recording of the mod, for modyard replay");
  for (const command of [named("run"), named("dev")]) {
    withInspector(command).hook("preAction", async () => {
      const flags = command.opts();
      if ((flags.inspect ?? flags.inspectBrk) === undefined) return;
      flags.debugged = await (
        await import("./inspect.js")
      ).openInspector(flags, command.processedArgs[0] as string);
    });
  }
  withInspector(program.command("replay"))
    .description("run a recorded mod again, with no game")
    .argument("<file>", "a recording, from a game or from run --record")
    .option("--mod <dir>", "play it to this version, and say where that first differs")
    .option("--json", "print one JSON document")
    .action(async (file, flags) => (await import("./replay.js")).replay(file, flags));
}
