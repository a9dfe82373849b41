import { checkRules, createRuleBatch, createRuleSimulator, deepRockGalactic } from "modyard";
import { expect, onTestFinished, test } from "vitest";

const WAVE = { Enabled: true, Interval: 60, Difficulty: 100 };
const cost = (Cost: unknown) => ({ Resupply: { Cost } });

test.each([
  [{ WaveSpawners: WAVE }, /^error.*square brackets, even if there is only one/],
  [{ WaveSpawners: { bugs: WAVE } }, /^error.*square brackets, without their keys/],
  [{ Messages: { Send: true } }, /^error.*square brackets/],
  [cost({ Mutate: "ByPlayerCount", Values: 4 }), /^error.*square brackets/],
  [{ Caps: [{ MaxActiveEnemies: 4 }] }, /^error.*Take away the square brackets/],
  [cost("40"), /^error.*Write 40 without quotes/],
  [cost([null, 2]), /^warning.*null. It counts as 0/],
  [cost({ Mutate: "If", Condition: true, Then: null, Else: 1 }), /^warning.*null. It counts as 0/],
  [{ WaveSpawners: [{ ...WAVE, Interval: null }] }, /^warning.*"Interval", and null/],
  [{ DifficultySetting: { EnemyWaveInterval: { Min: null, Max: 2 } } }, /^warning.*no "Min"/],
])("%j is named", async (file, expected) => {
  const found = await checkRules(JSON.stringify(file), deepRockGalactic);
  expect(found.map(({ severity, message }) => `${severity}: ${message}`).join("\n")).toMatch(expected);
});

test("a fact of the wrong shape does not quietly become a number", async () => {
  const batch = await createRuleBatch("{}", deepRockGalactic, { worlds: 2 });
  const simulator = await createRuleSimulator(deepRockGalactic, { workers: { count: 0 } });
  onTestFinished(() => (batch.close(), simulator.close()));
  expect(() => batch.fact("players").set([1, "two"] as never)).toThrow(/takes a number/);
  const result = await simulator.simulate("{}", {
    scenario: '{ "facts": { "players": true } }',
    runs: 1,
    seconds: 1,
  });
  expect(result.diagnostics).toMatchObject([
    { severity: "warning", message: expect.stringContaining("counts as 1") },
  ]);
});
