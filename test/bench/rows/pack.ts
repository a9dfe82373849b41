import { BestAreaFit, BestLongSideFit, BestShortSideFit, BottomLeft, pack2D } from "binpackingjs/2d";
import { MaxRectsPacker, PACKING_LOGIC } from "maxrects-packer/dist/maxrects-packer.mjs";
import { createGrids } from "modyard";
import { areaOf, coveredBy, cutUp, type Problem, sizesOf } from "../../kernel/wasm-core/pack-oracle.js";
import type { Context, Figure, MeasureRow } from "../row.js";
import { median, quantile } from "../timing.js";

const readJson = ({ corpus }: Context, file: string) =>
  JSON.parse(new TextDecoder().decode(corpus.read(file)));

const boxesOf = ({ items }: Problem) => items.map(([width, height]) => ({ width, height }));

/** Each peer in each of its settings: a function that gives the boxes placed in one bin. */
const PEERS = {
  binpackingjs: [BestShortSideFit, BestLongSideFit, BestAreaFit, BottomLeft].map((Heuristic) => (problem) => {
    const bins = [{ width: problem.width, height: problem.height }];
    return pack2D({ bins, boxes: boxesOf(problem), heuristic: new Heuristic() }).packedBins[0].boxes;
  }),
  "maxrects-packer": [PACKING_LOGIC.MAX_AREA, PACKING_LOGIC.MAX_EDGE, PACKING_LOGIC.FILL_WIDTH].flatMap(
    (logic) =>
      [false, true].map((byArea) => (problem) => {
        const options = { smart: false, pot: false, allowRotation: true, logic };
        const packer = new MaxRectsPacker(problem.width, problem.height, 0, options);
        const boxes = boxesOf(problem);
        if (byArea)
          for (const box of boxes.sort((a, b) => b.width * b.height - a.width * a.height)) packer.add(box);
        else packer.addArray(boxes);
        return packer.bins[0].rects;
      }),
  ),
};

interface Attempt {
  covered: number;
  ms: number;
}

/** The peer's best layout over its settings, though it is charged the time of only one. More time gains it nothing. */
function attemptOfPeer(settings, problem: Problem, repeats: number): Attempt {
  const attempts = settings.map((pack) => {
    const runs = Array.from({ length: repeats }, () => {
      const start = performance.now();
      const boxes = pack(problem);
      return { ms: performance.now() - start, covered: areaOf(boxes.map((box) => [box.width, box.height])) };
    });
    return { covered: runs[0].covered, ms: median(runs.map(({ ms }) => ms)) };
  });
  return attempts.reduce((best, attempt) => (attempt.covered > best.covered ? attempt : best));
}

function figuresOf(label: string, problems: Problem[], attempts: Attempt[], goals = {}): Figure[] {
  const mean = (value) =>
    attempts.reduce((sum, attempt, i) => sum + value(attempt, problems[i]), 0) / attempts.length;
  const fill = mean(({ covered }, { width, height }) => (100 * covered) / (width * height));
  const whole = attempts.filter(({ covered }, i) => covered === areaOf(problems[i].items)).length;
  return [
    { label: `${label}: mean fill`, value: fill, unit: "%", atLeast: goals.fill },
    { label: `${label}: all placed`, value: whole, unit: `of ${problems.length}`, atLeast: goals.whole },
    { label: `${label}: mean time`, value: mean(({ ms }) => ms), unit: "ms" },
  ];
}

function qualityRow(
  row: Omit<MeasureRow, "measure">,
  problemsOf: (context: Context) => Problem[],
  goals = {},
) {
  return {
    ...row,
    checks: true,
    async measure(context: Context) {
      const problems = problemsOf(context).map((problem) => ({ ...problem, rotate: true }));
      const grids = await createGrids({ workers: { count: 1 } });
      /** Timed as the caller sees it, with the trip to the worker and back. */
      async function attempts(budgetOf: (index: number) => number) {
        const all: Attempt[] = [];
        for (const [index, problem] of problems.entries()) {
          const start = performance.now();
          const options = {
            rotate: true,
            timeMs: budgetOf(index),
            seed: Math.floor(context.random() * 2 ** 32),
          };
          const result = await grids.pack(
            grids.create(problem.width, problem.height),
            problem.items,
            options,
          );
          all.push({ ms: performance.now() - start, covered: coveredBy(problem, result) });
        }
        return all;
      }
      const longMs = { full: 1000, quick: 100, check: 5 }[context.mode];
      const figures = figuresOf(`Modyard at ${longMs} ms`, problems, await attempts(() => longMs), goals);
      for (const [name, settings] of Object.entries(PEERS)) {
        const theirs = problems.map((problem) =>
          attemptOfPeer(settings, problem, context.mode === "full" ? 5 : 1),
        );
        const ours = await attempts((index) => theirs[index].ms);
        figures.push(
          ...figuresOf(name, problems, theirs),
          ...figuresOf(`Modyard at the time of ${name}`, problems, ours),
        );
      }
      await grids.close();
      return figures;
    },
  };
}

function tidyRow(
  row: Omit<MeasureRow, "measure">,
  shapesOf: (context: Context) => (readonly [number, number])[],
) {
  return {
    ...row,
    checks: true,
    async measure(context: Context) {
      const shapes = shapesOf(context);
      const grids = await createGrids({ workers: { count: 1 } });
      const times = [];
      let whole = 0;
      while (times.length < (context.mode === "full" ? 1000 : 100)) {
        const problem = { width: 10, height: 10, items: [] };
        for (const cells = 85 + context.random() * 15; ;) {
          const shape = shapes[Math.floor(context.random() * shapes.length)];
          if (areaOf([...problem.items, shape]) > 100) break;
          if (problem.items.push(shape) && areaOf(problem.items) >= cells) break;
        }
        const start = performance.now();
        const result = await grids.pack(grids.create(10, 10), problem.items);
        times.push(performance.now() - start);
        coveredBy(problem, result);
        if (result.reason !== "no-fit-found") whole++;
      }
      await grids.close();
      return [
        { label: "median", value: median(times), unit: "ms", atMost: 5 },
        { label: "99th percentile", value: quantile(times, 0.99), unit: "ms" },
        { label: "all placed, or proven not to fit", value: (100 * whole) / times.length, unit: "%" },
      ];
    },
  };
}

const CUTS = [[20, 16], [40, 25], [60, 50], [100, 30], [100, 100], [200, 60], [256, 200]]; // prettier-ignore

export default [
  qualityRow({ name: "pack.generated", work: "14 grids cut into 16 to 200 items" }, ({ random }) =>
    [...CUTS, ...CUTS].map(([side, count]) => ({
      width: side,
      height: side,
      items: sizesOf(cutUp(side, side, count, random)),
    })),
  ),
  qualityRow(
    { name: "pack.hopper-turton", work: "the 21 Hopper-Turton instances, with rotation", needsCorpus: true },
    (context) => readJson(context, "packing/hopper-turton.json"),
    { fill: 99, whole: 9 },
  ),
  tidyRow(
    { name: "pack.tidy", work: "a 10×10 grid, 85 to 100% full of items up to 2×4", browser: true },
    () => [1, 2].flatMap((width) => [1, 2, 3, 4].map((height) => [width, height] as const)),
  ),
  tidyRow(
    {
      name: "pack.tidy-diablo",
      work: "a 10×10 grid, 85 to 100% full of Diablo II shapes",
      needsCorpus: true,
    },
    (context) =>
      readJson(context, "packing/diablo2-sizes.json").flatMap(({ w, h, count }) => Array(count).fill([w, h])),
  ),
];
