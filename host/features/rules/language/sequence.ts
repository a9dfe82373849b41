import { OP_SHUFFLE } from "../../../../asm/rules/layout.js";
import type { Graph, Value } from "../compile/graph.js";
import type { Site } from "../compile/site.js";
import { arrayOf, defaulting, type Mutator, optional, required } from "./mutator.js";
import { chooseEntry, needsEntries } from "./selectors.js";

function intervalPassed(site: Site, g: Graph, reset: Value): Value {
  if (!site.has("Interval")) return g.no;
  const interval = site.get("Interval");
  const start = site.cell("start");
  const rewinds = g.or(site.first, reset);
  const due = g.unless(g.and(g.less(g.zero, interval), g.atMost(interval, site.since(start))), rewinds);
  site.keep(start, g.select(g.or(rewinds, due), g.now, start));
  return due;
}

/** The order is not stored: it follows from the step at which it was last shuffled. */
function shuffled(site: Site, g: Graph, index: Value, moved: Value, reorders: Value): Value {
  if (!site.has("Shuffle") && !site.has("ShuffleOnce")) return index;
  const shuffles = g.or(g.and(site.get("Shuffle"), reorders), g.and(site.get("ShuffleOnce"), site.first));
  const shuffledAt = site.hold("shuffled", shuffles, g.now, -1);
  const inOrder = g.less(shuffledAt, g.zero);
  const stale = g.unless(g.or(moved, shuffles), inOrder);
  const operands = [g.and(site.active, stale), index, shuffledAt, g.seed];
  const drawn = g.instruction(OP_SHUFFLE, operands, [site.key, site.entries("Sequence").length]);
  return g.select(inOrder, index, site.hold("entry", stale, drawn));
}

export const sequence: Mutator = {
  name: "Sequence",
  summary:
    "Steps through its entries: forward when `Next` turns true or `Interval` passes, back when `Previous` does. " +
    "The ends wrap if `Repeat`. `Reset` holds it at `InitialOffset`. `Shuffle` reorders it at each wrap or reset, `ShuffleOnce` at the start.",
  inferred:
    "`Next` and `Previous` together cancel. `Reset` restarts the timer. With `Shuffle` the first pass is in order.",
  result: "slot",
  fields: {
    Sequence: arrayOf(required("slot")),
    Next: defaulting(false),
    Previous: defaulting(false),
    Interval: optional("number"),
    Repeat: defaulting(true),
    InitialOffset: defaulting(0),
    Reset: defaulting(false),
    Shuffle: defaulting(false),
    ShuffleOnce: defaulting(false),
  },
  oneOf: { fields: ["Shuffle", "ShuffleOnce"] },
  check: needsEntries("Sequence"),
  lower(site, g) {
    const entries = site.entries("Sequence");
    const count = g.number(entries.length);
    // The bounds come first, so that an offset of NaN gives one of them.
    const within = (index: Value): Value => g.max(g.zero, g.min(g.number(entries.length - 1), index));
    const [reset, repeats] = [site.get("Reset"), site.get("Repeat")];
    const offset = within(g.truncate(site.get("InitialOffset")));
    const stepsIf = (name: string): Value => g.count(site.rising(name, site.get(name)));
    const steps = g.subtract(
      g.add(stepsIf("Next"), g.count(intervalPassed(site, g, reset))),
      stepsIf("Previous"),
    );

    const last = site.cell("index");
    const target = g.add(g.select(site.first, offset, last), steps);
    const wrapped = g.subtract(target, g.multiply(g.floor(g.divide(target, count)), count));
    const index = g.select(reset, offset, g.select(repeats, wrapped, within(target)));
    site.keep(last, index);

    const wraps = g.unless(g.unless(repeats, g.equal(wrapped, target)), reset);
    const reorders = g.or(wraps, site.rising("Reset", reset));
    return chooseEntry(site, entries, shuffled(site, g, index, g.not(g.equal(index, last)), reorders));
  },
};
