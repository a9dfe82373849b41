import * as z from "zod";
import { fail } from "../../errors.js";
import type { Overridable } from "../../kernel/patches/overridable.js";
import { didYouMean, quote } from "../../kernel/text/index.js";

/** The whole table, the rows of these ids, or fields by row id. The id "*" is every row. */
export type OverrideLock = boolean | readonly string[] | Readonly<Record<string, true | readonly string[]>>;

const names = z.array(z.string());
export const lockSchema = z.union([
  z.boolean(),
  names,
  z.record(z.string(), z.union([z.literal(true), names])),
]);

export type IsLocked = (id: string, field: string) => boolean;

/** Throws `bad-option` for a field that the table does not have, since that would lock nothing. */
export function readLock({ kind }: Overridable, lock: z.output<typeof lockSchema> = false): IsLocked {
  if (typeof lock === "boolean") return () => lock;
  const entries = Array.isArray(lock) ? lock.map((id) => [id, true] as const) : Object.entries(lock);
  const known = [...Object.keys(kind.schema().shape), ...(kind.name === "controls" ? ["consume"] : [])];
  for (const field of entries.flatMap(([, fields]) => (fields === true ? [] : fields))) {
    if (known.includes(field)) continue;
    fail("bad-option", `locked.${kind.name}: there is no field ${quote(field)}.${didYouMean(field, known)}`);
  }
  const byId = new Map(entries.map(([id, fields]) => [kind.fold?.(id) ?? id, fields]));
  // An axis stands for each of its inputs, whose ids are "axis/input".
  const idsOf = (id: string): string[] => ["*", id, ...(kind.name === "controls" ? id.split("/", 1) : [])];
  return (id, field) =>
    idsOf(id).some((one) => {
      const fields = byId.get(one);
      return fields === true || fields?.includes(field);
    });
}
