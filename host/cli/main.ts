#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { addFitCommand } from "./fit.js";
import { addKeysCommand } from "./keys.js";
import { EXIT, reportFailure } from "./output.js";
import { addRulesCommand } from "./rules/index.js";

const program = new Command("modyard")
  .description("Write, check and run mods and rule files, with no game at hand.")
  .showHelpAfterError('Add "--help" to see the usage.')
  .exitOverride();

for (const add of [addRulesCommand, addFitCommand, addKeysCommand]) add(program);

// A reader such as `head` may close the pipe before the output ends.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
  process.exit();
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.fine : EXIT.usage;
  else reportFailure(error, process.argv.includes("--json"));
}
