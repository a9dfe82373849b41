import { describe, expect, test } from "vitest";
import {
  anyOf,
  between,
  fed,
  lists,
  m,
  number,
  numbers,
  playFile,
  pulses,
  string,
  strings,
  truth,
} from "./play.js";

const share = (values: unknown[], wanted: unknown) =>
  values.filter((value) => value === wanted).length / values.length;
/** Not a constant, so that the core works it out and not the compiler. */
const live = (value: number) => m("Multiply", { A: m("DwarfCount"), B: value });

describe("arithmetic, logic and text", () => {
  test.each([
    ["Add", { First: 1.35, Value: 0.5, Values: [1, 2] }, 4.85],
    ["Subtract", { A: 3, B: 5 }, -2],
    ["Multiply", { A: 2, Default: 3, Min: 4 }, 24],
    ["Divide", { A: 1, B: 3 }, 0.33333334],
    ["Divide", { A: 1, B: 0 }, 0],
    ["Modulo", { A: -7, B: 3 }, -1],
    ["Modulo", { A: 7, B: 0 }, 0],
    ["Modulo", { A: 2 ** 100, B: 7 }, 2],
    ["Pow", { A: 2, B: 10 }, 1024],
    ["Pow", { A: -1, B: 0.5 }, NaN],
    ["Min", { A: 4, B: 2, C: 3 }, 2],
    ["Max", { A: 4 }, 4],
    ["Round", { Value: 2.5 }, 3],
    ["Round", { Value: -1.5 }, -1],
    ["Ceil", { Value: 1.1 }, 2],
    ["Floor", { Value: -1.1 }, -2],
    ["Abs", { Value: -3 }, 3],
    ["Clamp", { Value: 90, Min: 0, Max: 100 }, 90],
    ["Clamp", { Value: 90, Max: 50 }, 50],
    ["Clamp", { Value: 90, Min: 95 }, 95],
    ["Clamp", { Value: 5, Min: 9, Max: 1 }, 9],
    ["Clamp", { Min: 20, Max: 200 }, 20],
    ["Add", { A: 16777216, B: 1 }, 16777216],
  ])("%s of %j is %d, folded or not", async (name, fields, expected) => {
    const unfolded = Object.entries(fields).map(([key, value]) => [
      key,
      Array.isArray(value) ? value.map(live) : live(value),
    ]);
    expect(await number(m(name, fields))).toBe(expected);
    expect(await number(m(name, Object.fromEntries(unfolded)))).toBe(expected);
  });

  test("And and Or take any number of inputs under any names", async () => {
    expect(await truth(m("And", { First: true, Second: true, Third: m("Not", { Value: false }) }))).toBe(
      true,
    );
    expect(await truth(m("And", { A: true, B: m("Nonzero", { Value: 0 }) }))).toBe(false);
    expect(await truth(m("Or", { A: false, B: false, Z: m("Nonzero", { Value: -0.5 }) }))).toBe(true);
  });

  test("numbers become text, and Join puts a space between strings by default", async () => {
    expect(await string(m("Int2String", { Value: -2.9 }))).toBe("-2");
    expect(await string(m("Int2String", { Value: -0.5 }))).toBe("0");
    expect(await string(m("Float2String", { Value: 1234567.5 }))).toBe("1,234,567.5");
    expect(await string(m("Float2String", { Value: 0.0456 }))).toBe("0.046");
    expect(await string(m("Join", { Values: ["a", ["b", m("Int2String", { Value: live(3) })]] }))).toBe(
      "a b 3",
    );
    expect(await string(m("Join", { Values: ["🪨", "é"], Sep: "" }))).toBe("🪨é");
  });

  test("lists flatten in order, and keep repeats and empty strings", async () => {
    const list = ["a", ["", ["a"]], m("If", { Condition: between(1), Then: ["b", "c"], Else: "d" }), []];
    expect(await lists(list, { steps: 2 })).toEqual([
      ["a", "", "a", "d"],
      ["a", "", "a", "b", "c"],
    ]);
  });
});

