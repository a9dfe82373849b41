import path from "node:path";
import { expect, test } from "vitest";
import { m } from "../features/rules/play.js";
import { folderWith, modyard } from "../support/cli.js";

const Vars = {
  Quiet: { Type: "Float", Value: 4, Watch: false },
  Late: { Type: "Boolean", Value: m("TriggerDelay", { N: 3, In: true }), watch: true },
  Mode: { Type: "String", Value: "hard", Watch: true },
};

test("eval and simulate show the variables that are watched, even those that never change", () => {
  const file = path.join(folderWith({ "rules.json": JSON.stringify({ Vars }) }), "rules.json");
  const evaluated = modyard("rules", "eval", file).stdout;
  expect(evaluated).toMatch(/Vars.Mode.*hard/);
  const simulated = modyard(
    "rules",
    "simulate",
    file,
    "--runs",
    "1",
    "--seconds",
    "9",
    "--workers",
    "0",
  ).stdout;
  expect(simulated).toMatch(/Watched variables.*\nLate +false at 0 s, true at 3 s\nMode +"?hard"? at 0 s\n/);
  expect(evaluated + simulated).not.toContain("Quiet");
});
