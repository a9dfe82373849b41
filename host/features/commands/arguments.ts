import { fail } from "../../errors.js";
import { type Setting, settingProblem } from "../../kernel/mods/index.js";
import type { Player } from "../../kernel/net/index.js";
import { quote } from "../../kernel/text/index.js";
import type { CommandCall } from "./commands.js";
import type { Argument } from "./schemas.js";
import { fold, splitWords } from "./words.js";
import { foldName, rivalIn } from "./player-names.js";

type Players = () => readonly Player[];
type Converted = string | number | boolean | undefined;

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const TRUTHS = new Map([
  ...["true", "on", "yes", "1"].map((word) => [word, true] as const),
  ...["false", "off", "no", "0"].map((word) => [word, false] as const),
]);

const toNumber = (word: string): Converted => (DECIMAL.test(word) ? Number(word) : undefined);

/** Names are not unique, so one that several players have means none of them. */
function toPlayer(word: string, players: readonly Player[]): Converted {
  if (players.some(({ id }) => id === word)) return word;
  for (const form of [fold, foldName]) {
    const folded = form(word);
    const named = players.filter(({ id, name }) => form(name) === folded || form(id) === folded);
    if (named.length > 0) return named.length === 1 ? named[0]!.id : undefined;
  }
  return undefined;
}

const CONVERSIONS: Record<
  Argument["type"],
  (word: string, argument: Argument, players: Players) => Converted
> = {
  string: (word) => word,
  text: (word) => word,
  integer: toNumber,
  number: toNumber,
  boolean: (word) => TRUTHS.get(fold(word)),
  choice: (word, { choices = [] }) =>
    choices.includes(word) ? word : choices.find((choice) => fold(choice) === fold(word)),
  player: (word, _, players) => toPlayer(word, players()),
};

function problemWith(argument: Argument, value: unknown): string | undefined {
  const { type } = argument;
  if (type === "player") return typeof value === "string" ? undefined : "must name one player who is here";
  const setting = {
    ...argument,
    type: type === "text" ? "string" : type,
    maxLength: Infinity,
    scope: "world",
  };
  return settingProblem(setting as Setting, value);
}

const isOptional = (argument: Argument): boolean =>
  argument.optional === true || argument.default !== undefined;

function flawIn(argument: Argument, before: readonly Argument[]): string | undefined {
  const previous = before.at(-1);
  if (before.some(({ name }) => name === argument.name)) return "is declared twice";
  if (previous?.type === "text") return 'follows a "text", which takes the rest of the line';
  if (previous && isOptional(previous) && !isOptional(argument))
    return "is required, but follows an optional one";
  if ((argument.type === "choice") !== (argument.choices !== undefined))
    return 'needs both the type "choice" and "choices", or neither';
  const isNumber = argument.type === "integer" || argument.type === "number";
  if (!isNumber && (argument.min ?? argument.max) !== undefined) return "has a range, but is not a number";
  if ((argument.min ?? -Infinity) > (argument.max ?? Infinity)) return 'has a "min" above its "max"';
  const problem = argument.default === undefined ? undefined : problemWith(argument, argument.default);
  return problem && `has a default that ${problem}`;
}

/** Throws for a list of arguments that contradicts itself. */
export function checkArguments(command: string, args: readonly Argument[]): void {
  args.forEach((argument, i) => {
    const flaw = flawIn(argument, args.slice(0, i));
    if (flaw) fail("bad-argument", `The argument ${quote(argument.name)} of ${quote(command)} ${flaw}.`);
  });
}

export function usageOf(command: string, args: readonly Argument[]): string {
  const parts = args.map((argument) => {
    const label = argument.type === "text" ? `${argument.name}...` : argument.name;
    return isOptional(argument) ? `[${label}]` : `<${label}>`;
  });
  return [command, ...parts].join(" ");
}

/** What a command is given for `text`, or a sentence that says what is wrong with it. `isTyped` says that a player sent it. */
export function readArguments(
  declared: readonly Argument[] | undefined,
  text: string,
  players: Players,
  isTyped: boolean,
): CommandCall | string {
  const words = splitWords(text);
  const values: [string, Converted][] = [];
  for (const [i, argument] of (declared ?? []).entries()) {
    const word = words[i];
    if (!word) {
      if (!isOptional(argument)) return `${quote(argument.name)} is missing.`;
      values.push([argument.name, argument.default]);
      continue;
    }
    const typed = argument.type === "text" && i < words.length - 1 ? text.slice(word.start) : word.text;
    const value = CONVERSIONS[argument.type](typed, argument, players);
    const problem = problemWith(argument, value);
    if (problem) return `${quote(argument.name)} ${problem}, not ${quote(typed)}.`;
    // The game writes ids into its lines, and no player's choice of name may get those refused.
    const mayBeCutShort = argument.type === "player" && (isTyped || value !== typed);
    const rival = mayBeCutShort && rivalIn(text.slice(word.start), value as string, players());
    if (rival) return `That may mean ${quote(typed)} or ${quote(rival.name)}. Put the name in quotes.`;
    values.push([argument.name, value]);
  }
  const extra = declared && declared.at(-1)?.type !== "text" && words[declared.length];
  if (extra) return `${quote(extra.text)} is one argument too many.`;
  return { args: Object.fromEntries(values), text, words: words.map((word) => word.text) };
}