describe("selectors", () => {
  test.each([
    ["Refinery", 2, 2, 4],
    ["Refinery", 3, 2, 5],
    ["Refinery", 3, 3, 3],
    ["Mining", 1, 2, 2],
    ["Egg", 1, 2, 8],
    ["Egg", 3, 2, 9],
    ["Egg", 1, 1, 1],
  ])(
    "ByDNA gives a %s of length %d and complexity %d the value %d",
    async (MissionType, MissionLength, MissionComplexity, expected) => {
      const rule = m("ByDNA", {
        Default: 1,
        Mining: 2,
        Refinery: 3,
        "Refinery,x,2": 5,
        "refinery, 2": 4,
        "x,x,2": 8,
        "x,3": 9,
        "x,x,x": 7,
      });
      expect(await number(rule, { MissionType, MissionLength, MissionComplexity })).toBe(expected);
    },
  );

  test("per-player arrays and ByPlayerCount hold their last entry", async () => {
    for (const rule of [[80, live(60), 180], m("ByPlayerCount", { Values: [80, live(60), 180] })]) {
      const at = Object.fromEntries([0, 1, 2, 3, 8].map((DwarfCount, step) => [step, { DwarfCount }]));
      expect(await numbers(rule, { steps: 5, at })).toEqual([80, 80, 120, 180, 180]);
    }
    expect(await string(["a", "b"], { DwarfCount: 2 })).toBe("b");
  });

  test("resupplies index ByResuppliesCalled, and IfFloat compares them", async () => {
    const play = {
      steps: 4,
      at: { 1: { ResuppliesCalled: 1 }, 2: { ResuppliesCalled: 2 }, 3: { ResuppliesCalled: 7 } },
    };
    expect(await numbers(m("ByResuppliesCalled", { Values: [40, 50, 60] }), play)).toEqual([40, 50, 60, 60]);
    const compare = (sign: string) =>
      pulses(m("IfFloat", { Value: m("ResuppliesCalled"), [sign]: 2, Then: true, Else: false }), play);
    expect(await Promise.all(["<", "<=", "==", ">=", ">"].map(compare))).toEqual([
      "##..",
      "###.",
      "..#.",
      "..##",
      "...#",
    ]);
    expect(await number(m("IfFloat", { "==": 0, Then: 1, Else: 2 }))).toBe(2);
  });

  test("biomes go by any of their names, and fall back to CrystalCaves", async () => {
    expect(await number(m("ByBiome", { Default: 1, SaltPits: 2 }), { Biome: "BIOME_SaltCaves" })).toBe(2);
    expect(await number(m("ByBiome", { Default: 1, BIOME_IceCaves: 2 }), { Biome: "Glacial Strata" })).toBe(
      2,
    );
    expect(await number(m("ByBiome", { Default: 1, REZ: 2, RadioactiveZone: 3 }), { Biome: "rez" })).toBe(3);
    const nine =
      "CrystallineCaverns AzureWeald Biozone FungusBogs HollowBough IceCaves MagmaCore REZ SaltPits".split(
        " ",
      );
    expect(
      await number(m("ByBiome", Object.fromEntries(nine.map((key, i) => [key, i + 1]))), {
        Biome: "Sandblasted",
      }),
    ).toBe(1);
  });

  test("mission types fall back to Default, or to Mining", async () => {
    expect(await number(m("ByMissionType", { Default: 60, Egg: 70, PE: 80 }), { MissionType: "PE" })).toBe(
      80,
    );
    expect(await number(m("ByMissionType", { Default: 60, Egg: 70 }), { MissionType: "Escort" })).toBe(60);
    const all = "DeepScan Egg Elimination Escort Mining PE Refinery Sabotage Salvage".split(" ");
    expect(await number(m("ByMissionType", Object.fromEntries(all.map((key, i) => [key, i]))))).toBe(4);
  });

  test.each([
    ["ByEscortPhase", "Escort", "EscortPhase", "WaitingForFuel"],
    ["ByRefineryPhase", "Refinery", "RefineryPhase", "RefiningStalled"],
    ["BySaboPhase", "Sabotage", "SaboPhase", "Phase2Eye"],
    ["BySalvagePhase", "Salvage", "SalvagePhase", "PreRefuel"],
  ])("%s follows the phase only in its own mission", async (name, MissionType, fact, phase) => {
    const rule = m(name, { Default: "usual", [phase]: "special" });
    expect(await string(rule, { MissionType, [fact]: phase })).toBe("special");
    expect(await string(rule, { MissionType })).toBe("usual");
    expect(await string(rule, { MissionType: "Mining", [fact]: phase })).toBe("usual");
  });

  test("stages, objectives, dots and the space rig", async () => {
    const stages = m("ByDDStage", { Default: 1.2, Stage1: 1, Stage3: 1.45 });
    expect(await Promise.all([0, 1, 2, "Stage3"].map((DDStage) => number(stages, { DDStage })))).toEqual([
      1.2, 1, 1.2, 1.45,
    ]);
    const objectives = m("BySecondary", { OBJ_DD_Defense_C: 2, OBJ_DD_Morkite: 3, Dump: true });
    expect(await number(objectives, { Secondary: ["OBJ_DD_Morkite", "OBJ_DD_Defense"] })).toBe(2);
    expect(await number(objectives, { Secondary: "OBJ_2nd_KillFleas" })).toBe(0);
    expect(await number(m("ByMissionDuration", { Values: [1, 2, 3] }), { MissionLength: 3 })).toBe(3);
    expect(await number(m("ByMissionComplexity", { Values: [1, 2, 3] }), { MissionComplexity: 2 })).toBe(2);
    expect(await truth(m("IfOnSpaceRig", { Then: true, Else: false }), { OnSpaceRig: true })).toBe(true);
  });

  test("Select matches a string in any case, even one that is put together", async () => {
    const options = { Easy: 1, "Hard 2": 1.3, Default: 9 };
    expect(await number(m("Select", { Select: "EASY", ...options }))).toBe(1);
    expect(
      await number(
        m("Select", {
          Select: m("Join", { Values: ["hard", m("Int2String", { Value: live(2) })] }),
          ...options,
        }),
      ),
    ).toBe(1.3);
    expect(await number(m("Select", { Select: "other", ...options }))).toBe(9);
    expect(await lists(m("Select", { Select: "other", Easy: ["a"] }))).toEqual([[]]);
  });

  test("SelectFromArray rounds, and gives the nearest end or Default outside", async () => {
    const pick = (Select: number, more = {}) =>
      number(m("SelectFromArray", { Select: live(Select), Array: [10, 20, 30], ...more }));
    expect(
      await Promise.all([
        pick(0.4),
        pick(1.5),
        pick(-3),
        pick(7),
        pick(7, { Default: 1 }),
        pick(-1, { Default: 1 }),
      ]),
    ).toEqual([10, 30, 10, 30, 1, 1]);
  });

  test("only the chosen branch advances, while And and Or evaluate everything", async () => {
    const climbing = m("Accumulate", { Value: 1 });
    const gate = anyOf(between(2, 4), between(6));
    expect(await numbers(m("If", { Condition: gate, Then: climbing, Else: -1 }), { steps: 8 })).toEqual([
      -1, -1, 0, 1, -1, -1, 2, 3,
    ]);
    expect(
      await pulses(m("And", { A: between(3), B: m("TriggerFixedDuration", { In: true, N: 5 }) }), {
        steps: 7,
      }),
    ).toBe("...##..");
  });

  test("a variable is computed once, in dependency order, whoever reads it", async () => {
    const Vars = {
      late: {
        Type: "float",
        Value: m("If", {
          Condition: between(2),
          Then: m("Subtract", { A: { Var: "sum" }, B: { Var: "die" } }),
          Else: 0,
        }),
      },
      sum: { Type: "Float", Value: m("Add", { A: { Var: "count" }, B: { Var: "die" } }) },
      count: { Type: "Float", Value: m("Accumulate", { Value: 1 }) },
      die: { Type: "Float", Value: m("Floor", { Value: m("Random", { Max: 1000 }) }) },
    };
    expect((await playFile({ Vars }, { steps: 4 }, (rules) => rules.get("Vars", "late"))).values).toEqual([
      0, 0, 2, 3,
    ]);
  });
});

