import { DELAY_FIELDS, OP_DELAY } from "../../../../asm/rules/layout.js";
import type { Graph, Value } from "../compile/graph.js";
import type { Site } from "../compile/site.js";
import { defaulting, type Mutator, optional, required } from "./mutator.js";

/** The most edges that a `TriggerDelay` has under way. */
const MOST_EDGES = 1024;
const NEVER = -Infinity;

type Trigger = Pick<Mutator, "name" | "summary" | "inferred" | "fields" | "oneOf"> & {
  input?: "number";
  lower(site: Site, g: Graph, input: Value): Value;
};

function trigger({ input, lower, ...row }: Trigger): Mutator {
  return {
    ...row,
    result: "boolean",
    others: { role: "input", type: input ?? "boolean", keys: ["In", "Value"] },
    lower: (site, g) => lower(site, g, site.value(site.call.others[0]!)),
  };
}

function firstStretches(site: Site, g: Graph, input: Value, allowed: Value): Value {
  const count = site.cell("count");
  const counted = g.select(site.get("Reset"), g.zero, g.add(count, g.count(site.rising("input", input))));
  return g.and(input, g.atMost(site.keep(count, counted), allowed));
}

function fellLately(site: Site, g: Graph, input: Value): Value {
  const fell = g.unless(site.previous("input", input), input);
  return g.less(site.since(site.hold("fell", fell, g.now, NEVER)), site.get("N"));
}

export const triggers: readonly Mutator[] = [
  trigger({
    name: "TriggerOnce",
    summary: "Lets its input through the first time that it is true. `Reset` allows another time.",
    inferred: "It stays true for the whole of that stretch.",
    fields: { Reset: defaulting(false) },
    lower: (site, g, input) => firstStretches(site, g, input, g.one),
  }),
  trigger({
    name: "TriggerNTimes",
    summary: "Lets its input through the first `N` times that it is true.",
    inferred: "`Reset`, and that each stretch passes whole.",
    fields: { N: required("number"), Reset: defaulting(false) },
    lower: (site, g, input) => firstStretches(site, g, input, g.truncate(site.get("N"))),
  }),
  trigger({
    name: "TriggerSometimes",
    summary: "Each time its input turns true, lets it through with the chance `P`.",
    fields: { P: required("number") },
    lower: (site, g, input) =>
      g.and(
        input,
        site.hold("passes", site.rising("input", input), g.less(g.random(site.key, true), site.get("P"))),
      ),
  }),
  trigger({
    name: "TriggerCooldown",
    summary: "Follows its input, but stays false for `N` seconds after that turns false.",
    inferred: "The end of a stretch that was blocked restarts the wait.",
    fields: { N: required("number") },
    lower: (site, g, input) => g.unless(input, fellLately(site, g, input)),
  }),
  trigger({
    name: "TriggerFixedDuration",
    summary:
      "True for `N` seconds from when its input turns true. With `Reset`, turning true again restarts that.",
    fields: { N: required("number"), Reset: defaulting(false) },
    lower(site, g, input) {
      const seconds = site.get("N");
      const start = site.cell("start", NEVER);
      const busy = g.unless(g.less(site.since(start), seconds), site.get("Reset"));
      const starts = g.unless(site.rising("input", input), busy);
      return g.less(site.since(site.keep(start, g.select(starts, g.now, start))), seconds);
    },
  }),
  trigger({
    name: "TriggerSustain",
    summary: "True while its input is, and for `N` seconds more.",
    fields: { N: required("number") },
    lower: (site, g, input) => g.or(input, fellLately(site, g, input)),
  }),
  trigger({
    name: "TriggerDelay",
    summary: "Its input, `N` seconds late.",
    inferred: "Both edges wait in a queue and leave it one for each evaluation, so a pulse survives.",
    fields: { N: required("number") },
    lower(site, g, input) {
      const seconds = site.get("N");
      const capacity = g.roomFor(seconds, g.stepSeconds, MOST_EDGES - 2) + 2;
      const queue = g.cell(site.nameOf("queue"), 0, DELAY_FIELDS + capacity);
      return g.instruction(OP_DELAY, [site.active, input, seconds, queue], [capacity]);
    },
  }),
  trigger({
    name: "TriggerOnChange",
    summary: "True for one evaluation when its number changes, or only when it rises or falls.",
    inferred: "The first evaluation is no change.",
    input: "number",
    fields: { RiseOnly: defaulting(false), FallOnly: defaulting(false) },
    oneOf: { fields: ["RiseOnly", "FallOnly"] },
    lower(site, g, input) {
      // Nothing is less or more than NaN, which spares a test for the first evaluation.
      const last = site.previous("input", input, NaN);
      return g.or(
        g.unless(g.less(last, input), site.get("FallOnly")),
        g.unless(g.less(input, last), site.get("RiseOnly")),
      );
    },
  }),
  {
    name: "TriggerTimer",
    summary:
      "True for one evaluation every `N` seconds. It waits at `N` while `Reset` is true or `Enable` false.",
    inferred: "The first evaluation only starts it. Without `Loop` it stays true once it is due.",
    result: "boolean",
    fields: {
      N: required("number"),
      Loop: defaulting(true),
      Reset: defaulting(false),
      Enable: optional("boolean"),
    },
    oneOf: { fields: ["Reset", "Enable"] },
    lower(site, g) {
      const rewinds = g.or(site.first, site.has("Enable") ? g.not(site.get("Enable")) : site.get("Reset"));
      const start = site.cell("start");
      const due = g.unless(g.atMost(site.get("N"), site.since(start)), rewinds);
      const restart = g.select(site.get("Loop"), g.now, g.number(NEVER));
      site.keep(start, g.select(rewinds, g.now, g.select(due, restart, start)));
      return due;
    },
  },
];
