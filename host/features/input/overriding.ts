import * as z from "zod";
import type { BaseHost } from "../../kernel/mods/index.js";
import { netOf } from "../../kernel/net/index.js";
import { Overridable } from "../../kernel/patches/overridable.js";
import { idOf, MODIFIER_ID } from "./control.js";
import { checkKeys } from "./definitions.js";
import type { Entry, Registry } from "./registry.js";

export interface ControlRow {
  label: string;
  tooltip: string;
  keys: readonly string[];
  /** For an input of an axis: which, and how it counts there. */
  axis?: string | undefined;
  scale?: number | undefined;
}

const CHARS = { label: 80, tooltip: 300 };

/** The game's actions, and the inputs of its axes, as rows. A patch changes the defaults, so players' own keys still win. */
export function overridableControls(host: BaseHost, registry: Registry): Overridable<ControlRow> {
  const entryOf = (id: string): Entry | undefined =>
    id.startsWith(":") || id === MODIFIER_ID || registry.byId.get(id)?.control.mod
      ? undefined
      : registry.byId.get(id);
  const checked = ({ original }: Entry, keys: readonly string[]): ReturnType<typeof checkKeys> =>
    checkKeys(keys, original.accepts, Math.max(host.limits.keysPerControl, original.keys.length));
  const controls: Overridable<ControlRow> = new Overridable<ControlRow>(host, {
    name: "controls",
    schema: () =>
      z.strictObject({
        label: z.string(),
        tooltip: z.string(),
        keys: z.array(z.string()),
        axis: z.string().optional(),
        scale: z.number().optional(),
      }),
    fold: (id) => idOf(id.replace(/^@\//, "")),
    fixed: ["axis", "scale"],
    ids: () => [...registry.byId.keys()].filter(entryOf),
    original(id) {
      const control = entryOf(id)?.original;
      if (!control) return undefined;
      const { label, tooltip, keys, feeds } = control;
      return { label, tooltip, keys, ...(feeds[0] && { axis: feeds[0].axis, scale: feeds[0].scale }) };
    },
    objection(id, row) {
      const entry = entryOf(id)!;
      for (const field of ["label", "tooltip"] as const) {
        if (row[field] !== entry.original[field] && row[field].length > CHARS[field])
          return `${field} may have ${CHARS[field]} characters.`;
      }
      const keys = checked(entry, row.keys);
      return keys.ok ? undefined : keys.message;
    },
    changed(id) {
      const entry = entryOf(id);
      if (!entry) return 0;
      const { label, tooltip, keys } = { ...entry.original, ...controls.changes.get(id) };
      const spelt = checked(entry, keys);
      registry.restyle(entry, { label, tooltip, keys: spelt.ok ? spelt.keys : entry.original.keys });
      return netOf(host).players().length;
    },
  });
  return controls;
}
