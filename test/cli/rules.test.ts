import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { m } from "../features/rules/play.js";
import { cliPath, folderWith, modyard } from "../support/cli.js";

const RULES = {
  Name: "Trial",
  caps: { MaxActiveEnemies: [90, 120, 180] },
  Resupply: {
    Cost: m("Add", {
      A: m("ByResuppliesCalled", { Values: [40, 50] }),
      B: m("ByDNA", { Default: 0, "Refinery,2": 0.1 }),
    }),
  },
  DifficultySetting: {
    VeteranLarge: [{ min: m("Divide", { A: m("EnemyCount"), B: 36 }), max: 1 }],
    SpeedModifier: m("Random"),
  },
  Pools: {
    EnemyPool: {
      add: [
        "a",
        m("EnemyCooldown", { ED: "G", CooldownTime: 9, ValueDuringCooldown: [], DefaultValue: "b" }),
      ],
    },
  },
  Messages: [{ Send: m("TriggerOnChange", { In: m("ResuppliesCalled") }), Message: "=Pod\u001b[2J" }],
};
const SCENARIO = {
  facts: {
    DwarfCount: 3,
    MissionType: "Refinery",
    MissionLength: 2,
    MissionComplexity: 2,
    Biome: "SaltPits",
    EnemyCount: { G: 12 },
    DuringDefend: false,
  },
  events: [{ at: 1, set: { ResuppliesCalled: 1, EnemyCount: { G: 18 } } }],
};

function files(more: Record<string, unknown> = {}) {
  const texts = Object.entries({ rules: RULES, scenario: SCENARIO, ...more }).map(([name, json]) => [
    name,
    typeof json === "string" ? json : JSON.stringify(json, null, 2),
  ]);
  const folder = folderWith(Object.fromEntries(texts));
  return (name: string) => path.join(folder, name);
}

test("eval gives the file with its own keys, step by step", () => {
  const at = files();
  const { status, json } = modyard(
    "rules",
    "eval",
    at("rules"),
    "--scenario",
    at("scenario"),
    "--steps",
    "3",
    "--step",
    "0.5",
    "--json",
  );
  const { diagnostics, steps } = json();
  expect([status, diagnostics, steps.map(({ time }) => time)]).toEqual([0, [], [0, 0.5, 1]]);
  expect(steps[0].values).toEqual({
    Name: "Trial",
    caps: { MaxActiveEnemies: 180 },
    Resupply: { Cost: 40.1 },
    DifficultySetting: { VeteranLarge: [{ min: 0.33333334, max: 1 }], SpeedModifier: expect.any(Number) },
    Pools: { EnemyPool: { add: ["a", "b"] } },
    Messages: [{ Send: false, Message: RULES.Messages[0].Message }],
  });
  expect(steps[2]).toMatchObject({
    values: { Resupply: { Cost: 50.1 }, Pools: { EnemyPool: { add: ["a"] } } },
    events: [{ kind: "message" }],
  });
});

test("for people, eval shows one to four players, or what changes, with text made safe", () => {
  const at = files();
  expect(modyard("rules", "eval", at("rules")).stdout).toMatch(/caps\.MaxActiveEnemies +90 +120 +180 +180/);
  const { stdout } = modyard(
    "rules",
    "eval",
    at("rules"),
    "--scenario",
    at("scenario"),
    "--steps",
    "2",
    "--set",
    "MissionType=Egg",
  );
  expect(stdout).toMatch(/at 1 s\n +Resupply\.Cost +50\n/);
  expect(stdout).toContain("CD2: =Pod\\u001b[2J");
});

test("check frames each problem, and its status tells errors from warnings and from misuse", () => {
  const at = files({ bad: { MaxPlayers: m("IfFlot"), Capz: {} }, odd: { Capz: {} } });
  const { status, stdout } = modyard("rules", "check", at("bad"));
  expect(status).toBe(1);
  expect(stdout).toMatch(
    /bad:3:15: error: .*Did you mean "IfFloat"\?.*\n.*\n +3 \| +"Mutate": "IfFlot"\n +\| {15}\^/,
  );
  const odd = modyard("rules", "check", at("odd"), "--json");
  expect([odd.status, odd.json()]).toMatchObject([
    0,
    { diagnostics: [{ severity: "warning", code: "unknown-module", path: ["Capz"], line: 2, column: 3 }] },
  ]);
  expect(modyard("rules", "eval", at("rules"), "--steps", "x").status).toBe(2);
});

