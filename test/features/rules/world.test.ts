import { expect, test } from "vitest";
import { EVENTS, READINGS } from "./oracle/deep-rock.js";
import { m, number, numbers, pulses, truth } from "./play.js";

test("plain readings give their fact, and 0 or a full team's 1 until it is set", async () => {
  for (const name of READINGS.split(" ")) {
    expect(await number(m(name), { [name]: 0.25 })).toBe(0.25);
    expect(await number(m(name)), name).toBe(/^Dwar(fCount|vesHealth|vesShield|vesAmmo)$/.test(name) ? 1 : 0);
  }
});

test("a window counts from the start of its event, and includes both ends", async () => {
  for (const name of EVENTS.split(" ")) {
    const at = { 2: { [name]: true }, 3: { [name]: true }, 7: { [name]: false }, 8: { [name]: true } };
    const play = { steps: 11, facts: { [name]: false }, at };
    expect(await pulses(m(name), play)).toBe("..#####.###");
    expect(await pulses(m(name, { StartingAt: 2, StoppingAfter: 3 }), play)).toBe("....##....#");
  }
  expect(await pulses(m("DuringMission"), { steps: 13, stepSeconds: 1000 })).toBe("###########..");
  expect(
    await pulses(m("DuringPECountdown"), { steps: 4, stepSeconds: 70, facts: { DuringPECountdown: true } }),
  ).toBe("###.");
});

test("a living dreadnought, a finished secondary and a known descriptor are conditions", async () => {
  for (const dread of ["Boss_Heavy", "Boss_TwinA", "Boss_TwinB", "Tank_Boss"]) {
    expect(await truth(m("DuringDread"), { EnemyCount: { [`ED_Spider_${dread}`]: 1 } })).toBe(true);
  }
  expect(await truth(m("DuringDread"), { EnemyCount: { ED_Spider_Tank: 1 } })).toBe(false);
  expect(await truth(m("DuringDread"), { DuringDread: true })).toBe(true);
  expect(await truth(m("SecondaryFinished"), { SecondaryFinished: true })).toBe(true);
  for (const [DescriptorExists, expected] of [
    [["ED_A"], true],
    [{ ED_A: true }, true],
    [true, true],
    [["ED_B"], false],
    [null, false],
  ]) {
    expect(await truth(m("DescriptorExists", { ED: "ED_A" }), { DescriptorExists })).toBe(expected);
  }
});

test("enemies are counted by one descriptor, several, or all", async () => {
  for (const name of ["EnemyCount", "EnemiesKilled"]) {
    const count = (fields: object, table: unknown = { A: 1, B: 2, C: 4 }) =>
      number(m(name, fields), { [name]: table });
    const chosen = m("ByPlayerCount", { Values: [["A", "C"], "B"] });
    expect(
      await Promise.all(
        [{}, { ED: "b" }, { EDs: ["A", "B", "Z"] }, { EDs: chosen }, { EDs: [] }].map((one) => count(one)),
      ),
    ).toEqual([7, 2, 3, 5, 0]);
    expect([await count({}, 12), await count({ ED: "A" }, 12)]).toEqual([12, 0]);
  }
});

test("a rise in the count is a spawn, but enemies alive at the start are not", async () => {
  const play = {
    steps: 11,
    facts: { EnemyCount: { A: 5, B: 5 } },
    at: { 2: { EnemyCount: { A: 8 } }, 4: { EnemyCount: { A: 1, B: 6 } } },
  };
  const recent = async (fields: object) =>
    (await numbers(m("EnemiesRecentlySpawned", { Seconds: 4, ...fields }), play)).join("");
  expect(await Promise.all([{}, { ED: "A" }, { EDs: ["A", "B"] }, { EDs: [] }].map(recent))).toEqual([
    "00334411000",
    "00333300000",
    "00334411000",
    "00334411000",
  ]);
  const cooldown = (fields: object) =>
    pulses(
      m("EnemyCooldown", { CooldownTime: 3, ValueDuringCooldown: true, DefaultValue: false, ...fields }),
      play,
    );
  expect(await Promise.all([{ ED: "A" }, { EDs: ["A", "B"] }, { ED: ["A", "B"] }].map(cooldown))).toEqual([
    "..###......",
    "..#####....",
    "..#####....",
  ]);
});

test("health and distance are combined over the living, or give Default", async () => {
  const facts = {
    EnemyCount: { A: 3, C: 0 },
    EnemyHealth: { A: 0.5, B: [1], C: 0.1 },
    EnemyDistance: { A: { min: 100, max: 900 }, B: 400 },
  };
  const read = (name: string, fields: object) => number(m(name, { EDs: ["A", "B", "C"], ...fields }), facts);
  expect(
    await Promise.all([{}, { Type: "min" }, { Type: "Max" }].map((fields) => read("EnemyHealth", fields))),
  ).toEqual([0.625, 0.5, 1]);
  expect(
    await Promise.all(
      [{}, { Type: "Max" }, { Type: "Average" }].map((fields) => read("EnemyDistance", fields)),
    ),
  ).toEqual([100, 900, 475]);
  expect([
    await read("EnemyHealth", { EDs: ["C"] }),
    await read("EnemyHealth", { EDs: ["Z"], Default: 2 }),
  ]).toEqual([0, 2]);
  expect(await number(m("EnemyHealth", { ED: "Z" }), { EnemyHealth: 0.3 })).toBe(0.3);
});

test("resources go by their display or asset names", async () => {
  const facts = { DepositedResource: { Nitra: 80, "Apoca Bloom": 2 }, HeldResource: { RES_VEIN_Nitra: 15 } };
  const read = (name: string, Resource: string) => number(m(name, { Resource }), facts);
  expect([
    await read("DepositedResource", "Nitra"),
    await read("HeldResource", "nitra"),
    await read("TotalResource", "Nitra"),
  ]).toEqual([80, 15, 95]);
  expect([
    await read("TotalResource", "RES_COLLECT_Apoca_Bloom"),
    await read("TotalResource", "Cheese"),
  ]).toEqual([2, 0]);
  expect(await number(m("HeldResource", { Resource: "Cafe\u0301" }), { HeldResource: { Café: 3 } })).toBe(3);
  expect(await number(m("TotalResource", { Resource: "Gold" }), { TotalResource: { Gold: 7 } })).toBe(7);
});

test("distances to the pod have a default, under both their names", async () => {
  for (const name of [
    "DistanceToDroppod",
    "DroppodDistance",
    "MuleDistanceToDroppod",
    "MuleDroppodDistance",
  ]) {
    expect([
      await number(m(name)),
      await number(m(name, { Default: 1 })),
      await number(m(name), { [name]: 0 }),
    ]).toEqual([14500, 1, 0]);
  }
  const all = m("DroppodDistance", { IncludeDowned: true });
  expect([
    await number(all, { DistanceToDroppod: 5 }),
    await number(all, { DistanceToDroppod: 5, DistanceToDroppodWithDowned: 9 }),
  ]).toEqual([5, 9]);
});
