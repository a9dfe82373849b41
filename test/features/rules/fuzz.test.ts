import { createRules, createRuleSimulator, deepRockGalactic, ModyardError } from "modyard";
import { expect, test } from "vitest";
import { illustrativeMission } from "../../../host/features/rules/deep-rock/mission.js";
import { seededRandom } from "../../bench/random.js";
import { Generator } from "./generate.js";

const RUNS = Number(process.env.MODYARD_FUZZ_RUNS ?? 600);
const HOURS = 3_600_000;
const WORDS =
  "Mutate Var Vars Type Value Values Default Then In N ED EDs Min Float Strings Add If Join Sequence Select Published Name LockString ChooseNEnemies EnemyCount EnemyHealth Diversity at every until set add ramp spawn kill facts events * x,x __proto__ constructor toString İ".split(
    " ",
  );
const ODDITIES = [
  null,
  true,
  0,
  -1,
  0.5,
  1e-320,
  1e39,
  -1e300,
  2 ** 31,
  "",
  [],
  {},
  [[]],
  [null],
  [1, 2],
  { toString: 1 },
  ...WORDS,
];
const MODULES = {
  Pools: { EnemyPool: { Clear: true, Add: ["a"], Remove: [] } },
  DifficultySetting: { VeteranLarge: [{ Min: 1, Max: 2 }] },
  WaveSpawners: [{ Enabled: true, Interval: 1, Difficulty: 1, Enemies: ["a"], Diversity: 2 }],
  Messages: [{ Send: true, SendOnChange: true, Message: "a" }],
  SpecialEncounters: [{ Enemy: "a" }],
  Other: { a: [1, { Mutate: "ByTime" }] },
};

/** Swaps, renames, drops and grafts parts of a document, and now and then damages its bytes. */
function damage({ pick, below }: Generator, document: object) {
  const root = JSON.parse(JSON.stringify(document));
  for (let changes = 1 + below(5); changes > 0; changes--) {
    const places: [object, string][] = [];
    const walk = (value) =>
      value &&
      typeof value === "object" &&
      Object.keys(value).forEach((key) => (places.push([value, key]), walk(value[key])));
    walk(root);
    if (places.length === 0) break;
    const [[holder, key], [other, otherKey]] = [pick(places), pick(places)];
    const value = JSON.parse(JSON.stringify(pick([pick(ODDITIES), other[otherKey], holder[key]]) ?? null));
    if (below(4) === 0) delete holder[key];
    if (below(6) > 0)
      Object.defineProperty(holder, pick([key, key, pick(WORDS)]), {
        value,
        enumerable: true,
        configurable: true,
        writable: true,
      });
  }
  const bytes = Buffer.from(JSON.stringify(root).replace("-1e+300", pick(["-1e999", "1e999", "-1e300"])));
  if (below(8) === 0) bytes[below(bytes.length)] = below(256);
  return bytes;
}

test("no rule file makes the reader, the compiler or the core throw", { timeout: HOURS }, async () => {
  const generator = new Generator(seededRandom(11));
  const rules = await createRules(deepRockGalactic);
  for (const name of ["change", "wave", "message", "pool"] as const) rules.watch(name, JSON.stringify);
  const outcomes = new Set<string>();
  for (let run = 0; run < RUNS; run++) {
    const { ok, diagnostics } = rules.load(
      "file",
      damage(generator, { ...generator.file(12, 2).json, ...(run % 2 && MODULES) }),
    );
    for (const { line, column, code } of diagnostics)
      expect(line >= 1 && column >= 1 && outcomes.add(code)).toBeTruthy();
    outcomes.add(`ok: ${ok}`);
    rules.set(generator.facts(0.1));
    rules.advance(2);
    if (run % 8 === 0) rules.restore(JSON.parse(JSON.stringify(rules.save())));
  }
  rules.close();
  expect([...outcomes]).toEqual(
    expect.arrayContaining(["ok: true", "ok: false", "wrong-type", "unknown-mutator", "missing-field"]),
  );
  expect(Object.keys(Object.prototype)).toEqual([]);
});

test("no saved state makes the core leave its memory", { timeout: HOURS }, async () => {
  const generator = new Generator(seededRandom(12));
  const [rules, neighbour] = [await createRules(deepRockGalactic), await createRules()];
  rules.load("file", JSON.stringify(generator.file(600, 3).json));
  neighbour.load("file", '{"Text": {"Mutate": "Int2String", "Value": {"Mutate": "ByTime"}}}');
  const state = rules.save();
  for (let run = 0; run < RUNS / 20; run++) {
    const bits = () => generator.pick([-1, 0, 1, generator.below(50), generator.below(2 ** 32), 0x7f800000]);
    for (const cell of Object.values<number[]>(state.files[0][1].cells))
      cell.splice(1, Infinity, ...Array.from({ length: Math.min(cell[0], 8) }, bits));
    rules.restore({ ...state, steps: generator.below(100) });
    for (const one of [rules, neighbour]) one.step();
    rules.outputs();
    expect(neighbour.get("Text")).toBe(String(run));
  }
  for (const one of [rules, neighbour]) one.close();
});

test("a scenario either plays, or is refused with its place", { timeout: HOURS }, async () => {
  const generator = new Generator(seededRandom(13));
  const simulator = await createRuleSimulator(deepRockGalactic, { workers: { count: 0 } });
  const source = JSON.stringify(generator.file(20, 2).json);
  const { events } = illustrativeMission() as { events: object[] };
  let refused = 0;
  for (let run = 0; run < RUNS / 2; run++) {
    const some = [0, 1, 2].map(() => ({ ...generator.pick(events), at: generator.below(5) }));
    const scenario = damage(generator, {
      facts: generator.facts(0.1),
      events: [...some, { at: 1, set: generator.facts(0.1) }],
    });
    await simulator.simulate(source, { scenario, runs: 1, seconds: 6 }).catch((error) => {
      if (!(error instanceof ModyardError)) throw error;
      expect(error.message).toMatch(/^The scenario cannot be used: \d+:\d+: error/);
      refused++;
    });
  }
  await simulator.close();
  expect([refused > 0, refused < RUNS / 2]).toEqual([true, true]);
});
