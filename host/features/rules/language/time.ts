import type { RuleType } from "../vocabulary.js";
import { defaulting, type Mutator, optional, required } from "./mutator.js";

function linear(name: string, rate: number): Mutator {
  return {
    name,
    summary: "`InitialValue`, plus `RateOfChange` for each second of the mission past `StartDelay`.",
    inferred: "The default rate.",
    result: "number",
    fields: { InitialValue: defaulting(0), RateOfChange: defaulting(rate), StartDelay: defaulting(0) },
    lower(site, g) {
      const seconds = g.max(g.subtract(site.since(g.zero), site.get("StartDelay")), g.zero);
      return g.add(site.get("InitialValue"), g.multiply(site.get("RateOfChange"), seconds));
    },
  };
}

function lock(name: string, type: RuleType): Mutator {
  return {
    name,
    summary: "Follows `Value`, except while `Lock` is true or `Update` is false.",
    inferred: "The first evaluation always takes the value. While it is held, `Value` is not evaluated.",
    result: type,
    fields: { Value: required(type), Lock: optional("boolean"), Update: optional("boolean") },
    oneOf: { fields: ["Lock", "Update"], required: true },
    lower(site, g) {
      const updates = g.or(site.first, site.has("Lock") ? g.not(site.get("Lock")) : site.get("Update"));
      const value = site.getWhere("Value", updates);
      if (type !== "string") return site.hold("held", updates, value);
      return site.texts.hold(site.nameOf("held"), g.and(site.active, updates), value).text;
    },
  };
}

export const timeAndMemory: readonly Mutator[] = [
  linear("ByTime", 1),
  { ...linear("TimeDelta", 0), exactCase: "Mutate" },
  {
    name: "SquareWave",
    summary: "Alternates between `High` and `Low`.",
    inferred:
      "`Period` is a whole cycle, and its first half is high. It is low at the instants between halves.",
    result: "number",
    fields: { Period: defaulting(0), High: defaulting(0), Low: defaulting(0) },
    lenient: true,
    lower(site, g) {
      const cycles = g.divide(site.since(g.zero), site.get("Period"));
      const phase = g.subtract(cycles, g.floor(cycles));
      return g.select(
        g.and(g.less(g.zero, phase), g.less(phase, g.number(0.5))),
        site.get("High"),
        site.get("Low"),
      );
    },
  },
  {
    name: "Accumulate",
    summary: "A total that starts at `Initial`, grows by `Value` and stays within the bounds.",
    inferred: "It adds once for each evaluation, not each second. The first evaluation gives `Initial`.",
    result: "number",
    fields: {
      Value: defaulting(0),
      Initial: defaulting(0),
      Min: optional("number"),
      Max: optional("number"),
    },
    lower(site, g) {
      const total = site.cell("total");
      const grown = g.clamp(g.add(total, site.get("Value")), site.find("Min"), site.find("Max"));
      return site.keep(total, g.select(site.first, site.get("Initial"), grown));
    },
  },
  {
    name: "Delta",
    summary: "How much `Value` changed since the last evaluation.",
    inferred: "It is 0 at first. With `Smoothing` it moves 1/(Smoothing + 1) of the way to each new change.",
    result: "number",
    fields: { Value: defaulting(0), Smoothing: defaulting(0) },
    lower(site, g) {
      const [value, smoothing] = [site.get("Value"), site.get("Smoothing")];
      const change = g.select(site.first, g.zero, g.subtract(value, site.previous("value", value)));
      const last = site.cell("smoothed");
      const smoothed = g.add(last, g.divide(g.subtract(change, last), g.add(smoothing, g.one)));
      return site.keep(last, g.select(g.less(g.zero, smoothing), smoothed, change));
    },
  },
  {
    name: "Countdown",
    summary: "Counts seconds down from `Start` to `Stop` while enabled, and otherwise gives `Default`.",
    inferred: "It gives whole numbers, and starts over each time. `Default` is `Stop` unless given.",
    result: "number",
    fields: {
      Enable: required("boolean"),
      Start: required("number"),
      Stop: defaulting(1),
      Default: optional("number"),
    },
    lower(site, g) {
      const [enabled, stop] = [site.get("Enable"), site.get("Stop")];
      const start = site.hold("start", site.rising("Enable", enabled), g.now);
      const left = g.max(g.subtract(site.get("Start"), site.since(start)), stop);
      return g.truncate(g.select(enabled, left, site.find("Default") ?? stop));
    },
  },
  {
    name: "StopWatch",
    summary: "The seconds spent enabled. `Reset` zeroes it, and with `AutoReset` so does being disabled.",
    inferred: "It reads 0 at the evaluation that enables it.",
    result: "number",
    fields: { Enable: required("boolean"), Reset: defaulting(false), AutoReset: defaulting(true) },
    lower(site, g) {
      const enabled = site.get("Enable");
      const steps = site.cell("steps");
      const cleared = g.or(site.get("Reset"), g.unless(site.get("AutoReset"), enabled));
      const counted = g.add(steps, g.count(site.previous("Enable", enabled)));
      return g.seconds(site.keep(steps, g.select(cleared, g.zero, counted)));
    },
  },
  lock("LockFloat", "number"),
  lock("LockBoolean", "boolean"),
  lock("LockString", "string"),
];
