import { fail } from "../../errors.js";
import { quote } from "../../kernel/text/index.js";
import { formatChord, keyLabel, parseChord, parseChords } from "./chord.js";
import { type Control, type Feed, idOf } from "./control.js";
import type { ActionOptions, AxisOptions } from "./input.js";
import type { KeyKind } from "./key-table.js";
import type { Definition, Draft } from "./registry.js";

const DEFAULT_DEAD_ZONE = 0.15;
const EVERY_KIND: readonly KeyKind[] = ["button", "stick", "motion"];

export type Checked =
  | { ok: true; keys: string[] }
  | { ok: false; reason: "unknown-key" | "wrong-key" | "too-many-keys"; message: string };

/** Chords in their one spelling and each once, if all are keys of these kinds. */
export function checkKeys(texts: readonly string[], accepts: readonly KeyKind[], max: number): Checked {
  if (texts.length > max)
    return {
      ok: false,
      reason: "too-many-keys",
      message: `At most ${max} keys can be bound to one control.`,
    };
  const keys = new Set<string>();
  for (const text of texts) {
    const chord = parseChord(text);
    if (typeof chord === "string") return { ok: false, reason: "unknown-key", message: chord };
    if (!accepts.includes(chord.key.kind)) {
      const message = `${quote(chord.key.name)} is a ${chord.key.kind} input, and this control takes: ${accepts.join(", ")}.`;
      return { ok: false, reason: "wrong-key", message };
    }
    keys.add(formatChord(chord));
  }
  return { ok: true, keys: [...keys] };
}

function defaultKeys(texts: readonly string[], accepts: readonly KeyKind[], max: number): string[] {
  const checked = checkKeys(texts, accepts, max);
  return checked.ok ? checked.keys : fail(checked.reason, checked.message);
}

/** Motion has no bound, so a player cannot put it where the defaults never go beyond 1. */
function kindsFor(keys: readonly string[], feeds: readonly Feed[]): readonly KeyKind[] {
  if (parseChords(keys).some(({ key }) => key.kind === "motion")) return EVERY_KIND;
  return feeds.some(({ mode }) => mode === "level") ? ["button", "stick"] : ["button"];
}

type Essentials = Pick<Control, "id" | "label" | "keys" | "action">;

export function controlOf(given: Essentials & Partial<Draft["control"]>): Draft["control"] {
  const {
    mod,
    section = "",
    tooltip = "",
    priority = 0,
    consume = false,
    conditional = false,
    feeds = [],
  } = given;
  const { id, label, keys, action } = given;
  return {
    id,
    mod,
    section,
    label,
    tooltip,
    keys,
    accepts: kindsFor(keys, feeds),
    priority,
    consume,
    conditional,
    action,
    feeds,
  };
}

export function defineAction(options: ActionOptions, mod: Control["mod"], maxKeys: number): Definition {
  const { name, label = name, section, tooltip, priority, consume, when, holdMs, repeatMs } = options;
  const keys = defaultKeys(options.keys ?? [], ["button"], maxKeys);
  const conditional = when !== undefined;
  const control = controlOf({
    id: idOf(name, mod?.id),
    mod,
    label,
    section,
    tooltip,
    keys,
    priority,
    consume,
    conditional,
    action: true,
  });
  return {
    drafts: [{ control, handlers: options, when, holdMs, repeatMs, whilePaused: options.whilePaused }],
    axes: [],
  };
}

export function defineAxis(options: AxisOptions, mod: Control["mod"], maxKeys: number): Definition {
  const { name, label = name, section, tooltip, inputs, onValue } = options;
  const axis = idOf(name, mod?.id);
  const drafts = inputs.map(({ scale = 1, deadZone = DEFAULT_DEAD_ZONE, ...input }): Draft => {
    const keys = defaultKeys(input.keys, EVERY_KIND, maxKeys);
    const control = controlOf({
      id: `${axis}/${idOf(input.name ?? keys[0]!)}`,
      label: input.label ?? inputLabel(label, keys[0]!, scale),
      feeds: [{ axis, mode: "level", scale, deadZone }],
      action: false,
      ...{ mod, section, tooltip, keys },
    });
    return { control };
  });
  return { drafts, axes: [{ id: axis, onValue, whilePaused: options.whilePaused }] };
}

/** "Move +" for a button, and "Move (Left stick X)" for what goes both ways. */
export function inputLabel(axisLabel: string, key: string, scale: number): string {
  if (parseChords([key])[0]?.key.kind !== "button" && key) return `${axisLabel} (${keyLabel(key)})`;
  return `${axisLabel} ${scale < 0 ? "−" : "+"}`;
}
