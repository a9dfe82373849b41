import { readFileSync } from "node:fs";
import Ajv from "ajv";
import { checkRules, createRules, deepRockGalactic } from "modyard";
import { describe, expect, test } from "vitest";
import { seededRandom } from "../../bench/random.js";
import { Generator } from "./generate.js";
import { m, problemsOf } from "./play.js";

const cost = (Cost: unknown) => ({ Resupply: { Cost } });
const variable = (Type: string, Value: unknown) => ({ Vars: { x: { Type, Value } } });
const flag = (Value: unknown) => variable("Boolean", Value);
const briefly = (file: object | string) =>
  problemsOf(file).map(({ severity, code }) => `${severity} ${code}`);

async function loaded(source: string | Uint8Array) {
  const rules = await createRules(deepRockGalactic, { seed: 5 });
  const result = rules.load("file", source);
  for (let i = 0; i < 4; i++) rules.step();
  const outputs = rules.outputs();
  rules.close();
  return { ...result, values: Object.fromEntries(outputs.map(({ path, value }) => [path.join("."), value])) };
}

describe("errors", () => {
  test.each([
    ["unknown-mutator", cost(m("Nand")), /no mutator "Nand". Did you mean "And"/],
    ["wrong-type", cost("20"), /Expected a number, not the string "20"/],
    ["wrong-type", cost(m("DuringMission")), /DuringMission gives a boolean/],
    ["wrong-type", cost(m("Abs", { Value: [1, 2] })), /use ByPlayerCount/],
    ["wrong-type", cost([[1], 2]), /not an array/],
    ["wrong-type", cost({ Mutator: "Add", A: 1 }), /Did you mean "Mutate"/],
    ["wrong-type", flag(1), /Expected a boolean/],
    ["wrong-type", { Pools: { EnemyPool: { Add: "ED_A" } } }, /Write \["ED_A"\]/],
    ["wrong-type", { WaveSpawners: { Enabled: true } }, /Expected an array/],
    ["wrong-type", { DifficultySetting: { VeteranLarge: [1] } }, /Expected a range/],
    [
      "wrong-type",
      { ...variable("Float", 1), DifficultySetting: { VeteranLarge: { Var: "x" } } },
      /cannot stand for ranges/,
    ],
    ["wrong-type", { ...variable("Strings", []), ...cost({ Var: "x" }) }, /"x" is a list/],
    ["wrong-type", { Name: m("Join", { Values: [] }) }, /not an expression/],
    ["wrong-type", flag(m("DescriptorExists", { ED: m("Join", { Values: [] }) })), /must be written out/],
    ["wrong-type", [], /must be an object/],
    ["missing-field", cost(m("Subtract", { A: 1 })), /needs "B"/],
    ["missing-field", cost(m("Add")), /at least one operand/],
    ["missing-field", cost(m("IfFloat", { Value: 1, Then: 1, Else: 2 })), /one of "=="/],
    ["missing-field", cost(m("ByMissionType", { Egg: 1 })), /needs "Default"/],
    ["missing-field", cost(m("ByDNA", { Egg: 1 })), /needs "Default"/],
    ["missing-field", cost(m("EnemyHealth")), /one of "ED", "EDs"/],
    ["missing-field", flag(m("TriggerOnce")), /an input/],
    ["missing-field", { Vars: { x: { Value: 1 } } }, /needs "Type"/],
    ["missing-field", { WaveSpawners: [{ Enabled: true, Difficulty: 1 }] }, /needs "Interval"/],
    ["unknown-field", cost(m("Clamp", { Value: 1, Maxx: 2 })), /Did you mean "Max"/],
    ["unknown-field", cost(m("ByBiome", { Default: 1, SaltPit: 2 })), /Did you mean "SaltPits"/],
    ["unknown-field", cost(m("ByDNA", { Default: 1, "Egg,4": 2 })), /no option "Egg,4"/],
    ["unknown-field", flag(m("TriggerOnce", { Rset: true, In: true })), /Did you mean "Reset"/],
    ["unknown-field", { ...variable("Float", 1), ...cost({ Var: "x", Default: 1 }) }, /stands alone/],
    ["conflicting-fields", cost(m("LockFloat", { Value: 1, Lock: true, Update: true })), /only one of/],
    [
      "conflicting-fields",
      flag(m("TriggerOnChange", { In: 1, RiseOnly: true, FallOnly: false })),
      /only one of/,
    ],
    ["invalid-value", cost(m("RandomChoice", { Choices: [1, 2], Weights: [1] })), /has 1 for 2/],
    ["invalid-value", cost(m("Sequence", { Sequence: [] })), /at least one entry/],
    ["invalid-value", cost(m("ByMissionDuration", { Values: [1, 2] })), /exactly 3/],
    ["invalid-value", variable("Flaot", 1), /Did you mean "Float"/],
    ["invalid-value", { Vars: { x: { Type: { toString: 1 }, Value: 1 } } }, /must be one of/],
    ["wrong-type", { Escort: { Var: { toString: 1 } } }, /name of a variable/],
    ["missing-variable", { ...variable("Float", 1), ...cost({ Var: "X" }) }, /Did you mean "x"/],
    ["variable-cycle", flag(m("TriggerDelay", { N: 1, In: { Var: "x" } })), /"x" → "x"/],
  ])("%s: %j", (code, file, message) => {
    expect(problemsOf(file)).toMatchObject([
      { severity: "error", code, message: expect.stringMatching(message) },
    ]);
  });

  test("all are reported at once, each at its place, and the other fields still work", async () => {
    const source = `{
  "Caps": { "MaxActiveEnemies": {"Mutate": "Ad"},
    "MaxActiveSwarmers": 90, "MaxActiveCritters": {"Mutate": "Add", "A": 4, "B": {"Var": "gone"}} },
  "Enemies": { "a.b": { "Scale": [1, true] } },
  "Vars": { "p": {"Type": "Float", "Value": {"Var": "q"}}, "q": {"Type": "Float", "Value": {"Var": "p"}} }
}`;
    const { ok, diagnostics, values } = await loaded(source);
    expect(diagnostics.map(({ code, line, column, path }) => [code, line, column, path])).toEqual([
      ["unknown-mutator", 2, 44, ["Caps", "MaxActiveEnemies", "Mutate"]],
      ["missing-variable", 3, 90, ["Caps", "MaxActiveCritters", "B", "Var"]],
      ["wrong-type", 4, 38, ["Enemies", "a.b", "Scale", 1]],
      ["variable-cycle", 5, 100, ["Vars", "q", "Value", "Var"]],
    ]);
    expect(ok).toBe(true);
    expect(values).toEqual({ "Caps.MaxActiveSwarmers": 90, "Caps.MaxActiveCritters": 4 });
  });
});

