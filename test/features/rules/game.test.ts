import { addRules, createRuleBatch, createRules, deepRockGalactic, defineVocabulary } from "modyard";
import { describe, expect, onTestFinished, test } from "vitest";
import { seededRandom } from "../../bench/random.js";
import { mod, testHost } from "../../support/mods.js";
import { Generator } from "./generate.js";
import { m } from "./play.js";

const farm = defineVocabulary({
  facts: {
    Farmers: { type: "number", default: 1 },
    Storm: { type: "event" },
    Season: { type: "choice", options: ["Spring", "Winter"], default: "Spring" },
    Herd: { type: "table" },
  },
  mutators: { BySeason: { kind: "select", fact: "Season" } },
  players: "Farmers",
  outputs: {
    Growth: { fields: { Rate: { type: "number", default: 1, min: 0, max: 10 }, Label: "string" } },
    Pests: { type: "pool", default: ["crow", "mole"] },
    Raids: "waves",
    Messages: "messages",
  },
});

const rate = (Rate: unknown) => JSON.stringify({ Growth: { Rate } }, null, 1);
const ruleMod = (id: string, rules: string, script?: string) =>
  mod(
    id,
    { "rules.json": rules, ...(script && { "main.js": script }) },
    { rules: ["rules.json"], permissions: ["rules"] },
  );

async function farmRules(options = {}) {
  const rules = await createRules(farm, options);
  onTestFinished(() => rules.close());
  return rules;
}

describe("a game's own vocabulary", () => {
  test("facts of each type reach rules, and outputs keep their bounds and defaults", async () => {
    const rules = await farmRules();
    expect([rules.get("Growth", "Rate"), rules.get("Growth", "Label")]).toEqual([1, undefined]);
    const Rate = [
      m("BySeason", { Default: 0.1, Winter: m("Herd", { Name: "cow" }) }),
      m("Pow", { A: -1, B: 0.5 }),
    ];
    expect(rules.load("base", JSON.stringify({ Growth: { Rate, Label: m("Season") } }))).toEqual({
      ok: true,
      diagnostics: [],
    });
    const handle = rules.output("growth", "rate");
    expect([rules.get("Growth", "Rate"), handle.value]).toEqual([0.1, Math.fround(0.1)]);
    rules.set({ Season: "Winter", Herd: { cow: 50 } });
    rules.step();
    expect([handle.value, rules.get("Growth", "Label")]).toEqual([10, "Winter"]);
    rules.fact("Farmers").set(2);
    rules.step();
    expect(handle.value).toBe(10);
    rules.unload("base");
    expect(handle.value).toBe(1);
  });

  test("misuse is named", async () => {
    const rules = await farmRules();
    expect(() => rules.set({ Farmer: 1 } as never)).toThrow(/Did you mean "Farmers"/);
    expect(() => rules.set({ Season: "Fall" } as never)).toThrow(/no option "Fall"/);
    expect(() => rules.fact("Farmers").set("2" as never)).toThrow(/takes a number/);
    await expect(createRules({ facts: { Add: { type: "number" } } })).rejects.toMatchObject({
      code: "bad-vocabulary",
    });
    await expect(createRules({ outputs: { A: { B: "number" } } } as never)).rejects.toThrow(
      /The output A needs a "type"/,
    );
    await expect(createRules({ mutators: { X: { kind: "select", fact: "Y" } } })).rejects.toThrow(
      /no fact "Y"/,
    );
    await expect(createRules(farm, { stepSeconds: 0 })).rejects.toMatchObject({ code: "bad-option" });
  });

  test("the game is told only what changed", async () => {
    const rules = await farmRules();
    const changes: unknown[] = [];
    rules.watch("change", ({ time, outputs }) => changes.push([time, ...outputs.map(({ value }) => value)]));
    rules.load(
      "base",
      JSON.stringify({
        Growth: {
          Label: "wheat",
          Rate: m("If", { Condition: m("Storm", { StartingAt: 1 }), Then: 0, Else: 2 }),
        },
      }),
    );
    rules.advance(2);
    rules.set({ Storm: true });
    rules.advance(5);
    rules.unload("base");
    expect(changes).toEqual([
      [0, "wheat", 2],
      [4, 0],
      [7, undefined, 1],
    ]);
  });

  test("steps are fixed whatever the frame rate, and loading a file takes none", async () => {
    for (const frames of [1, 7, 60]) {
      const rules = await farmRules();
      rules.load("base", rate(m("Accumulate", { Value: 1 })));
      for (let i = 0; i < 5 * frames; i++) rules.advance(1 / frames);
      expect([rules.time, rules.get("Growth", "Rate")]).toEqual([5, 5]);
      rules.reset();
      rules.step();
      expect([rules.time, rules.get("Growth", "Rate")]).toEqual([0, 0]);
    }
  });

  test("a file that does not parse leaves the old one in force, and a new one knows an event's age", async () => {
    const rules = await farmRules();
    rules.load("base", rate(3));
    rules.set({ Storm: true });
    rules.advance(9);
    expect(rules.load("base", "{\n oops")).toMatchObject({
      ok: false,
      reason: "bad-json",
      diagnostics: [{ line: 2 }],
    });
    expect(rules.get("Growth", "Rate")).toBe(3);
    rules.load("base", rate(m("If", { Condition: m("Storm", { StartingAt: 10 }), Then: 5, Else: 0 })));
    expect(rules.get("Growth", "Rate")).toBe(5);
  });

  test("handles survive the core's memory growing", async () => {
    const rules = await farmRules();
    rules.load("base", rate(m("Farmers")));
    const [farmers, output] = [rules.fact("Farmers"), rules.output("Growth", "Rate")];
    const batch = await createRuleBatch(rate(m("Farmers")), farm, { worlds: 2 ** 20 });
    batch.set({ Farmers: 3 });
    batch.step();
    expect(batch.output("Growth", "Rate").read().at(-1)).toBe(3);
    batch.close();
    expect(() => batch.step()).toThrow(/closed/);
    farmers.set(4);
    rules.step();
    expect(output.value).toBe(4);
  });
});