describe("time and memory", () => {
  test("Accumulate reaches 10 in 10 seconds, and its total stays clamped", async () => {
    expect(
      (await numbers(m("Accumulate", { Initial: 0, Value: 1, Min: 0, Max: 10 }), { steps: 13 })).slice(8),
    ).toEqual([8, 9, 10, 10, 10]);
    const turning = m("If", { Condition: between(0, 5), Then: 1, Else: -1 });
    expect(await numbers(m("Accumulate", { Value: turning, Max: 2 }), { steps: 7 })).toEqual([
      0, 1, 2, 2, 2, 1, 0,
    ]);
  });

  test("ByTime and TimeDelta are linear after their delay, and differ in their default rate", async () => {
    const fields = { InitialValue: 3, RateOfChange: 0.5, StartDelay: 2 };
    for (const name of ["ByTime", "TimeDelta"])
      expect(await numbers(m(name, fields), { steps: 5 })).toEqual([3, 3, 3, 3.5, 4]);
    expect(await numbers(m("ByTime"), { steps: 4, stepSeconds: 0.1 })).toEqual([0, 0.1, 0.2, 0.3]);
    expect(await numbers(m("TimeDelta"), { steps: 2 })).toEqual([0, 0]);
  });

  test("SquareWave's period is a whole cycle", async () => {
    expect((await numbers(m("SquareWave", { Period: 6, High: 1 }), { steps: 9 })).join("")).toBe("011000011");
    expect(await numbers(m("SquareWave", { High: 1, Low: 2 }), { steps: 2 })).toEqual([2, 2]);
  });

  test("Delta shows a change for one step", async () => {
    const play = { steps: 4, at: { 1: { DwarvesHealth: 0.5 } } };
    expect(await numbers(m("Delta", { Value: m("DwarvesHealth") }), play)).toEqual([0, -0.5, 0, 0]);
    expect(await numbers(m("Delta", { Value: m("DwarvesHealth"), Smoothing: 1 }), play)).toEqual([
      0, -0.25, -0.125, -0.0625,
    ]);
  });

  test("Countdown and StopWatch count seconds while enabled", async () => {
    const Enable = anyOf(between(1, 6), between(7));
    expect(await numbers(m("Countdown", { Enable, Start: 4 }), { steps: 9 })).toEqual([
      1, 4, 3, 2, 1, 1, 1, 4, 3,
    ]);
    expect(await numbers(m("Countdown", { Enable, Start: 4, Stop: 0, Default: 9 }), { steps: 7 })).toEqual([
      9, 4, 3, 2, 1, 0, 9,
    ]);
    expect(await numbers(m("StopWatch", { Enable }), { steps: 9 })).toEqual([0, 0, 1, 2, 3, 4, 0, 0, 1]);
    expect(await numbers(m("StopWatch", { Enable, AutoReset: false }), { steps: 9 })).toEqual([
      0, 0, 1, 2, 3, 4, 5, 5, 6,
    ]);
    expect(await numbers(m("StopWatch", { Enable: true, Reset: between(2, 4) }), { steps: 6 })).toEqual([
      0, 1, 0, 0, 1, 2,
    ]);
  });

  test("locks hold their value, and do not evaluate it meanwhile", async () => {
    const at = { 1: { DwarvesDowns: 1 }, 2: { SecondaryFinished: true, DwarvesDowns: 2 } };
    expect(
      await numbers(m("LockFloat", { Lock: m("SecondaryFinished"), Value: m("DwarvesDowns") }), {
        steps: 4,
        at,
      }),
    ).toEqual([0, 1, 1, 1]);
    expect(
      await numbers(
        m("LockFloat", { Update: between(3), Value: m("Accumulate", { Value: 1, Initial: 5 }) }),
        { steps: 5 },
      ),
    ).toEqual([5, 5, 5, 6, 7]);
    expect(await fed("#..#", (Value) => m("LockBoolean", { Value, Lock: between(0, 2) }))).toBe("##.#");
    const Update = m("TriggerOnChange", { FallOnly: true, Value: m("DwarvesDown") });
    const revived = { steps: 5, at: { 1: { DwarvesDown: 1 }, 3: { DwarvesDown: 0 } } };
    expect(
      await strings(m("LockString", { Update, Value: m("Int2String", { Value: m("ByTime") }) }), revived),
    ).toEqual(["0", "0", "0", "3", "3"]);
  });
});

