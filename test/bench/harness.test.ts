import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { folderWith, root } from "../support/cli.js";
import { runRow } from "./run-row.js";
import { quantile } from "./timing.js";

const settings = { mode: "quick", budgetMs: 10, scale: 1, seed: 1 } as const;

function contest(modyard: unknown, baseline: unknown, calls: string[] = []) {
  const setUp = () => ({
    answers: () => ({ modyard, baseline }),
    modyard: () => calls.push("m"),
    baseline: () => calls.push("b"),
  });
  return { name: "row", work: "", baseline: "", setUp };
}

test.each([
  [[1, 2], [1, 3], "answer.1 is 2"],
  [[1], [1, undefined], "answer.length is 1"],
  [{ a: { b: 1 } }, { a: {} }, "answer.a.b is 1"],
  [undefined, undefined, "no answer"],
])("nothing is timed if the answers are %j and %j", async (ours, theirs, message) => {
  const calls = [];
  expect(await runRow(contest(ours, theirs, calls), settings)).toEqual({
    error: expect.stringContaining(message),
  });
  expect(calls).toEqual([]);
});

test("sides that agree take turns, and go first in turn", async () => {
  const calls = [];
  const outcome = await runRow(contest(Float32Array.of(1, NaN), [1, NaN], calls), settings);
  expect(outcome.modyard.samples).toBeGreaterThanOrEqual(3);
  expect(calls.join("")).toMatch(/^(mb)+(mbbm)+(mb)?$/);
});

test("quantiles interpolate", () => {
  expect([0, 0.5, 0.75, 1].map((share) => quantile([40, 10, 20, 30], share))).toEqual([10, 25, 32.5, 40]);
});

test("a broken file fails a whole run but not a filtered one, and rows cannot spoil the output", () => {
  const folder = folderWith({
    "package.json": '{ "type": "module" }',
    "broken.ts": 'import "./absent.js";',
    "good.ts": `export default { name: "good", work: "", measure() {
      console.log("noise");
      return [{ label: "<b>", value: 3, unit: "ms", atMost: 2 }];
    } };`,
  });
  const page = path.join(folder, "report.html");
  const bench = (...args: string[]) => {
    const command = ["--import", "tsx", "test/bench/main.ts", "--rows", folder, "--json", ...args];
    const { status, stdout } = spawnSync(process.execPath, command, { cwd: root, encoding: "utf8" });
    return { status, ...JSON.parse(stdout) };
  };
  const figures = [{ name: "good", value: 3 }];
  expect(bench("good", "--html", page)).toMatchObject({
    status: 0,
    figures,
    skipped: [{ name: "broken.ts" }],
  });
  expect(readFileSync(page, "utf8")).toMatch(/&#60;b&#62;.*MISSED/);
  expect(bench()).toMatchObject({ status: 1, figures, failures: [{ name: "broken.ts" }] });
});
