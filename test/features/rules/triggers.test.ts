import { describe, expect, test } from "vitest";
import { anyOf, between, fed, m, numbers, playFile, pulses } from "./play.js";

describe("triggers", () => {
  // prettier-ignore
  test.each([
    ["TriggerOnce", {},                          ".##..##.#.", ".##......."],
    ["TriggerOnce", {},                          "##..#",      "##..."],
    ["TriggerOnce", { Reset: true },             ".##..##.#.", ".##..##.#."],
    ["TriggerOnce", { Reset: between(4, 5) },    ".##..##.#.", ".##..##..."],
    ["TriggerNTimes", { N: 2.9 },                ".##..##.#.", ".##..##..."],
    ["TriggerSometimes", { P: 1 },               ".##.#",      ".##.#"],
    ["TriggerSometimes", { P: 0 },               ".##.#",      "....."],
    ["TriggerCooldown", { N: 3 },                "#.####.#.#", "#...##...."],
    ["TriggerFixedDuration", { N: 3 },           ".#.#..#####", ".###..###.."],
    ["TriggerFixedDuration", { N: 3, Reset: true }, ".#.#....", ".#####.."],
    ["TriggerSustain", { N: 2 },                 ".##....#.#...", ".####..#####."],
    ["TriggerDelay", { N: 3 },                   "#.##.#.....", "...#.##.#.."],
    ["TriggerDelay", { N: 0 },                   "#.##.",      "#.##."],
  ])("%s %j turns %s into %s", async (name, fields, input, output) => {
    expect(await fed(input, (In) => m(name, { In, ...fields }))).toBe(output);
  });

  test("times are exact at any step length", async () => {
    const output = await fed(`#${".".repeat(40)}`, (Value) => m("TriggerDelay", { Value, N: 3 }), {
      stepSeconds: 0.1,
    });
    expect([output.indexOf("#"), output.lastIndexOf("#")]).toEqual([30, 30]);
  });

  test("TriggerOnChange pulses at a change, but not at first", async () => {
    const play = {
      steps: 5,
      facts: { DwarvesDown: 1 },
      at: { 1: { DwarvesDown: 2 }, 3: { DwarvesDown: 0 } },
    };
    const run = (fields: object) => pulses(m("TriggerOnChange", { In: m("DwarvesDown"), ...fields }), play);
    expect(await Promise.all([{}, { RiseOnly: true }, { FallOnly: true }].map(run))).toEqual([
      ".#.#.",
      ".#...",
      "...#.",
    ]);
  });

  test("TriggerSometimes decides once for each stretch", async () => {
    const stretches = (await fed("##.".repeat(1000), (In) => m("TriggerSometimes", { In, P: 0.3 }))).match(
      /.../g,
    )!;
    expect(new Set(stretches)).toEqual(new Set(["##.", "..."]));
    expect(stretches.filter((stretch) => stretch === "##.").length / 1000).toBeCloseTo(0.3, 1);
  });

  test("TriggerTimer loops or stays, and waits while it is reset", async () => {
    const run = (fields: object) => pulses(m("TriggerTimer", { N: 3, ...fields }), { steps: 10 });
    expect(await run({})).toBe("...#..#..#");
    expect(await run({ Loop: false })).toBe("...#######");
    expect(await run({ Reset: between(2, 5) })).toBe(".......#..");
    expect(await run({ Enable: m("Not", { Value: between(2, 5) }) })).toBe(".......#..");
  });
});

describe("Sequence", () => {
  const run = async (fields: object, steps: number, seed = 0) =>
    (await numbers(m("Sequence", { Sequence: [0, 1, 2, 3], ...fields }), { steps, seed })).join("");

  test("steps on its timer or its edges, and wraps or sticks", async () => {
    expect(await run({ Interval: 3 }, 14)).toBe("00011122233300");
    expect(await run({ Interval: 1, Repeat: false, InitialOffset: 1 }, 5)).toBe("12333");
    expect(await run({ Previous: anyOf(between(1, 3), between(4)) }, 6)).toBe("033322");
    expect(await run({ Next: between(1), Previous: between(1) }, 3)).toBe("000");
    expect(await run({ Interval: 2, InitialOffset: 1, Reset: between(3, 6) }, 9)).toBe("112111122");
  });

  test("Shuffle reorders at each wrap, and ShuffleOnce only at the start", async () => {
    const passes = async (fields: object, seed: number) =>
      (await run({ Interval: 1, ...fields }, 40, seed)).match(/..../g)!;
    const again = await passes({ Shuffle: true }, 1);
    expect(again.map((pass) => [...pass].sort().join(""))).toEqual(Array(10).fill("0123"));
    expect(new Set(again).size).toBeGreaterThan(4);
    const once = await Promise.all([1, 2, 3, 4].map((seed) => passes({ ShuffleOnce: true }, seed)));
    expect(once.map((one) => new Set(one).size)).toEqual([1, 1, 1, 1]);
    expect(new Set(once.flat()).size).toBeGreaterThan(1);
  });

  test("a stack is gained with each down, and lost after 30 quiet seconds", async () => {
    const down = m("TriggerOnChange", { In: m("DwarvesDown"), RiseOnly: true });
    const stacks = m("Sequence", {
      Sequence: [0, 1, 2],
      Repeat: false,
      Next: down,
      Previous: m("TriggerTimer", { N: 30, Reset: down }),
    });
    const values = await numbers(stacks, {
      steps: 120,
      at: { 5: { DwarvesDown: 1 }, 10: { DwarvesDown: 2 }, 15: { DwarvesDown: 3 } },
    });
    expect([4, 5, 10, 15, 44, 45, 75, 119].map((time) => values[time])).toEqual([0, 1, 2, 2, 2, 1, 0, 0]);
  });
});

