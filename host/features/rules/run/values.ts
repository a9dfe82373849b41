// From the fields of a running file to what a game is given.
import { foldCase } from "../../../kernel/wasm-core/rules/program.js";
import { type Emitter, fill, type Output, type Shape } from "../read/shapes.js";
import type { RuleEvents, RuleOrigin, RulePool, RuleRange, RuleValue } from "../rules.js";
import type { World } from "./world.js";

type Filled = Record<string, unknown>;

const filled = (world: World, shape: Shape): unknown => fill(shape, "name", (field) => world.valueOf(field));

function rangesOf(value: unknown): RuleRange[] {
  if (typeof value === "number") return [{ min: value, max: value, weight: 1 }];
  const ranges = [value].flat().filter(Boolean) as Record<string, number | null>[];
  return ranges.map(({ Min, Max, Weight }) => ({ min: Min ?? 0, max: Max ?? 0, weight: Weight ?? 1 }));
}

export function outputValue(world: World, { type, shape }: Output): RuleValue {
  const value = filled(world, shape);
  return type === "ranges" ? rangesOf(value) : (value as RuleValue);
}

/** Names that differ only in letter case are one. */
export function poolValue(start: readonly string[], changes: readonly RuleValue[]): RulePool {
  const [members, add, remove] = [new Map(start.map((name) => [foldCase(name), name])), new Map(), new Map()];
  let clear = false;
  for (const { Clear, Add, Remove } of changes as { Clear?: boolean; Add?: string[]; Remove?: string[] }[]) {
    if (Clear) for (const names of [members, add, remove]) names.clear();
    clear ||= Boolean(Clear);
    for (const name of Add ?? []) {
      for (const names of [members, add])
        if (name && !names.has(foldCase(name))) names.set(foldCase(name), name);
      remove.delete(foldCase(name));
    }
    for (const name of Remove ?? []) {
      for (const names of [members, add]) names.delete(foldCase(name));
      if (name) remove.set(foldCase(name), name);
    }
  }
  return { members: [...members.values()], clear, add: [...add.values()], remove: [...remove.values()] };
}

/** The field of the file behind each part of an event. */
const PARTS: Record<Emitter["kind"], Record<string, string>> = {
  wave: {
    name: "Name",
    enemies: "Enemies",
    difficulty: "Difficulty",
    distance: "Distance",
    locations: "Locations",
    diversity: "Diversity",
    alert: "Alert",
  },
  message: { text: "Message", sender: "Sender", type: "Type" },
  sound: { cue: "Cue" },
};

export type Occurrence = {
  [Kind in Emitter["kind"]]: { kind: Kind; event: RuleEvents[Kind] };
}[Emitter["kind"]];

export function occurrenceOf(
  world: World,
  { kind, path, shape, defaults }: Emitter,
  origin: RuleOrigin,
  time: number,
): Occurrence {
  const fields = filled(world, shape) as Filled;
  if (fields.Diversity && typeof fields.Diversity === "object") fields.Diversity = rangesOf(fields.Diversity);
  const parts = Object.entries(PARTS[kind]).map(([part, field]) => [part, fields[field] ?? defaults[field]]);
  return {
    kind,
    event: { time, path, ...origin, ...Object.fromEntries(parts.filter(([, value]) => value !== undefined)) },
  } as Occurrence;
}

export function firedIn({ compiled, machine }: World): Emitter[] {
  return compiled.file.emitters.filter((emitter) => machine.number(compiled.firings.get(emitter)!) !== 0);
}
