import { checkRules, createRuleSimulator, deepRockGalactic, type RuleSimulation } from "modyard";
import { Oracle } from "../../features/rules/oracle/oracle.js";
import type { MeasureRow, RatioRow } from "../row.js";
import { statefulMission } from "../rule-workloads.js";
import { median, timeInTurns } from "../timing.js";

const NODES = 900;
const STEPS = 1800;
const STEPS_PER_POINT = 5;
const POINTS = STEPS / STEPS_PER_POINT;

type Mission = ReturnType<typeof statefulMission>;

/** Plays runs with the oracle, gathering the same statistics as the simulator. */
function walker({ json, fields, scenario }: Mission) {
  const oracle = new Oracle(json, fields);
  return (seed: number, runs: number) => {
    const [min, max, sum, squares] = [Infinity, -Infinity, 0, 0].map((start) =>
      new Float64Array(POINTS * fields.length).fill(start),
    );
    for (let run = 0; run < runs; run++) {
      oracle.start(seed + run, scenario.facts);
      for (let step = 0; step < STEPS; step++) {
        if (step > 0) oracle.world.set(scenario.events[step - 1].set);
        oracle.step();
        for (
          let i = 0, at = Math.floor(step / STEPS_PER_POINT) * fields.length;
          i < fields.length;
          i++, at++
        ) {
          const value = Number(oracle.values[i]);
          if (value < min[at]) min[at] = value;
          if (value > max[at]) max[at] = value;
          sum[at] += value;
          squares[at] += value * value;
        }
      }
    }
    return { min, max, sum, squares };
  };
}

const extremes = (series: [path: unknown, min: ArrayLike<number>, max: ArrayLike<number>][]) =>
  Object.fromEntries(
    series.map(([path, min, max]) => [
      String(path),
      [min, max].map((side) => Float32Array.from(side, (value) => value + 0)),
    ]),
  );

const extremesOf = ({ values }: RuleSimulation) =>
  extremes(values.map(({ path, min, max }) => [path, min, max]));

const mission: RatioRow = {
  name: "rules.mission",
  work: "a stateful 900-node file, 1,800 steps, 256 runs, one thread",
  baseline: "the tree-walking oracle",
  target: 20,
  async setUp({ random, mode }) {
    const made = statefulMission(NODES, STEPS, random);
    const simulator = await createRuleSimulator(deepRockGalactic, { workers: { count: 0 } });
    const walk = walker(made);
    // The oracle takes seconds over 256 runs. Fewer favour it, since Modyard plays 64 at a time.
    const runs = mode === "full" ? 256 : 32;
    // Both sides read the file before the clock starts: rules.compile times that.
    const prepared = simulator.prepare(made.source, { scenario: made.scenario, branches: false });
    const simulate = (seed: number, count: number) => prepared.run({ seed, runs: count });
    let seed = 0;
    return {
      async answers() {
        const { min, max } = walk(0, 3);
        const seriesOf = (all: Float64Array, field: number) =>
          all.filter((_, at) => at % made.fields.length === field);
        const series = made.fields.map(
          ({ path }, i) =>
            [path, seriesOf(min, i), seriesOf(max, i)] as [unknown, Float64Array, Float64Array],
        );
        const changing = series.filter(([, least, most]) => Math.min(...least) !== Math.max(...most));
        return { modyard: extremesOf(await simulate(0, 3)), baseline: extremes(changing) };
      },

      async modyard(count) {
        for (let i = 0; i < count; i++) await simulate((seed += runs), runs);
      },
      baseline(count) {
        for (let i = 0; i < count; i++) walk((seed += runs), runs);
      },
      close: simulator.close,
    };
  },
};

const workers: RatioRow = {
  name: "rules.workers",
  work: "the same file with enough runs, two workers",
  baseline: "one worker",
  target: 1.6,
  async setUp({ random, mode }) {
    const { source, scenario } = statefulMission(NODES, STEPS, random);
    const runs = mode === "full" ? 8192 : 2048;
    const simulators = await Promise.all(
      [1, 2].map((count) => createRuleSimulator(deepRockGalactic, { workers: { count } })),
    );
    const [one, two] = simulators.map((simulator) =>
      simulator.prepare(source, { scenario, branches: false }),
    );
    let seed = 0;
    const repeating = (prepared: typeof one) => async (count: number) => {
      for (let i = 0; i < count; i++) await prepared.run({ runs, seed: (seed += runs) });
    };
    return {
      async answers() {
        const [modyard, baseline] = await Promise.all(
          [two, one].map((prepared) => prepared.run({ runs: 512 })),
        );
        return { modyard, baseline };
      },
      modyard: repeating(two),
      baseline: repeating(one),
      close: () => Promise.all(simulators.map((simulator) => simulator.close())),
    };
  },
};

function compileTime(source: string | Uint8Array, budgetMs: number) {
  const times: number[] = [];
  for (const start = performance.now(); times.length < 3 || performance.now() - start < budgetMs;) {
    const before = performance.now();
    if (checkRules(source, deepRockGalactic).some(({ severity }) => severity === "error"))
      throw new Error("The file has errors.");
    times.push(performance.now() - before);
  }
  return { first: times[0], usual: median(times) };
}

const compile: MeasureRow = {
  name: "rules.compile",
  work: "reading, checking and compiling a rule file",
  measure({ corpus, random, budgetMs }) {
    const largest = corpus
      ?.list("cd2")
      .map(corpus.read)
      .sort((a, b) => b.length - a.length)[0];
    const real = largest && compileTime(largest, budgetMs / 3);
    const [small, large] = [1, 10].map(
      (scale) => compileTime(statefulMission(NODES * scale, 1, random).source, budgetMs / 3).usual,
    );
    return [
      ...(real
        ? [
            {
              label: `largest real file, ${Math.round(largest.length / 1000)} KB`,
              value: real.usual,
              unit: "ms",
            },
            { label: "the same, first in a process", value: real.first, unit: "ms" },
          ]
        : []),
      { label: "900 generated nodes", value: small, unit: "ms" },
      { label: "9,000 generated nodes", value: large, unit: "ms" },
    ];
  },
};

/** Apart from rules.mission, because the oracle would take minutes over the larger file. */
const growth: MeasureRow = {
  name: "rules.growth",
  work: "rules.mission with ten times the nodes, and with ten times the runs",
  async measure({ random, budgetMs }) {
    const simulator = await createRuleSimulator(deepRockGalactic, { workers: { count: 0 } });
    const [small, large] = [NODES, 10 * NODES].map((nodes) => {
      const { source, scenario } = statefulMission(nodes, STEPS, random);
      return simulator.prepare(source, { scenario, branches: false });
    });
    const [usual, moreNodes, moreRuns] = await timeInTurns(
      (
        [
          [small, 256],
          [large, 256],
          [small, 2560],
        ] as const
      ).map(([prepared, runs]) => async (count: number) => {
        for (let i = 0; i < count; i++) await prepared.run({ runs, seed: i * runs });
      }),
      budgetMs,
    );
    await simulator.close();
    return [
      { label: "time at ten times the nodes", value: moreNodes.medianMs / usual.medianMs, unit: "×" },
      { label: "time at ten times the runs", value: moreRuns.medianMs / usual.medianMs, unit: "×" },
    ];
  },
};

export default [mission, workers, growth, compile];