describe("saved state", () => {
  test("a restored game goes on as the saved one does, whether its files load before or after", async () => {
    const generator = new Generator(seededRandom(8));
    const source = JSON.stringify(generator.file(900, 3).json);
    const [first, ...copies] = await Promise.all(
      [7, 0, 0].map((seed) => createRules(deepRockGalactic, { seed })),
    );
    const finite = (rules: typeof first) => JSON.stringify(rules.outputs());
    first.load("a", source);
    for (let i = 0; i < 20; i++) {
      first.set(generator.facts(0.3));
      first.step();
    }
    const state = JSON.parse(JSON.stringify(first.save()));
    copies[0].load("a", source);
    for (const copy of copies) copy.restore(state);
    copies[1].load("a", source);
    for (let i = 0; i < 30; i++) {
      for (const copy of copies) expect(finite(copy)).toBe(finite(first));
      const facts = generator.facts(0.2);
      for (const rules of [first, ...copies]) {
        rules.set(facts);
        rules.step();
      }
    }
    for (const rules of [first, ...copies]) rules.close();
  });

  test("a state of format 1 opens, and anything else is refused", async () => {
    const rules = await farmRules();
    rules.load("base", rate(m("Accumulate", { Value: 1 })));
    const cells = { "11ri264.total": [1, 1077936128], "11ri264.seen": [1, -1] };
    const state = {
      format: 1 as const,
      stepSeconds: 1,
      seed: 0,
      steps: 4,
      clock: 3,
      facts: { Season: "Winter" },
      files: [[":base", { cells, values: {} }]],
    };
    rules.restore(state);
    rules.step();
    expect([rules.time, rules.get("Growth", "Rate")]).toEqual([4, 4]);
    for (const wrong of [null, { ...state, format: 2 }, { ...state, stepSeconds: 2 }]) {
      expect(() => rules.restore(wrong as never)).toThrow(
        expect.objectContaining({ code: "bad-rule-state" }),
      );
    }
  });
});

