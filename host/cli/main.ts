#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { addDiagnosisCommands } from "./diagnosis-commands.js";
import { addModCommands } from "./mod-commands.js";
import { EXIT, reportFailure, watchOutput } from "./output.js";
import { packageManifest } from "./own-package.js";

const FILE_COMMANDS: Record<string, () => Promise<(program: Command) => void>> = {
  rules: async () => (await import("./rules/index.js")).addRulesCommand,
  fit: async () => (await import("./fit.js")).addFitCommand,
  items: async () => (await import("./items/index.js")).addItemsCommand,
  keys: async () => (await import("./keys.js")).addKeysCommand,
  save: async () => (await import("./save.js")).addSaveCommand,
};

const program = new Command("modyard")
  .description("Write, check and run mods and rule files, with no game at hand.")
  .version(packageManifest.version)
  .showHelpAfterError('Add "--help" to see the usage.')
  .exitOverride();

addModCommands(program);
addDiagnosisCommands(program);

// For a quick start only the command that was named is loaded. Help and spelling hints need them all.
const named = process.argv[2] ?? "";
const known =
  Object.hasOwn(FILE_COMMANDS, named) || program.commands.some((command) => command.name() === named);
for (const [name, load] of Object.entries(FILE_COMMANDS)) {
  if (name === named || !known) (await load())(program);
}

watchOutput();

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.fine : EXIT.usage;
  else reportFailure(error, process.argv.includes("--json"));
}
