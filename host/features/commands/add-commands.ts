import { defineCapability, defineFunction } from "../../../sandbox/index.js";
import { fail } from "../../errors.js";
import { Authors } from "../../kernel/mods/for-features/author.js";
import { type BaseHost, kernelOf } from "../../kernel/mods/index.js";
import type { CommandResult, Commands } from "./commands.js";
import { Interpreter, type MaybeLater, type Origin } from "./interpreter.js";
import { Registry } from "./registry.js";
import { commandSchema } from "./schemas.js";

const FUEL_PER_ARGUMENT = 1_500;

const interpreters = new WeakMap<BaseHost, Interpreter>();

function originOf(line: string, options: { sender?: string }): Origin {
  // A sender that is lost by a slip would leave the line running as the game.
  const { sender, ...unknown } = options;
  const hasBadSender = "sender" in Object(options) && typeof sender !== "string";
  if (typeof line !== "string" || hasBadSender || Object.keys(unknown).length > 0)
    fail("bad-option", "commands.run takes a line and, for a player, { sender: id }.");
  return { sender };
}

/** Runs a line for another feature. Every host has commands. The result is a promise only if it is yet to come. */
export function runCommand(host: BaseHost, line: string, origin: Origin): MaybeLater<CommandResult> {
  return interpreters.get(host)!.run(line, { ...origin, waits: true });
}

/** Offers the `commands` capability, and gives the game's side of it. */
export function addCommands(host: BaseHost): Commands {
  const authors = new Authors(host);
  const registry = new Registry(kernelOf(host).warn);
  const interpreter = new Interpreter(host, registry);
  interpreters.set(host, interpreter);
  host.offer(
    defineCapability({
      name: "commands",
      description: "Add console commands",
      functions: {
        define: defineFunction({
          description: 'Adds a console command. It can also be typed as "mutate name" and as "id:name".',
          args: [commandSchema.describe("command")],
          fuel: 4_000,
          registers: { what: "commands", max: host.limits.commandsPerMod },
          handler(mod, command) {
            mod.charge((command.args?.length ?? 0) * FUEL_PER_ARGUMENT);
            return registry.add(authors.of(mod), command);
          },
        }),
      },
    }),
  );
  return {
    define: (command) =>
      registry.add(authors.game, authors.fromGame("commands.define", commandSchema, command)),
    run: (line, options = {}) => interpreter.run(line, originOf(line, options)) as CommandResult,
    runAsync: (line, options = {}) => Promise.resolve(runCommand(host, line, originOf(line, options))),
    list: (sender) => interpreter.open({ sender }).map(({ info }) => info),
    allow(rule) {
      if (typeof rule !== "function") fail("bad-option", "commands.allow takes a function.");
      interpreter.rule = rule;
    },
  };
}
