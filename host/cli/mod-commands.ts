/** The commands for mods. Each loads its own work only when it is the one that runs. */
import { type Command, Option } from "commander";
import { seedNumber, wholeNumber } from "./options.js";

const MODS = "a mod's folder or zip, or a folder of mods";

const jsonOption = (): Option => new Option("--json", "print one JSON document");
const gameOption = (): Option =>
  new Option("--game <file>", "a module with a game's definitions, in place of the built-in features");

function withSessionOptions(command: Command): Command {
  return command
    .option("--seed <n>", "seeds Math.random and rules", seedNumber, 0)
    .option("--data <dir>", "keep stored data in this folder; without it nothing is kept")
    .option(
      "--with <path>",
      "also load these mods; may be repeated",
      (path: string, paths: string[] = []) => [...paths, path],
    )
    .addOption(gameOption());
}

export function addModCommands(program: Command): void {
  withSessionOptions(program.command("run"))
    .description("run mods for a number of ticks, with all that they ask for, and report on each")
    .argument("<dir>", MODS)
    .option("--ticks <n>", "ticks of 50 ms of game time", wholeNumber(0, Number.MAX_SAFE_INTEGER), 100)
    .option("--profile", "report calls, fuel, time and memory for each mod and hook")
    .addOption(jsonOption())
    .action(async (place, flags) => (await import("./run/index.js")).run(place, flags));
}
