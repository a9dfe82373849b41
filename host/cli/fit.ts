import type { Command } from "commander";
import { createCore, gridsOn, type PackResult } from "../kernel/wasm-core/index.js";
import { gridOf } from "../features/grid/index.js";
import { formatDiagnostic } from "../kernel/text/index.js";
import { type Box, drawLayout } from "./fit-drawing.js";
import { type FitProblem, readFitFile } from "./fit-file.js";
import { decimalNumber, seedNumber, wholeNumber } from "./options.js";
import { EXIT, paint, print, printJson, table } from "./output.js";

interface FitOptions {
  rotate?: true;
  time?: number;
  iterations?: number;
  seed: number;
  json?: true;
}

const DEFAULT_TIME_MS = 1000;
const DAY_MS = 86_400_000;
const MOST_LISTED = 40;

const VERDICTS = {
  "cannot-fit": "The items cannot all fit.",
  "no-fit-found": "No layout for all the items was found. A longer search (--time) may find one.",
};

const FILE_HELP = `
The file is JSON:
  { "width": 10, "height": 4, "items": [[2, 3], [1, 1]], "taken": [[0, 0, 2, 2]] }
An item is [width, height]. "taken" is optional: locked cells, as [x, y, width, height].`;

async function solve(
  problem: FitProblem,
  { rotate, time, iterations, seed }: FitOptions,
): Promise<PackResult> {
  const core = await createCore();
  try {
    const grids = gridsOn(core);
    const timeMs = time ?? (iterations === undefined ? DEFAULT_TIME_MS : undefined);
    const options = { rotate: rotate ?? problem.rotate, seed, timeMs, iterations };
    return await grids.pack(gridOf(grids, problem), problem.items, options);
  } finally {
    await core.close();
  }
}

function printLayout({ width, height, taken = [], items }: FitProblem, result: PackResult): void {
  const sizeOf = (index: number): string => `${items[index]![0]}×${items[index]![1]}`;
  const placed = result.placed.map(({ index, x, y, rotated }): Box => {
    const [across, down] = items[index]!;
    return { x, y, width: rotated ? down : across, height: rotated ? across : down, label: String(index) };
  });
  const locked = taken.map(([x, y, across, down]): Box => ({ x, y, width: across, height: down }));
  print(...drawLayout(width, height, [...locked, ...placed], process.stdout.columns || 130), "");

  if (placed.length > 0 && placed.length <= MOST_LISTED) {
    const rows = result.placed.map(({ index, x, y, rotated }) =>
      [index, sizeOf(index), x, y, rotated ? "rotated" : ""].map(String),
    );
    print(...table([["item", "size", "x", "y", ""], ...rows], [0, 1, 2, 3]), "");
  }
  const covered = placed.reduce((sum, box) => sum + box.width * box.height, 0);
  const share = Math.floor((covered / (width * height)) * 1000) / 10;
  print(
    `Placed ${placed.length} of ${items.length} items, covering ${share}% of the ${width}×${height} grid.`,
  );
  if (result.ok) return;
  const { unplaced } = result;
  const names = unplaced.slice(0, MOST_LISTED).map((index) => `${index} (${sizeOf(index)})`);
  if (unplaced.length > MOST_LISTED) names.push(`and ${unplaced.length - MOST_LISTED} more`);
  print(`Left out: ${names.join(", ")}.`, paint("yellow", VERDICTS[result.reason]));
}

async function fit(file: string, options: FitOptions): Promise<void> {
  const { problem, diagnostics, lines } = readFitFile(file);
  if (!options.json) {
    for (const diagnostic of diagnostics) {
      const frame = diagnostic.severity === "error" ? { lines } : {};
      process.stderr.write(`${formatDiagnostic(diagnostic, { file, ...frame })}\n`);
    }
  }
  const result = problem && (await solve(problem, options));
  if (options.json) printJson({ ...result, diagnostics });
  else if (result) printLayout(problem, result);
  if (!result) process.exitCode = EXIT.failed;
}

export function addFitCommand(program: Command): void {
  program
    .command("fit")
    .description("pack items into a grid, and draw the layout")
    .argument("<file>", "a grid of up to 256 by 256 cells, and its items")
    .option("--rotate", "let items turn")
    .option(
      "--time <ms>",
      `search for at most this long (default: ${DEFAULT_TIME_MS})`,
      decimalNumber(0, DAY_MS),
    )
    .option("--iterations <n>", "a budget that gives the same layout on every machine", wholeNumber(0, 1e12))
    .option("--seed <n>", "seed of the search", seedNumber, 0)
    .option("--json", "print one JSON document")
    .addHelpText("after", FILE_HELP)
    .action(fit);
}
