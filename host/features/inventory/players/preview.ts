import { type ItemPosition, overlaps, positionIn } from "../position.js";
import type { InventoryView, ItemView } from "../shape.js";
import { type RefusalReason, refusal } from "../refusals.js";

/** Where a stack is dropped. */
export interface MoveTarget {
  /** An inventory or a bag. By default, the one that the stack is in. */
  to?: string;
  /** Its top left cell, slot or equipment slot. Without it, wherever there is room. */
  at?: ItemPosition;
  /** Splits off this many. By default the whole stack moves. */
  count?: number;
}

/** What a drop would do, as far as the client can tell. The host has the last word. */
export type MovePreview =
  | { ok: true; effect: "place" | "merge" | "swap"; other?: ItemView }
  | { ok: false; reason: string; message: string };

/** Half of the smallest weight that counts. */
const ROUNDING = 5e-7;

function holders(views: ReadonlyMap<string, InventoryView>, id: string | undefined): InventoryView[] {
  const view = id === undefined ? undefined : views.get(id);
  return view ? [view, ...holders(views, view.parent)] : [];
}

function isEqual(a: ItemView, b: ItemView): boolean {
  const alike = a.name === b.name && JSON.stringify(a.metadata) === JSON.stringify(b.metadata);
  return alike && a.defined && !a.bag && (a.expiresInMs !== undefined || a.quality === b.quality);
}

function effectAt(view: InventoryView, item: ItemView, chosen: ItemPosition, whole: boolean): MovePreview {
  const at = positionIn(view, item, chosen);
  if (!at) return refusal("bad-position");
  if (at.equip !== undefined && !item.equip.includes(at.equip)) return refusal("not-allowed");
  const [other, ...more] = view.items.filter((there) => there.id !== item.id && overlaps(item, at, there));
  if (!other) return { ok: true, effect: "place" };
  if (more.length === 0 && isEqual(item, other) && other.count < other.stack)
    return { ok: true, effect: "merge", other };
  return more.length === 0 && whole ? { ok: true, effect: "swap", other } : refusal("position-taken");
}

export function previewMove(
  views: ReadonlyMap<string, InventoryView>,
  item: ItemView,
  { to = item.inventory, at, count = item.count }: MoveTarget,
): MovePreview {
  const [sources, targets] = [holders(views, item.inventory), holders(views, to)];
  const [source, target] = [sources[0], targets[0]];
  if (!source || source.access === "view" || target?.access !== "full") return refusal("no-access");
  const problems: [RefusalReason, boolean][] = [
    ["bad-count", !Number.isInteger(count) || count < 1],
    ["not-enough", count > item.count],
    ["inside-itself", targets.some(({ id }) => id === item.id)],
    ["take-limit", count > (source.takesLeft ?? Infinity)],
  ];
  const problem = problems.find(([, applies]) => applies);
  if (problem) return refusal(problem[0]);

  const preview: MovePreview = at
    ? effectAt(target, item, at, count === item.count)
    : { ok: true, effect: "place" };
  if (!preview.ok) return preview;
  const { effect, other } = preview;
  if (effect === "swap" && source.access !== "full") return refusal("no-access");
  const moved = effect === "merge" ? Math.min(count, other!.stack - other!.count) : count;
  const gain = moved * item.weight - (effect === "swap" ? other!.count * other!.weight : 0);
  const [gainers, losers] = gain > 0 ? [targets, sources] : [sources, targets];
  const tooHeavy = (view: InventoryView): boolean =>
    gain !== 0 &&
    !losers.includes(view) &&
    view.weight + Math.abs(gain) > (view.maxWeight ?? Infinity) + ROUNDING;
  return gainers.some(tooHeavy) ? refusal("too-heavy") : preview;
}
