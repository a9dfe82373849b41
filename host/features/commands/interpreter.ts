import type { Mod } from "../../../sandbox/index.js";
import type { Outcome } from "../../../sandbox/schemas.js";
import { type BaseHost, kernelOf } from "../../kernel/mods/index.js";
import { netOf, type Refusal, refuse } from "../../kernel/net/index.js";
import { didYouMean, printable, quote } from "../../kernel/text/index.js";
import { readArguments } from "./arguments.js";
import type { CommandInfo, CommandResult } from "./commands.js";
import { commandHelp, listHelp } from "./help.js";
import { HELP, MUTATE, type Registered, type Registry } from "./registry.js";
import { refusalSchema } from "./schemas.js";
import { fold, splitName } from "./words.js";

/** Where a line comes from. */
export interface Origin {
  /** The player who typed it or pressed its key; absent for the game. */
  sender?: string | undefined;
  /** The mod that wrote the line. It reaches only that mod's commands, or a mod could act as any player. */
  mod?: Mod | undefined;
  /** Whether the command may be async. Without this, the result is never a promise. */
  waits?: boolean;
}

export type MaybeLater<Value> = Value | Promise<Value>;

/** Turns a line into a call of a command, if its sender may. */
export class Interpreter {
  rule = (_player: string, command: CommandInfo): boolean => !command.admin;

  constructor(
    private readonly host: BaseHost,
    private readonly registry: Registry,
  ) {}

  run(line: string, origin: Origin = {}): MaybeLater<CommandResult> {
    const { commandChars } = this.host.limits;
    if (line.length > commandChars)
      return refuse("bad-command", `A command has at most ${commandChars} characters.`);
    const [name, text] = splitName(line);
    if (name === "") return refuse("unknown-command", 'Give a command, or "help" to list them.');
    if (fold(name) === MUTATE) return this.mutate(text, origin);
    const [command] = this.find(name, origin);
    if (fold(name) === HELP && !origin.mod && (!command || command.author.mod))
      return this.help(text, origin);
    return command ? this.call(command, text, origin) : this.unknown(name, origin);
  }

  /** The commands that a line from this origin may run. */
  open(origin: Origin): Registered[] {
    return this.registry.all().filter((command) => isWithin(command, origin) && this.allows(command, origin));
  }

  private find(name: string, origin: Origin): Registered[] {
    return this.registry.find(name).filter((command) => isWithin(command, origin));
  }

  /** As in Unreal, it goes down the whole chain: every mod that has the command runs it. */
  private mutate(line: string, origin: Origin): MaybeLater<CommandResult> {
    const [name, text] = splitName(line);
    if (name === "") return refuse("bad-command", "Usage: mutate <command> [arguments...]");
    const results = this.find(name, origin)
      .filter(({ author }) => author.mod)
      .map((command) => this.call(command, text, origin));
    if (results.some((result) => result instanceof Promise))
      return Promise.all(results).then((all) => this.together(name, all));
    return this.together(name, results as CommandResult[]);
  }

  private together(name: string, results: CommandResult[]): CommandResult {
    if (!results.some(({ ok }) => ok))
      return results[0] ?? refuse("unknown-command", `No mod has a command ${quote(name)}.`);
    return this.answer(results.flatMap((result) => (result.ok && result.output) || []).join("\n"));
  }

  private help(name: string, origin: Origin): CommandResult {
    if (name === "" || fold(name) === HELP) return this.answer(listHelp(this.open(origin), this.registry));
    const command = this.find(name, origin).find((found) => this.allows(found, origin));
    return command ? this.answer(commandHelp(command, this.registry)) : this.unknown(name, origin);
  }

  private call(command: Registered, text: string, origin: Origin): MaybeLater<CommandResult> {
    const { author, declaration, info } = command;
    if (!this.allows(command, origin)) return refuse("not-allowed", `You may not run ${quote(info.name)}.`);
    const call = readArguments(
      declaration.args,
      text,
      () => netOf(this.host).players(),
      origin.sender !== undefined && !origin.mod,
    );
    if (typeof call === "string") return refuse("bad-command", this.shown(`${call} Usage: ${info.usage}`));
    if (origin.sender !== undefined) call.sender = origin.sender;
    const outcome = origin.waits ? author.ask(declaration.run, call) : author.request(declaration.run, call);
    return outcome instanceof Promise
      ? outcome.then((settled) => this.resultOf(command, settled))
      : this.resultOf(command, outcome);
  }

  private resultOf({ author, info }: Registered, outcome: Outcome<unknown>): CommandResult {
    if (!outcome.ok) {
      // The game's own errors may hold its secrets.
      const detail = author.mod ? `: ${outcome.message}` : ".";
      return { ...outcome, message: this.shown(`The command ${quote(info.name)} failed${detail}`) };
    }
    if (typeof outcome.value === "string") return this.answer(outcome.value);
    const refusal = refusalSchema.safeParse(outcome.value).data;
    return refusal ? { ...refusal, message: this.shown(refusal.message ?? refusal.reason) } : { ok: true };
  }

  private allows({ info }: Registered, { sender }: Origin): boolean {
    try {
      return sender === undefined || this.rule(sender, info) === true;
    } catch (cause) {
      const message = `The rule given to commands.allow failed: ${String(cause)}`;
      kernelOf(this.host).warn({ code: "host-error", message, cause });
      return false;
    }
  }

  private unknown(name: string, origin: Origin): Refusal {
    const names = this.open(origin).map(({ info }) => info.name);
    const subject = origin.mod ? `"${origin.mod.id}" has` : "There is";
    return refuse("unknown-command", `${subject} no command ${quote(name)}.${didYouMean(name, names)}`);
  }

  private answer(output: string): CommandResult {
    return output === "" ? { ok: true } : { ok: true, output: this.shown(output) };
  }

  private shown(text: string): string {
    const max = this.host.limits.commandOutputChars;
    // The three marks of direction act only as a letter of that direction does, and people write with them.
    const safe = text
      .slice(0, max + 1)
      .replace(/[^\u200e\u200f\u061c]+/g, (part) => printable(part, { multiline: true }));
    return safe.length > max ? `${safe.slice(0, max).replace(/\p{Cs}$/u, "")}…` : safe;
  }
}

function isWithin({ author }: Registered, { mod }: Origin): boolean {
  return !mod || author.mod === mod;
}
