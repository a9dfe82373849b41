import type { Dispose } from "../../../sandbox/index.js";
import type { Refusal, Reply } from "../../kernel/net/index.js";

/** One argument of a command. It is required unless it is `optional` or has a `default`. */
export interface CommandArgument {
  name: string;
  /** "string", one word, by default. "text" takes the rest of the line. "player" takes a name or id, and gives the id. */
  type?: "string" | "text" | "integer" | "number" | "boolean" | "choice" | "player";
  description?: string;
  optional?: boolean;
  default?: string | number | boolean;
  min?: number;
  max?: number;
  choices?: readonly string[];
}

/** What a command is given. */
export interface CommandCall {
  /** The player's id. Absent where the game itself ran the command. */
  sender?: string;
  /** The declared arguments by name, converted and checked. */
  args: Record<string, string | number | boolean | undefined>;
  /** What followed the command's name, as typed. */
  text: string;
  /** The same, split at spaces outside double quotes. */
  words: string[];
}

export interface Command {
  /** Matched in any letter case. */
  name: string;
  help?: string;
  /** Without this, any arguments are accepted. */
  args?: readonly CommandArgument[];
  /** Only the game may run it, unless `allow` says otherwise. */
  admin?: boolean;
  /** A string that it returns is its answer to the sender. An async one is for `runAsync`, the chat and keys. */
  run(call: CommandCall): string | Refusal | void | Promise<string | Refusal | void>;
}

export interface CommandInfo {
  readonly name: string;
  /** The mod that defined it; absent for the game's own. */
  readonly mod?: string;
  readonly help: string;
  /** Such as "give <item> [count]". */
  readonly usage: string;
  readonly admin: boolean;
}

/** `output` is the command's answer, if it gave one. Show it, or a refusal's `message`, to the sender. */
export type CommandResult = Reply<{ output?: string }>;

/** A host's console commands: the game's and its mods'. */
export interface Commands {
  /** Gives the function that takes the command away. */
  define(command: Command): Dispose;
  /** Runs a line for a player, or without `sender` for the game, which may run anything. No mod can make it throw. */
  run(line: string, options?: { sender?: string }): CommandResult;
  /** As `run`, for a command that may be async. Keep ticking while you wait: a mod gets on only in ticks. */
  runAsync(line: string, options?: { sender?: string }): Promise<CommandResult>;
  /** Every command, or those that one player may run, by name. */
  list(sender?: string): CommandInfo[];
  /** Sets who may run what. Until then, every player may run every command that is not `admin`. */
  allow(rule: (player: string, command: CommandInfo) => boolean): void;
}
