/** The commands for mods. Each loads its own work only when it is the one that runs. */
import { basename, dirname } from "node:path";
import { type Command, Option } from "commander";
import { seedNumber, wholeNumber } from "./options.js";

const MODS = "a mod's folder or zip, or a folder of mods";

/** A mod's manifest or script stands for its folder. */
const modPath = (given: string): string =>
  /^(mod\.json|main\.[jt]sx?)$/i.test(basename(given)) ? dirname(given) : given;

const jsonOption = (): Option => new Option("--json", "print one JSON document");
const gameOption = (): Option =>
  new Option("--game <file>", "a module with a game's definitions, in place of the built-in features");

const withOption = (): Option =>
  new Option("--with <path>", "also load these mods; may be repeated").argParser(
    (path: string, paths: string[] = []) => [...paths, modPath(path)],
  );

function withSessionOptions(command: Command): Command {
  return command
    .option("--seed <n>", "seeds Math.random and rules", seedNumber, 0)
    .option("--data <dir>", "keep stored data in this folder; without it nothing is kept")
    .addOption(withOption())
    .addOption(gameOption());
}

export function addModCommands(program: Command): void {
  program
    .command("new")
    .description("write a new mod, with editor completion and a test")
    .argument("<dir>", "a new or empty folder, whose name becomes the mod's id")
    .option("--js", "write JavaScript instead of TypeScript")
    .addOption(
      new Option("--wasm", "add a kernel in AssemblyScript, which runs as WebAssembly").conflicts("content"),
    )
    .addOption(
      new Option("--content", "write data, a picture and translations, with no script").conflicts("js"),
    )
    .addOption(new Option("--game <file>", "with --content: start from one of this game's tables"))
    .addOption(jsonOption())
    .action(async (folder, flags) => (await import("./new/index.js")).create(folder, flags));

  withSessionOptions(program.command("run"))
    .description("run mods for a number of ticks, with all that they ask for, and report on each")
    .argument("<dir>", MODS, modPath)
    .option("--ticks <n>", "ticks of 50 ms of game time", wholeNumber(0, Number.MAX_SAFE_INTEGER), 100)
    .option("--profile", "report calls, fuel, time and memory for each mod and hook")
    .addOption(jsonOption())
    .action(async (place, flags) => (await import("./run/index.js")).run(place, flags));

  withSessionOptions(program.command("dev"))
    .description("run mods in real time, reloading each when it is saved")
    .argument("[dir]", MODS, modPath, ".")
    .addOption(
      new Option("--serve", "run them in a game's page on this machine instead").conflicts(["data", "seed"]),
    )
    .addOption(
      new Option("--allow <origin>", "let this page connect, such as http://localhost:5173; may be repeated")
        .argParser((origin: string, origins: string[] = []) => [...origins, origin])
        .implies({ serve: true }),
    )
    .addOption(
      new Option("--port <n>", "with --serve: the port (default: 5183)")
        .argParser(wholeNumber(0, 65_535))
        .implies({ serve: true }),
    )
    .action(async (place, flags) =>
      flags.serve
        ? (await import("./dev/serve.js")).serve(place, flags)
        : (await import("./dev/index.js")).dev(place, flags),
    );

  program
    .command("check")
    .description(
      "find manifest, syntax, import, permission, rule and content errors, without running anything",
    )
    .argument("[dir]", MODS, modPath, ".")
    .addOption(gameOption())
    .addOption(jsonOption())
    .action(async (place, flags) => (await import("./check/index.js")).check(place, flags));

  program
    .command("data")
    .description("print a game's tables with mods' patches, who changed what, and the conflicts")
    .argument("[dir]", MODS, modPath, ".")
    .addOption(gameOption())
    .addOption(withOption())
    .option("--table <name>", "only this table")
    .option("--changed", "only the rows that mods have changed")
    .addOption(jsonOption())
    .action(async (place, flags) => (await import("./data.js")).data(place, flags));

  program
    .command("bundle")
    .description("check a mod and write it as a reproducible zip")
    .argument("[dir]", "a mod's folder", modPath, ".")
    .option("--out <file>", "the zip to write (default: ID-VERSION.zip)")
    .addOption(gameOption())
    .addOption(jsonOption())
    .action(async (place, flags) => (await import("./bundle.js")).bundle(place, flags));

  program
    .command("types")
    .description('write the types of "modyard/mod" for a game\'s hooks, capabilities and tables')
    .option("--out <file>", "the declaration file to write", "modyard.d.ts")
    .option("--schemas <dir>", "where tables' JSON Schemas go (default: .modyard/schemas beside that file)")
    .addOption(gameOption())
    .addOption(jsonOption())
    .action(async (flags) => (await import("./types.js")).types(flags));
}
