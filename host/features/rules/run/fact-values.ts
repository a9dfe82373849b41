// What a game or a scenario may give for each type of fact.
import { foldCase } from "../../../kernel/wasm-core/rules/program.js";
import { fail } from "../../../errors.js";
import { didYouMean, isRecord, quote } from "../../../kernel/text/index.js";
import { type Fact, optionNumber } from "../language/facts.js";

/** One name's value. For samples `value` is their mean, and `count` is how many there are, if that is known. */
export interface Amount {
  value: number;
  min?: number;
  max?: number;
  count?: number;
}

/** The key for a value that is given for no name in particular. */
export const ANY_NAME = "*";

const WANTED: Record<Fact["type"], string> = {
  number: "a number",
  boolean: "true or false",
  event: "true or false",
  choice: "the name of one of its options, or null",
  set: 'a list of names, such as ["a", "b"]',
  table: 'a number for each name, such as {"a": 3}',
  samples: 'a number, or a list of them, for each name, such as {"a": [0.5, 1]}',
};

const isFiniteNumber = (value: unknown): value is number => Number.isFinite(value);

function refuse(fact: Fact): never {
  return fail("bad-fact", `The fact ${quote(fact.name)} takes ${WANTED[fact.type]}.`);
}

export function numberOf(fact: Fact, value: unknown): number {
  if (value === null) return fact.initial;
  return typeof value === "number" || typeof value === "boolean" ? Number(value) : refuse(fact);
}

export function truthOf(fact: Fact, value: unknown): boolean {
  return value === null || typeof value === "boolean" || typeof value === "number"
    ? Boolean(value)
    : refuse(fact);
}

/** Why a value names none of a choice's options; undefined if it does, or means none. */
export function unknownOption(fact: Fact, value: unknown): string | undefined {
  const isName = fact.type === "choice" && value && (typeof value === "string" || typeof value === "number");
  if (!isName || optionNumber(fact, String(value)) > 0 || /^(none|default)$/i.test(String(value)))
    return undefined;
  const hint = didYouMean(String(value), fact.options) || ` It has ${fact.options.join(", ")}.`;
  return `The fact ${quote(fact.name)} has no option ${quote(String(value))}.${hint}`;
}

export function choiceOf(fact: Fact, value: unknown): number {
  if (value && typeof value !== "string" && typeof value !== "number") refuse(fact);
  const problem = unknownOption(fact, value);
  return problem ? fail("bad-fact", problem) : value ? optionNumber(fact, String(value)) : 0;
}

/** From `{ min, max, average }` in any letter case; undefined for any other object. */
function summaryOf(given: Record<string, unknown>): Amount | undefined {
  const parts = new Map(Object.entries(given).map(([key, value]) => [foldCase(key), value]));
  const [min, max, average] = ["min", "max", "average"].map((key) => parts.get(key));
  const numbers = [min, max, average].filter(isFiniteNumber);
  if (numbers.length === 0 || numbers.length < parts.size) return undefined;
  const [least, most] = [Math.min(...numbers), Math.max(...numbers)];
  return { value: isFiniteNumber(average) ? average : (least + most) / 2, min: least, max: most };
}

function amountOf(fact: Fact, given: unknown): Amount | null {
  if (given === null) return null;
  if (fact.type === "set") return truthOf(fact, given) ? { value: 1 } : { value: 0 };
  if (isFiniteNumber(given)) return { value: given };
  if (fact.type !== "samples") return refuse(fact);
  if (!Array.isArray(given) || !given.every(isFiniteNumber))
    return (isRecord(given) && summaryOf(given)) || refuse(fact);
  const [sum, min, max] = given.reduce(
    ([total, least, most], one) => [total + one, Math.min(least, one), Math.max(most, one)],
    [0, Infinity, -Infinity] as [number, number, number],
  );
  return given.length === 0 ? null : { value: sum / given.length, min, max, count: given.length };
}

/** What to do to a keyed fact: the entries to set or, with null, remove; and whether the others go. */
export function entriesOf(
  fact: Fact,
  given: unknown,
): { entries: [string, Amount | null][]; replaces: boolean } {
  if (isRecord(given) && !(fact.type === "samples" && summaryOf(given))) {
    const entries = Object.entries(given).map(([name, value]): [string, Amount | null] => [
      fact.keyOf(name),
      amountOf(fact, value),
    ]);
    return { entries, replaces: entries.length === 0 };
  }
  if (fact.type === "set" && (typeof given === "string" || Array.isArray(given))) {
    const names: unknown[] = [given].flat();
    return {
      entries: names.map((name) => [
        typeof name === "string" ? fact.keyOf(name) : refuse(fact),
        { value: 1 },
      ]),
      replaces: true,
    };
  }
  const amount = amountOf(fact, given);
  return { entries: [[ANY_NAME, amount]], replaces: fact.type !== "table" || !amount?.value };
}