describe("chance", () => {
  test("Random is uniform, follows the seed, and differs between nodes", async () => {
    const rule = m("Random", { Min: 40, Max: 60 });
    const values = await numbers(rule, { steps: 4000 });
    for (const tenth of [0, 5, 9])
      expect(
        share(
          values.map((value) => Math.floor((value - 40) / 2)),
          tenth,
        ),
      ).toBeCloseTo(0.1, 1);
    expect(values.every((value) => value >= 40 && value <= 60)).toBe(true);
    expect(await numbers(rule, { steps: 5 })).toEqual(values.slice(0, 5));
    expect(await numbers(rule, { steps: 5, seed: 1 })).not.toEqual(values.slice(0, 5));
    expect(await number(m("Subtract", { A: rule, B: rule }))).not.toBe(0);
  });

  test("RandomChoice follows its weights", async () => {
    const draws = (Weights: number[]) =>
      strings(m("RandomChoice", { Choices: ["a", "b", "c"], Weights }), { steps: 2000 });
    const drawn = await draws([0.6, -1, 0.4]);
    expect(share(drawn, "a")).toBeCloseTo(0.6, 1);
    expect(share(drawn, "b")).toBe(0);
    expect(share(await draws([0, 0, 0]), "a")).toBe(1);
  });

  test("draws for a mission stay fixed, and choices share one", async () => {
    const rare = m("RandomChoicePerMission", { Choices: [0, 1], Weights: [95, 5] });
    const missions = [];
    for (let seed = 0; seed < 400; seed++)
      missions.push(String(await numbers(m("Add", { A: rare, B: rare }), { seed, steps: 2 })));
    expect(new Set(missions)).toEqual(new Set(["0,0", "2,2"]));
    expect(share(missions, "0,0")).toBeCloseTo(0.95, 1);
    expect(new Set(await numbers(m("RandomPerMission"), { steps: 5 })).size).toBe(1);
  });

  test("ChooseNEnemies draws without replacement, rarer enemies less often", async () => {
    const EDs = ["a", "b", "c"];
    expect(await lists(m("ChooseNEnemies", { EDs, N: 3 }))).toEqual([EDs]);
    expect(
      (await lists(m("ChooseNEnemies", { EDs, N: 2.9 }), { steps: 50 })).every(
        (list) => new Set(list).size === 2,
      ),
    ).toBe(true);
    expect(new Set((await lists(m("ChooseNEnemies", { EDs, Lock: true }), { steps: 20 })).flat()).size).toBe(
      1,
    );
    const file = {
      Enemies: { a: { Rarity: 1 }, b: { Rarity: 4 } },
      Vars: { x: { Type: "Strings", Value: m("ChooseNEnemies", { EDs }) } },
    };
    const drawn = (await playFile(file, { steps: 2000 }, (rules) => rules.get("Vars", "x")[0])).values;
    expect([share(drawn, "a"), share(drawn, "c")]).toEqual([expect.closeTo(0.8, 1), 0]);
  });
});