test("under --json, whatever is wrong is still one document", () => {
  const at = files({
    part: { MaxPlayers: "4", NitraMultiplier: 2 },
    wrong: { facts: { DwarfCount: [], Biomee: 1 } },
    large: "{}".padEnd(2 ** 23 + 1),
  });
  const run = (...args: string[]) => modyard("rules", "eval", ...args, "--json");
  const part = run(at("part"));
  expect([part.status, part.json().steps[0].values]).toEqual([1, { MaxPlayers: null, NitraMultiplier: 2 }]);
  expect(run(at("rules"), "--scenario", at("wrong")).json()).toMatchObject({
    diagnostics: [
      { code: "bad-fact", line: 3, file: at("wrong") },
      { severity: "warning", code: "unknown-fact" },
    ],
    steps: [],
  });
  expect(run(at("large")).json()).toMatchObject({ diagnostics: [{ code: "file-too-large" }], steps: [] });
});

test("explain shows each node's value at a time, and which options were not chosen", () => {
  const at = files();
  const { stdout } = modyard(
    "rules",
    "explain",
    at("rules"),
    "resupply.cost",
    "--at",
    "5",
    "--scenario",
    at("scenario"),
  );
  expect(stdout).toMatch(
    /Resupply\.Cost: Add = 50\.1.*\n├ A: ByResuppliesCalled = 50.*\n│ ├ Values\[0\] \(not chosen\)\n│ └ Values\[1\] = 50/,
  );
  expect(modyard("rules", "explain", at("rules"), "Resupply.Cots").stderr).toContain(
    'Did you mean "Resupply.Cost"',
  );
});

test("simulate says that its own mission is illustrative, and writes each format", () => {
  const at = files();
  const { status, stdout } = modyard(
    "rules",
    "simulate",
    at("rules"),
    "--runs",
    "10",
    "--csv",
    at("out.csv"),
    "--html",
    at("out.html"),
  );
  expect(status).toBe(0);
  expect(stdout).toMatch(/illustrative[^]*Resupply\.Cost +40 +47\.\d+ +50[^]*Messages\[0\] .* 5\n/);
  expect(readFileSync(at("out.csv"), "utf8")).toMatch(
    /^path,kind,entry,time,min,mean,max,deviation\nResupply.Cost,number,,0,40,40,40,0\n/,
  );
  expect(readFileSync(at("out.html"), "utf8")).toMatch(/^<!doctype html>/);
  const result = modyard(
    "rules",
    "simulate",
    at("rules"),
    "--runs",
    "3",
    "--seconds",
    "2",
    "--scenario",
    at("scenario"),
    "--json",
  ).json();
  expect([result.illustrative, result.times, result.values[0].mean]).toEqual([
    false,
    [0, 1, 2],
    [40.1, 50.1, 50.1],
  ]);
  expect(modyard("rules", "simulate", at("rules"), "--csv", at("rules")).stderr).toContain("already uses it");
});

test.skipIf(process.platform === "win32")("Ctrl-C ends a simulation cleanly", async () => {
  const at = files();
  // The bar is drawn only on a terminal, and its first appearance shows that the runs have begun.
  const terminal = "data:text/javascript,process.stderr.isTTY=true";
  const child = spawn(process.execPath, [
    "--import",
    terminal,
    cliPath,
    "rules",
    "simulate",
    at("rules"),
    "--runs",
    "100000000",
    "--csv",
    at("out"),
  ]);
  let errors = "";
  child.stderr.on("data", (chunk) => (errors += chunk));
  await once(child.stderr, "data");
  child.kill("SIGINT");
  expect(await once(child, "close")).toEqual([130, null]);
  expect(errors).toMatch(/0 of 100,000,000 runs[^]*Stopped/);
  expect(existsSync(at("out"))).toBe(false);
});

test("another game's vocabulary works in the commands and the schema", () => {
  const at = files({
    game: { facts: { Depth: { type: "number" } }, outputs: { Heat: "number" } },
    mine: { Heat: m("Depth") },
  });
  const vocabulary = ["--vocabulary", at("game")];
  expect(
    modyard("rules", "eval", at("mine"), ...vocabulary, "--set", "Depth=7", "--json").json().steps[0].values,
  ).toEqual({ Heat: 7 });
  const { properties, definitions } = modyard("rules", "schema", ...vocabulary).json();
  expect(properties).toHaveProperty("Heat");
  expect(definitions.number.properties.Mutate.anyOf[0].enum).toContain("Depth");
});
