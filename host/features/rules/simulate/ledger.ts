import { TALLY_FIELDS } from "../../../../asm/rules/layout.js";
import type { Tallied } from "../../../kernel/wasm-core/rules/missions.js";
import type { Value } from "../compile/graph.js";
import type { Probes } from "./probes.js";
import type { Mission } from "./run.js";

type Columns = ReadonlyMap<Value, Tallied & { index: number }>;

/** Which values a simulation tallies, and where their tallies lie. */
export class Ledger {
  readonly series: Columns;
  readonly finals: Columns;
  readonly points: number;
  /** From one point's tally of a value to the next point's. */
  readonly pointStride: number;
  readonly size: number;

  constructor(
    readonly mission: Omit<Mission, "seed">,
    readonly probes: Probes,

    readonly stepsPerPoint: number,
  ) {
    const { registerOf, varies } = mission.compiled;
    const columns = (values: Value[]): Columns =>
      new Map(
        [...new Set(values)].map((value, index) => [
          value,
          { register: registerOf(value), varies: varies(value), index },
        ]),
      );
    const { events, branches } = probes;
    const values = probes.series.map(({ value }) => value);
    this.series = columns([...values, ...events.map(({ fires }) => fires)]);
    this.finals = columns([
      ...values,
      ...events.map(({ count }) => count),
      ...branches.flatMap(({ taken, reached }) => [taken, reached]),
    ]);
    this.points = Math.ceil(mission.steps / stepsPerPoint);
    this.pointStride = this.series.size * TALLY_FIELDS;
    this.size = this.points * this.pointStride + this.finals.size * TALLY_FIELDS;
  }

  stepsIn(point: number): number {
    return Math.min(this.stepsPerPoint, this.mission.steps - point * this.stepsPerPoint);
  }

  seriesAt(value: Value): number {
    return this.series.get(value)!.index * TALLY_FIELDS;
  }

  finalAt(value: Value): number {
    return this.points * this.pointStride + this.finals.get(value)!.index * TALLY_FIELDS;
  }
}