describe("mods", () => {
  test("their files lie over the game's in load order, and overrides are reported", async () => {
    const { host, load, warnings } = await testHost();
    const rules = addRules(host, farm);
    await load(
      ruleMod("a", JSON.stringify({ Growth: { Rate: 3 }, Pests: { Add: ["fox"], Remove: ["crow"] } })),
      ruleMod("b", JSON.stringify({ Growth: { Rate: 4 }, Pests: { Add: ["rat"] } }, null, 1)),
    );
    rules.load("base", rate(2));
    expect([rules.get("Growth", "Rate"), rules.get("Pests").members]).toEqual([4, ["mole", "fox", "rat"]]);
    expect(warnings).toMatchObject([
      {
        code: "rule-override",
        mod: "b",
        file: "rules.json",
        line: 3,
        message: expect.stringContaining('"a"'),
      },
    ]);
    expect(rules.overrides().map(({ winner, loser }) => [winner.mod, loser.mod])).toEqual([
      ["a", undefined],
      ["b", "a"],
    ]);
    await host.reload("a", ruleMod("a", rate(5)));
    expect(rules.get("Growth", "Rate")).toBe(4);
    await host.unload("b");
    expect([rules.get("Growth", "Rate"), rules.get("Pests").members]).toEqual([5, ["crow", "mole"]]);
  });

  test("scripts read values, publish facts and hear events, and what they publish goes with them", async () => {
    const { host, load, logs, ticks, faults } = await testHost();
    const rules = addRules(host, farm);
    const Send = m("Published", { Name: "spy.alarm" });
    rules.load(
      "base",
      JSON.stringify({
        Growth: { Rate: m("Published", { Name: "spy.mood", Default: 2 }) },
        Messages: [{ Send, Message: "Run" }],
      }),
    );
    const script = `import { hooks, rules } from "modyard/mod";
      console.log(rules.get(["Growth", "Rate"]));
      rules.publish("mood", 0.7);
      rules.publish("alarm", true);
      hooks.on("rules.message", ({ text }) => console.log(text, rules.get(["Growth", "Rate"]), rules.time()));`;
    await load(mod("spy", script, { permissions: ["rules"] }));
    await ticks(1);
    await host.unload("spy");
    await ticks(20);
    expect([logs, faults, rules.get("Growth", "Rate")]).toEqual([["2", "Run 0.7 0"], [], 2]);
  });

  test("a broken field is the mod's fault at its line, and a broken file stops only that mod", async () => {
    const { host, load, status } = await testHost();
    const rules = addRules(host, farm);
    await load(
      ruleMod("part", '{"Growth": {"Label": "ok",\n"Rate": {"Mutate": "Nope"}}}'),
      ruleMod("whole", '{"Growth":\n\n'),
      mod("none", "", { rules: ["gone.json"] }),
    );
    expect(status("part")).toMatchObject({
      state: "running",
      fault: { code: "unknown-mutator", file: "rules.json", line: 2 },
    });
    expect(status("whole")).toMatchObject({
      state: "stopped",
      fault: { code: "bad-json", file: "rules.json" },
    });
    expect(status("none").state).not.toBe("running");
    expect(rules.outputs()).toEqual([
      { path: ["Growth", "Label"], value: "ok", mod: "part", file: "rules.json" },
    ]);
  });

  test("their rules are limited in size and in events, and charged for", async () => {
    const { host, load, status, ticks } = await testHost({
      limits: {
        modRuleOperations: 2000,
        modRuleValues: 20,
        modRuleEventsPerStep: 3,
        publishedFactsPerMod: 2,
      },
    });
    const rules = addRules(host, farm);
    const sum = (count: number) => rate(m("Add", { Values: Array(count).fill(m("Random")) }));
    let messages = 0;
    rules.watch("message", () => messages++);
    await load(
      ruleMod("large", "{}".padEnd(host.limits.modRuleBytes + 1)),
      ruleMod("complex", sum(2000)),
      ruleMod("busy", sum(200)),
      ruleMod("wide", JSON.stringify({ Own: Array(21).fill(m("Random")) })),
      ruleMod(
        "wordy",
        JSON.stringify({
          Vars: { long: { Type: "Strings", Value: Array(200).fill("a") } },
          Own: Array(15).fill({ list: { Var: "long" } }),
        }),
      ),
      ruleMod("loud", JSON.stringify({ Messages: Array(10).fill({ Send: true }) })),
      ruleMod(
        "greedy",
        "{}",
        'import { rules } from "modyard/mod"; for (const name of "abc") rules.publish(name, 1);',
      ),
    );
    const before = status("busy").fuel;
    await ticks(40);
    expect(
      ["large", "complex", "wide", "wordy", "loud", "greedy"].map((id) => status(id).fault?.code),
    ).toEqual([
      "file-too-large",
      "rules-too-complex",
      "rules-too-complex",
      "rules-too-complex",
      "over-quota",
      "over-quota",
    ]);
    expect(messages).toBe(3);
    expect(status("busy").fuel - before).toBeGreaterThan(500);
  });

  test("after a long pause, steps catch up over several ticks", async () => {
    const { host } = await testHost();
    const rules = addRules(host);
    host.tick(20_000);
    expect(rules.time).toBe(host.limits.ruleStepsPerTick - 1);
    host.tick(0);
    expect(rules.time).toBe(20);
  });
});