describe("warnings", () => {
  test.each([
    ["unknown-module", { Capz: {} }],
    ["unknown-field", { Caps: { MaxEnemies: 1 } }],
    ["unknown-field", { Dwarves: { Test: true } }],
    ["unknown-field", cost(m("SquareWave", { Period: 1, Phase: 1 }))],
    ["unknown-field", cost(m("BySecondary", { Default: 1, OBJ_DD_Defence: 2 }))],
    ["missing-field", cost(m("ByPlayerCount"))],
    ["missing-field", cost(m("ByResuppliesCalled"))],
    ["missing-field", cost(m("Clamp", { Min: 1 }))],
    ["duplicate-key", '{"MaxPlayers": 4, "MaxPlayers": 5}'],
    ["duplicate-key", { MaxPlayers: 4, maxplayers: 5 }],
    ["duplicate-key", cost(m("ByBiome", { Default: 1, REZ: 2, RadioactiveZone: 3 }))],
    ["no-effect", cost(m("ByDNA", { Default: 1, "x,x,x": 2 }))],
    ["no-effect", flag(m("DuringDread", { StartingAt: 5 }))],
    ["computed-name", cost(m("EnemyCount", { ED: m("Join", { Values: ["a"] }) }))],
    ["game-differs", { Resupply: 40 }],
    ["game-differs", cost(m("DroppodDistance"))],
    ["game-differs", cost(m("BySecondary", { OBJ_DD_Defense: 1 }))],
    ["game-differs", cost(m("ByBiome", { Default: 1, BIOME_SaltCaves: 2 }))],
    ["game-differs", cost(m("ByDDStage", { Default: 1, Stage2: 2, Stage3: 3 }))],
    [
      "game-differs",
      cost(m("EnemyCooldown", { ED: ["a"], CooldownTime: 1, ValueDuringCooldown: 1, DefaultValue: 1 })),
    ],
    ["game-differs", cost({ mutate: "TimeDelta" })],
    ["game-differs", { Enemies: { a: { Projectiles: "b" } } }],
    ["game-differs", { Enemies: {}, EnemiesNoSync: {} }],
    [
      "game-differs",
      {
        WaveSpawners: [
          { Enabled: true, Interval: 1, Difficulty: 1, Enemies: [], Diversity: [{ Min: 1, Max: 2 }] },
        ],
      },
    ],
  ])("%s: %j", (code, file) => {
    expect(briefly(file)).toEqual([`warning ${code}`]);
  });

  test("what is unknown is kept, with its expressions evaluated", async () => {
    const file = {
      Other: {
        List: [1, 2],
        Pick: m("If", { Condition: true, Then: "a", Else: ["b"] }),
        On: m("DuringMission"),
      },
      Dwarves: { Jump: [3, 4] },
    };
    expect((await loaded(JSON.stringify(file))).values).toEqual({
      "Other.List": [1, 2],
      "Other.Pick": ["a"],
      "Other.On": true,
      "Dwarves.Jump": 3,
    });
  });

  test("an empty file, null and each form of a field are fine", async () => {
    const Enemies = {
      a: {
        Elite: true,
        Heal: 2,
        CustomVeterans: { b: 1 },
        Direct: { "Bool:X": true, "Int:Y": [1, 2] },
        UsesAnything: false,
        Scale: null,
      },
      b: { Elite: 0.5, Heal: { FinalRate: 1 }, CustomVeterans: m("RandomChoice", { Choices: ["a"] }) },
    };
    const DifficultySetting = {
      VeteranLarge: 0.5,
      VeteranNormal: { min: 1, max: [2, 3] },
      EnemyDiversity: [{ Min: 1, Max: 2, Weight: m("DwarfCount") }],
    };
    const { diagnostics, values } = await loaded(
      JSON.stringify({ $schema: "x", Enemies, DifficultySetting, ...cost(m("Add", { A: 1, B: null })) }),
    );
    expect([...diagnostics, ...problemsOf({})]).toEqual([]);
    expect(values).toMatchObject({
      "Enemies.a.Elite": true,
      "Enemies.b.CustomVeterans": "a",
      "Resupply.Cost": 1,
      "DifficultySetting.VeteranLarge": [{ min: 0.5, max: 0.5, weight: 1 }],
      "DifficultySetting.VeteranNormal": [{ min: 1, max: 2, weight: 1 }],
    });
  });
});

