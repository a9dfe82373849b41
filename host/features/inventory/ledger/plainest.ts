import type { Metadata } from "../model/metadata.js";
import { qualityOf, type Stack } from "../model/stack.js";
import type { Draft } from "./draft.js";

const counted = new WeakMap<Metadata, number>();

function valuesIn(value: unknown): number {
  if (typeof value !== "object" || value === null) return value ? 1 : 0;
  return Object.values(value).reduce((sum: number, inner) => sum + valuesIn(inner), 0);
}

/** How much the metadata says. A serial tells an item from others, and makes it no better. */
function detailsOf(metadata: Metadata): number {
  let count = counted.get(metadata);
  if (count === undefined) counted.set(metadata, (count = valuesIn({ ...metadata.fields, serial: 0 })));
  return count;
}

/** Puts first what its holder would miss least. Stacks that are as plain as each other keep their order. */
export function plainestFirst<Found extends { stack: Stack }>(
  draft: Draft,
  found: readonly Found[],
): readonly Found[] {
  if (found.length < 2) return found;
  const held = ({ bag, id }: Stack): number => (bag ? draft.get(id)!.stackCount : 0);
  return [...found].sort(
    ({ stack: a }, { stack: b }) =>
      held(a) - held(b) ||
      (a.metadata === b.metadata ? 0 : detailsOf(a.metadata) - detailsOf(b.metadata)) ||
      Number(a.at.equip !== undefined) - Number(b.at.equip !== undefined) ||
      qualityOf(a, draft.now) - qualityOf(b, draft.now),
  );
}