describe("events", () => {
  const wave = (fields: object) => ({
    WaveSpawners: [{ Enabled: true, Interval: 3, Difficulty: 20, ...fields }],
  });
  const afterResupply = (P: number) =>
    m("TriggerSometimes", {
      P,
      In: m("TriggerDelay", { N: 15, In: m("TriggerOnChange", { In: m("ResuppliesCalled") }) }),
    });
  const resupply = { steps: 90, at: { 10: { ResuppliesCalled: 1 } } };

  test("a delayed pulse spawns once, in three missions of ten", async () => {
    const file = wave({ Enabled: afterResupply(0.3), Interval: 20, SpawnOnEnable: true });
    const times = [];
    for (let seed = 0; seed < 300; seed++)
      times.push(...(await playFile(file, { ...resupply, steps: 50, seed })).times);
    expect(new Set(times)).toEqual(new Set([25]));
    expect(Math.abs(times.length - 90)).toBeLessThan(25);
  });

  test("the delayed 20-second window spawns 20 times", async () => {
    const file = wave({
      Enabled: m("TriggerFixedDuration", { N: 20, In: afterResupply(1) }),
      Interval: 1,
      SpawnOnEnable: true,
      Enemies: ["a"],
    });
    const { events, times } = await playFile(file, resupply);
    expect(times).toEqual(Array.from({ length: 20 }, (_, i) => 25 + i));
    expect(events[0]).toEqual({
      kind: "wave",
      time: 25,
      path: ["WaveSpawners", 0],
      file: "file",
      enemies: ["a"],
      difficulty: 20,
      distance: 1500,
      locations: 1,
      alert: true,
    });
    expect((await playFile(file, { ...resupply, stepSeconds: 0.5 })).times).toHaveLength(20);
  });

  test("a spawner's timer restarts or pauses, and its interval is locked or not", async () => {
    const times = async (fields: object) => (await playFile(wave(fields), { steps: 11 })).times;
    const Enabled = anyOf(between(0, 2), between(5));
    const Interval = m("If", { Condition: between(2), Then: 1, Else: 8 });
    expect(await times({})).toEqual([3, 6, 9]);
    expect(await times({ Enabled })).toEqual([8]);
    expect(await times({ Enabled, PauseOnDisable: true })).toEqual([6, 9]);
    expect(await times({ Interval })).toEqual([8, 9, 10]);
    expect((await times({ Interval, UnlockInterval: true }))[0]).toBe(2);
  });

  test("a message is sent when Send turns true, or when its text changes", async () => {
    const countdown = m("Join", {
      Values: ["In", m("Int2String", { Value: m("Countdown", { Start: 4, Enable: true }) })],
    });
    const Messages = [
      { Send: between(5), Message: "Welcome", Type: "Developer" },
      { SendOnChange: true, Message: countdown, Sender: "Me" },
    ];
    const { events } = await playFile(
      { Messages, SoundCues: [{ Play: between(6), Cue: "bang" }] },
      { steps: 9 },
    );
    expect(events).toMatchObject([
      ...[3, 2, 1].map((left) => ({ time: 4 - left, text: `In ${left}`, sender: "Me", type: "Game" })),
      { time: 5, text: "Welcome", sender: "CD2", type: "Developer" },
      { time: 6, kind: "sound", cue: "bang" },
    ]);
  });

  test("a pool is cleared, added to and removed from, in that order", async () => {
    const late = m("If", { Condition: between(2), Then: ["stalker", "guard"], Else: [] });
    const { events } = await playFile(
      { Pools: { EnemyPool: { remove: ["GUARD"], add: ["grunt", late], clear: true } } },
      { steps: 5 },
    );
    expect(events).toEqual([
      {
        kind: "pool",
        time: 0,
        path: ["Pools", "EnemyPool"],
        clear: true,
        add: ["grunt"],
        remove: ["GUARD"],
        members: ["grunt"],
      },
      expect.objectContaining({ time: 2, members: ["grunt", "stalker"] }),
    ]);
  });
});
