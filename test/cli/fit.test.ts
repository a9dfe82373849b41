import path from "node:path";
import { expect, test } from "vitest";
import { readFitFile } from "../../host/cli/fit-file.js";
import { seededRandom } from "../bench/random.js";
import { coveredBy, cutUp, sizesOf } from "../kernel/wasm-core/pack-oracle.js";
import { folderWith, modyard } from "../support/cli.js";

function fit(content: object | string | Uint8Array, ...flags: string[]) {
  const isData = typeof content === "object" && !(content instanceof Uint8Array);
  const folder = folderWith({ "grid.json": isData ? JSON.stringify(content) : content });
  return modyard("fit", path.join(folder, "grid.json"), ...flags);
}

const small = { width: 4, height: 2, taken: [[0, 0, 1, 1]], items: [[2, 2], [1, 1], [3, 3]] }; // prettier-ignore

test("it draws the layout and says what was left out", () => {
  const { status, stdout } = fit(small);
  expect(status).toBe(0);
  expect(stdout).toContain(
    [
      "┌───┬───────┬───┐",
      "│###│       │ 1 │",
      "├───┤   0   ├───┤",
      "│···│       │···│",
      "└───┴───────┴───┘",
    ].join("\n"),
  );
  expect(stdout).toContain("Left out: 2 (3×3).\nThe items cannot all fit.");
});

test("items turn only with --rotate", () => {
  const problem = { width: 3, height: 1, items: [[1, 3]] };
  expect(fit(problem, "--json", "--time", "0").json()).toMatchObject({ placed: [], unplaced: [0] });
  expect(fit(problem, "--json", "--rotate").json()).toEqual({
    ok: true,
    placed: [{ index: 0, x: 0, y: 0, rotated: true }],
    unplaced: [],
    diagnostics: [],
  });
});

test("the largest grid is filled, and drawn to the width of a terminal", () => {
  const problem = {
    width: 256,
    height: 256,
    items: sizesOf(cutUp(256, 256, 300, seededRandom(1))),
    rotate: true,
  };
  expect(coveredBy(problem, fit(problem, "--json", "--iterations", "20000").json())).toBeGreaterThan(65_400);
  const drawing = fit(problem, "--time", "1").stdout.split("\n\n")[0].split("\n");
  expect(new Set(drawing.map((line) => line.length))).toEqual(new Set([130]));
});

test("a file saved as UTF-16, with comments and fields of its own, gives the same layout", () => {
  const text = `\ufeff// A chest\r\n${JSON.stringify({ name: "Coffre à outils", ...small }, null, 2)}`;
  const result = fit(Buffer.from(text, "utf16le"), "--json").json();
  expect(result.placed).toEqual(fit(small, "--json").json().placed);
  expect(result.diagnostics).toMatchObject([{ severity: "warning", code: "unknown-field", line: 3 }]);
});

test.each([
  ['{ "width": 4,\n  "height": 300, "items": [] }', { line: 2, column: 13, path: ["height"] }, /at most 256/],
  ['{ "width": 4, "height": 4, "items": [[1, 1], [2, 0.5]] }', { path: ["items", 1, 1] }, /whole number/],
  ['{ "width": 4, "height": 4, "items": [{ "w": 1 }] }', { path: ["items", 0] }, /a list/],
  ['{ "width": 4, "height": 4, "items": [], "taken": [[4, 0, 1, 1]] }', { path: ["taken", 0] }, /leaves/],
  ['{ "width": 4, "height": 4, "taken": 5, "items": [] }', { path: ["taken"] }, /a list/],
  ['{ "width": 4, "height": 4 }', { code: "missing-field" }, /items is missing/],
  ['{ "width": 4, ', { code: "bad-json" }, /ends/],
  ["[]", { code: "wrong-type" }, /an object/],
])("%s is an error with its place", (text, place, message) => {
  const { problem, diagnostics } = readFitFile(path.join(folderWith({ "grid.json": text }), "grid.json"));
  expect(problem).toBeUndefined();
  expect(diagnostics).toMatchObject([
    { severity: "error", ...place, message: expect.stringMatching(message) },
  ]);
});

test("too many items, a broken or missing file and a wrong flag are refused", () => {
  expect(fit({ ...small, items: Array(65_537).fill([1, 1]) })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("at most 65536"),
  });
  const broken = fit("{", "--json");
  expect([broken.status, broken.json()]).toMatchObject([1, { diagnostics: [{ code: "bad-json" }] }]);
  expect(modyard("fit", "absent.json")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("absent.json"),
  });
  expect(fit(small, "--time", "soon").status).toBe(2);
});
