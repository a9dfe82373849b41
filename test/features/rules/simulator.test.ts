import { createRuleSimulator, deepRockGalactic } from "modyard";
import { afterAll, expect, test } from "vitest";
import { seededRandom } from "../../bench/random.js";
import { Generator } from "./generate.js";
import { Oracle } from "./oracle/oracle.js";
import { between, m } from "./play.js";

const simulators = await Promise.all(
  [0, 1, 3].map((count) => createRuleSimulator(deepRockGalactic, { workers: { count } })),
);
afterAll(() => Promise.all(simulators.map((simulator) => simulator.close())));
const simulate = (file: object, options = {}) =>
  simulators[0].simulate(JSON.stringify(file, null, 1), options);

function generated(seed: number, seconds: number) {
  const generator = new Generator(seededRandom(seed));
  const events = Array.from({ length: seconds }, (_, step) => ({ at: step + 1, set: generator.facts(0.15) }));
  return { ...generator.file(400, 3), scenario: { seconds, facts: generator.facts(0.7), events } };
}

test.each([1, 2, 3, 4])(
  "at every step the least and most of 70 runs are the oracle's (file %d)",
  async (seed) => {
    const { json, fields, scenario } = generated(seed, 25);
    const { values } = await simulate(json, { scenario, runs: 70, seed });
    const oracle = new Oracle(json, fields);
    const runs = Array.from({ length: 70 }, (_, run) => {
      oracle.start(seed + run, scenario.facts);
      return [{ set: {} }, ...scenario.events].map(
        ({ set }) => (oracle.world.set(set), oracle.step(), [...oracle.values]),
      );
    });
    expect(values.length).toBeGreaterThan(20);
    for (const { path, entry, min, max, mean } of values) {
      const field = fields.findIndex((one) => String(one.path) === String(path));
      const figureOf = (value) =>
        entry === undefined
          ? +value
          : +[value].flat().some((name) => name.toLowerCase() === entry.toLowerCase());
      min.forEach((_, step) => {
        const figures = runs.map((run) => figureOf(run[step][field]));
        if (!figures.every((figure) => Math.abs(figure) < 1e15)) return;
        expect([min[step] + 0, max[step] + 0], `${path} at ${step}`).toEqual([
          Math.min(...figures) + 0,
          Math.max(...figures) + 0,
        ]);
        const exact = figures.reduce((a, b) => a + b) / 70;
        expect(Math.abs(mean[step] - exact)).toBeLessThanOrEqual(1e-5 * Math.max(1, -min[step], max[step]));
      });
    }
  },
);

test("the result is the same for any number of workers", async () => {
  const { json, scenario } = generated(5, 20);
  const [none, one, three] = await Promise.all(
    simulators.map((simulator) => simulator.simulate(JSON.stringify(json), { scenario, runs: 700 })),
  );
  expect(one).toEqual(none);
  expect(three).toEqual(none);
});

test("it gives the spread of values, counts events, and lists the outermost options never taken", async () => {
  const rare = m("TriggerSometimes", { P: 0.25, In: between(10, 11) });
  const never = m("If", {
    Condition: m("DuringDefend"),
    Then: m("If", { Condition: true, Then: 1, Else: 2 }),
    Else: 3,
  });
  const progress: number[] = [];
  const result = await simulate(
    {
      Resupply: { Cost: m("RandomPerMission", { Min: 40, Max: 60 }) },
      MaxPlayers: [never, 8],
      WaveSpawners: [{ Name: "Rare", Enabled: rare, Interval: 9, Difficulty: 1, SpawnOnEnable: true }],
      Messages: [{ Send: between(7), Message: "Hello" }],
    },
    { runs: 3000, seconds: 20, points: 4, onProgress: (done) => progress.push(done) },
  );
  expect(result.times).toEqual([0, 5, 10, 15, 20]);
  expect(result.values.map(({ path }) => path.join("."))).toEqual([
    "Resupply.Cost",
    "WaveSpawners.0.Enabled",
    "Messages.0.Send",
  ]);
  expect(result.values[0].final).toEqual({
    min: expect.closeTo(40, 0),
    max: expect.closeTo(60, 0),
    mean: expect.closeTo(50, 0),
    deviation: expect.closeTo(5.77, 0),
  });
  expect(result.events).toMatchObject([
    { kind: "wave", label: "Rare", perRun: { min: 0, max: 1, mean: expect.closeTo(0.25, 1) } },
    {
      kind: "message",
      label: "Hello",
      perRun: { min: 1, max: 1 },
      perInterval: Float32Array.of(0, 1, 0, 0, 0),
    },
  ]);
  expect(result.firstRun[0]).toMatchObject({ kind: "message", time: 7, text: "Hello" });
  expect(result.neverTaken).toMatchObject([{ mutator: "If", path: ["MaxPlayers", 0, "Then"] }]);
  expect([progress.length > 5, progress.at(-1)]).toEqual([true, 3000]);
});

test("scenarios repeat, ramp, spawn and kill", async () => {
  const reading = (Value: object) => ({ Type: "Float", Value });
  const Vars = {
    alive: reading(m("EnemyCount")),
    dead: reading(m("EnemiesKilled", { ED: "a" })),
    fresh: reading(m("EnemiesRecentlySpawned", { Seconds: 2 })),
    health: reading(m("DwarvesHealth")),
    pods: reading(m("ResuppliesCalled")),
  };
  const events = [
    { at: 5, kill: { A: 99 } },
    { at: 0, until: 2, every: 1, spawn: { A: 2 } },
    { at: 2, until: 6, ramp: { DwarvesHealth: [1, 0] } },
    { at: 0.5, every: 0.5, add: { ResuppliesCalled: 1 } },
  ];
  const { values } = await simulate(
    { Vars },
    { runs: 1, scenario: { seconds: 7, facts: { EnemyCount: { A: 1 } }, events } },
  );
  expect(values.map(({ mean }) => mean.join(" "))).toEqual([
    "3 5 7 7 7 0 0 0",
    "0 0 0 0 0 7 7 7",
    "2 4 2 2 0 0 0 0",
    "1 1 1 0.75 0.5 0.25 0 0",
    "0 2 4 6 8 10 12 14",
  ]);
});

test("it can be cancelled, and refuses what it cannot use", async () => {
  const stopping = new AbortController();
  const long = simulators[1].simulate("{}", {
    runs: 1e8,
    signal: stopping.signal,
    onProgress: () => stopping.abort(),
  });
  await expect(long).rejects.toMatchObject({ name: "AbortError" });
  await expect(simulators[1].simulate("{")).rejects.toMatchObject({ code: "bad-rules" });
  await expect(simulate({}, { scenario: { facts: { DwarfCount: "two" } } })).rejects.toThrow(
    /takes a number/,
  );
  await expect(simulate({}, { runs: 0 })).rejects.toMatchObject({ code: "bad-option" });
  expect((await simulators[1].simulate("{}", { runs: 1 })).seconds).toBe(1800);
});