describe("files as people save them", () => {
  const clean = JSON.stringify(
    {
      Description: "één\ntwee",
      ...cost(m("Add", { A: m("Random", { Max: 9 }), B: m("ByBiome", { Default: 1, REZ: 2 }) })),
    },
    null,
    2,
  );
  const utf16 = Buffer.from(`\ufeff${clean}`, "utf16le");

  test.each([
    ["a byte-order mark", Buffer.from(`\ufeff${clean}`)],
    ["UTF-16", utf16],
    ["big-endian UTF-16", Buffer.from(utf16).swap16()],
    ["Windows-1252", Buffer.from(clean, "latin1")],
    ["CRLF and a raw line break", clean.replace("\\n", "\n").replaceAll("\n", "\r\n")],
    ["comments and trailing commas", `// mine\n${clean.replace('"Max": 9', '"Max": 9, /* more? */')}`],
    ["upper case", clean.replace(/"[A-Za-z]+"/g, (name) => name.toUpperCase())],
    ["a repeated key", clean.replace('"Max": 9', '"Max": 1, "Max": 9')],
  ])("%s gives the clean file's values", async (_, source) => {
    const { values } = await loaded(clean);
    expect(values["Resupply.Cost"]).toBeGreaterThan(1);
    expect((await loaded(source)).values).toEqual(values);
  });
});

describe("limits", () => {
  const nested = (depth: number) =>
    `{"MaxPlayers":${'{"Mutate":"Abs","Value":'.repeat(depth - 1)}-4${"}".repeat(depth)}`;
  const chain = (length: number, Type: string, first: unknown, next: (last: object) => unknown) => ({
    Vars: Object.fromEntries(
      Array.from({ length }, (_, i) => [
        `v${i}`,
        { Type, Value: i === length - 1 ? first : next({ Var: `v${i + 1}` }) },
      ]),
    ),
  });

  test("depth 200 and 8 MB pass, and one more does not", async () => {
    expect((await loaded(nested(200))).values).toEqual({ MaxPlayers: 4 });
    expect(await loaded(nested(201))).toMatchObject({ ok: false, reason: "nested-too-deep" });
    expect(briefly("{}".padEnd(2 ** 23))).toEqual([]);
    expect(briefly("{}".padEnd(2 ** 23 + 1))).toEqual(["error file-too-large"]);
  });

  test("a long chain of variables is no deep recursion", async () => {
    const { values } = await loaded(
      JSON.stringify(chain(10_000, "Float", m("DwarfCount"), (A) => m("Add", { A, B: 1 }))),
    );
    expect(values["Vars.v0"]).toBe(10_000);
  });

  test("text that doubles at each variable is refused", () => {
    expect(briefly(chain(60, "String", "ab", (last) => m("Join", { Values: [last, last] })))).toEqual([
      "error rules-too-complex",
    ]);
    expect(briefly(chain(60, "Strings", ["a"], (last) => [last, last]))).toEqual(["error rules-too-complex"]);
    expect(briefly(chain(400, "Strings", ["a"], (last) => [last, []]))).toEqual(["error rules-too-complex"]);
  });

  test("a flood of problems is cut short", () => {
    const found = checkRules(JSON.stringify(cost(Array(5000).fill(m("Nope")))), deepRockGalactic);
    expect([found.length, found.at(-1)!.code]).toEqual([1001, "too-many-problems"]);
  });
});

test("the shipped JSON Schema takes sound files and refuses slips", () => {
  const schema = JSON.parse(
    readFileSync(new URL("../../../docs/rules.schema.json", import.meta.url), "utf8"),
  );
  const accepts = new Ajv({ strict: false, inlineRefs: false, code: { optimize: false } }).compile(schema);
  expect(accepts(new Generator(seededRandom(1)).file(2000, 3).json), JSON.stringify(accepts.errors)).toBe(
    true,
  );
  expect(accepts(cost(m("iffloat")))).toBe(true);
  for (const slip of ["20", m("Ad"), m("DuringMission"), m("If", { Condition: 1 })])
    expect(accepts(cost(slip))).toBe(false);
});
