import { ALIKE_FLAG, TALLY_FIELDS, TALLY_WORLDS } from "../../../../asm/rules/layout.js";
import type { CoreInstance, Steps } from "../instance.js";
import { Machine, type RuleExports } from "./machine.js";
import type { Program } from "./program.js";

/** What a scenario does to a program: in order of step, the registers that take new values. */
export interface Timeline {
  steps: Int32Array;
  registers: Int32Array;
  values: Float32Array;
}

export interface Tallied {
  register: number;
  varies: boolean;
}

export interface MissionsInput {
  program: Program;
  timeline: Timeline;
  /** Of the first run; the others count up from it. */
  seed: number;
  runs: number;
  steps: number;
  stepsPerPoint: number;
  /** The registers to tally at every step, and those to tally only after the last. */
  series: Tallied[];
  finals: Tallied[];
}

/** How long a job keeps its thread, should that be the game's. */
const TURN_MS = 12;
const STEPS_PER_LOOK = 32;

/** Tallies with nothing in them. They lie point by point, a tally for each series, and end with the finals. */
function clearTallies(tallies: Float64Array): void {
  for (let at = 0; at < tallies.length; at += TALLY_FIELDS) {
    tallies[at] = Infinity;
    tallies[at + 1] = -Infinity;
  }
}

export function mergeTallies(into: Float64Array, from: Float64Array): void {
  for (let at = 0; at < into.length; at += TALLY_FIELDS) {
    into[at] = Math.min(into[at]!, from[at]!);
    into[at + 1] = Math.max(into[at + 1]!, from[at + 1]!);
    into[at + 2]! += from[at + 2]!;
    into[at + 3]! += from[at + 3]!;
  }
}

/** Plays runs a tile at a time, so its memory is the same for any number of them. */
export function* missionsJob(core: CoreInstance, input: MissionsInput): Steps<Float64Array> {
  const { timeline, steps, stepsPerPoint, series, finals } = input;
  const { tallyRules } = core.exports<RuleExports>();
  const pointBytes = series.length * TALLY_FIELDS * 8;
  const seriesBytes = Math.ceil(steps / stepsPerPoint) * pointBytes;
  const tallyBytes = seriesBytes + finals.length * TALLY_FIELDS * 8;
  const machine = new Machine(core, input.program, { tiles: 1, width: TALLY_WORLDS });
  const tallies = core.allocate(tallyBytes + 4 * (series.length + finals.length));
  const columns = tallies + tallyBytes;
  const view = (): Float64Array => new Float64Array(core.u8.buffer, tallies, tallyBytes / 8);
  let turnBegan = performance.now();
  try {
    clearTallies(view());
    core.i32.set(
      [...series, ...finals].map(
        ({ register, varies }) => machine.placeOf(register) * 4 + (varies ? 0 : ALIKE_FLAG),
      ),
      columns / 4,
    );
    for (let run = 0; run < input.runs; run += TALLY_WORLDS) {
      const worlds = Math.min(TALLY_WORLDS, input.runs - run);
      machine.reset(input.seed + run, worlds);
      for (let step = 0, next = 0; step < steps; step++) {
        for (; timeline.steps[next] === step; next++)
          machine.fill(timeline.registers[next]!, timeline.values[next]!);
        machine.step(step);
        tallyRules(columns, series.length, tallies + Math.floor(step / stepsPerPoint) * pointBytes, worlds);
        if (step % STEPS_PER_LOOK > 0 || performance.now() - turnBegan < TURN_MS) continue;
        yield;
        turnBegan = performance.now();
      }
      tallyRules(columns + 4 * series.length, finals.length, tallies + seriesBytes, worlds);
    }
    return view().slice();
  } finally {
    core.release(tallies);
    machine.free();
  }
}
