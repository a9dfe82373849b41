import { checkRules, createRules, deepRockGalactic } from "modyard";
import { expect } from "vitest";

export const m = (Mutate: string, fields: object = {}) => ({ Mutate, ...fields });

/** A boolean that is true from one time up to, and not including, another. */
export const between = (from: number, to = 9999) =>
  m("DuringMission", { StartingAt: from, StoppingAfter: to - 0.01 });
export const anyOf = (...Values: object[]) => m("Or", { Values });

export interface Play {
  steps?: number;
  stepSeconds?: number;
  seed?: number;
  facts?: object;
  /** Facts to set before a step, by its number. */
  at?: Record<number, object>;
}

export const problemsOf = (file: object | string) =>
  checkRules(typeof file === "string" ? file : JSON.stringify(file, null, 1), deepRockGalactic);

/** Plays a file that has no errors, giving what `read` finds after each step, and the events. */
export async function playFile(
  file: object,
  { steps = 1, facts = {}, at = {}, ...options }: Play = {},
  read = (_rules): unknown => 0,
) {
  const rules = await createRules(deepRockGalactic, options);
  const events: { kind: string; time: number; [part: string]: unknown }[] = [];
  for (const kind of ["wave", "message", "sound", "pool"] as const)
    rules.watch(kind, (event) => events.push({ kind, ...event }));
  rules.set(facts);
  const { diagnostics } = rules.load("file", JSON.stringify(file));
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  const values = Array.from({ length: steps }, (_, step) => {
    rules.set(at[step] ?? {});
    rules.step();
    return read(rules);
  });
  rules.close();
  return { values, events, times: events.map(({ time }) => time) };
}

const series = (Type: string) => async (Value: unknown, play?: Play) =>
  (await playFile({ Vars: { x: { Type, Value } } }, play, (rules) => rules.get("Vars", "x"))).values;

export const numbers = series("Float") as (value: unknown, play?: Play) => Promise<number[]>;
export const strings = series("String") as (value: unknown, play?: Play) => Promise<string[]>;
export const lists = series("Strings") as (value: unknown, play?: Play) => Promise<string[][]>;

/** A character for each step: "#" for true and "." for false. */
export const pulses = async (value: unknown, play?: Play) =>
  (await series("Boolean")(value, play)).map((on) => (on ? "#" : ".")).join("");

export const number = async (value: unknown, facts = {}) => (await numbers(value, { facts }))[0];
export const string = async (value: unknown, facts = {}) => (await strings(value, { facts }))[0];
export const truth = async (value: unknown, facts = {}) => (await pulses(value, { facts })) === "#";

/** Runs a boolean through a rule, both drawn as by `pulses`. */
export function fed(input: string, make: (input: object) => object, play: Play = {}) {
  const at = Object.fromEntries([...input].map((char, step) => [step, { DuringEncounters: char === "#" }]));
  return pulses(make(m("DuringEncounters")), { steps: input.length, at, ...play });
}
