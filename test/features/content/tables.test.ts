import { addContent, defineCapability, defineFunction, defineTable, rowRef, z } from "modyard";
import { describe, expect, test } from "vitest";
import { mod, testHost } from "../../support/mods.js";
import { contentGame, contentMod, foeMod, foes, ores } from "./game.js";

const script = (id: string, code: string, manifest?: object) =>
  contentMod(id, { "main.js": `import { content, hooks, settings } from "modyard/mod";\n${code}` }, manifest);

describe("patches", () => {
  test("add, change and remove rows, field by field, and operators compose", async () => {
    const { load, content, rows, faults } = await contentGame();
    await load(
      foeMod("a", {
        bat: { lives: 3, speed: { $multiply: 2 }, tags: ["x", "y"] },
        wasp: { lives: 2, speed: 5 },
        rat: null,
      }),
      foeMod("b", {
        BAT: { Speed: { $multiply: 1.5, $add: 1 }, tags: { $append: "z", $remove: ["x"] }, stats: {} },
      }),
      foeMod("c", { bat: { stats: { armor: { $add: 1 } }, temper: "Very_Angry", drops: "GOLD" } }),
    );
    expect(faults).toEqual([]);
    expect(rows).toStrictEqual({
      bat: { lives: 3, speed: 7, tags: ["y", "z"], stats: { armor: 3 }, temper: "very angry", drops: "gold" },
      wasp: { lives: 2, speed: 5 },
    });
    expect(content.history(foes, "bat").slice(0, 2)).toEqual([
      { mod: "a", path: ["lives"], value: 3 },
      { mod: "a", path: ["speed"], value: 4 },
    ]);
    expect(content.history(foes, "rat")).toEqual([{ mod: "a", path: [], value: null }]);
    expect(content.conflicts()).toEqual([]);
    expect(Object.isFrozen(rows.bat.tags)).toBe(true);
  });

  test.each([
    [{ bat: { speed: 9, livs: 3 } }, "unknown-field", 4, 'livs is not a known field. Did you mean "lives"?'],
    [{ bat: { speed: 9, lives: 0 } }, "invalid-value", 4, "lives must be at least 1, not 0."],
    [{ bat: { speed: { $multipy: 2 } } }, "unknown-field", 4, 'Did you mean "$multiply"?'],
    [{ bat: { name: { $add: 2 } } }, "wrong-type", 3, "name has no value yet"],
    [{ bat: { temper: "clam" } }, "invalid-value", 3, 'Did you mean "calm"?'],
    [{ batt: { speed: 9 } }, "unknown-row", 2, 'has no row "batt". Did you mean "bat"?'],
    [{ batt: null }, "unknown-row", 2, 'Did you mean "bat"?'],
    [{ bat: { speed: 9, drops: "glod" } }, "broken-reference", 4, 'Did you mean "gold"?'],
    [{ bat: { picture: "bat.png" } }, "broken-reference", 3, 'There is no asset "a:bat.png".'],
    [{ bat: { name: "x".repeat(200_000) } }, "over-quota", 2, "rowValues"],
    [{ bat: 3 }, "wrong-type", 2, "not 3"],
    [{ bat: { $when: "setting hrd", speed: 9 } }, "bad-condition", 3, 'no setting "hrd"'],
    ['{\n"bat": {"__proto__": {"x": 1}}', "unknown-field", 2, "__proto__"],
    ['{\n"__proto__": {"lives": 1, "speed": 1}', "invalid-value", 2, "taken by JavaScript"],
  ])("a bad patch is reported at its line, and the rest applies (%#)", async (bad, code, line, message) => {
    const { load, rows, faults, status } = await contentGame();
    await load(
      foeMod("a", typeof bad === "string" ? `${bad}, "rat": {"lives": 7}}` : { ...bad, rat: { lives: 7 } }),
    );
    expect(faults).toMatchObject([
      { code, file: "data/foes.json", line, message: expect.stringContaining(message) },
    ]);
    expect(rows).toStrictEqual({ bat: { lives: 1, speed: 2 }, rat: { lives: 7, speed: 1, drops: "coal" } });
    expect(status("a").state).toBe("running");
  });

  test("multiply a whole number to the whole number that people expect", async () => {
    const { load, rows, faults } = await contentGame();
    await load(
      foeMod("a", { bat: { lives: { $add: 49, $multiply: 1.1 } }, rat: { lives: { $multiply: 1.1 } } }),
    );
    expect([rows.bat.lives, rows.rat.lives]).toEqual([55, 2]);
    expect(faults).toMatchObject([{ message: expect.stringContaining("a whole number, not 2.2") }]);
  });

  test("work on what the schema takes, so that a transform runs once", async () => {
    const row = z.object({
      ms: z.number().transform((seconds) => seconds * 1000),
      note: z.string().nullable(),
    });
    const waits = defineTable({ name: "waits", description: "", row, rows: { a: { ms: 1, note: "x" } } });
    const { load, content } = await contentGame({ tables: [waits, foes, ores] });
    await load(contentMod("a", { "Data/Waits.JSON": { a: { ms: { $add: 1 }, note: null } } }));
    expect(content.rows(waits)).toEqual({ a: { ms: 2000, note: null } });
  });

  test("follow a setting, and the presence of another mod", async () => {
    const { load, host, rows, faults } = await contentGame();
    const patches = [
      { $when: "setting level >= 3", bat: { lives: 5 } },
      { rat: { $when: ["mod z", "not setting calm"], lives: 6 } },
    ];
    await load(
      foeMod("a", patches, {
        settings: { level: { type: "integer", default: 1 }, calm: { type: "boolean" } },
      }),
    );
    const lives = () => [rows.bat.lives, rows.rat.lives];
    expect(lives()).toEqual([1, 2]);
    host.settings.set("a", "level", 3);
    expect(lives()).toEqual([5, 2]);
    await load(mod("z"));
    expect(lives()).toEqual([5, 6]);
    await host.unload("z");
    host.settings.set("a", "level", 2);
    expect([lives(), faults]).toEqual([[1, 2], []]);
  });

  test("still follow the mod that they depend on when that is loaded again", async () => {
    const { load, host, rows, faults } = await contentGame();
    const wasps = foeMod("wasps", { wasp: { lives: 2, speed: 5 } });
    await load(wasps, foeMod("angry", { wasp: { speed: { $multiply: 2 } } }, { dependencies: ["wasps"] }));
    await host.unload("wasps");
    await load(wasps);
    expect(rows.wasp).toEqual({ lives: 2, speed: 10 });
    expect(faults.map(({ code }) => code)).toEqual(["dependency-stopped"]);
  });

  test("past a limit are refused as a whole file", async () => {
    const { load, rows, faults } = await contentGame(
      {},
      { limits: { patchValuesPerMod: 60, dataBytes: 500 } },
    );
    const row = { lives: 1, speed: 1 };
    await load(foeMod("a", { x: row, y: row, z: row }), foeMod("b", `${" ".repeat(500)}{"bat": null}`));
    expect(faults.map(({ code }) => code)).toEqual(["over-quota", "file-too-large"]);
    expect(Object.keys(rows)).toEqual(["bat", "rat"]);
  });
});

describe("references", () => {
  test("that are broken by the thousand stop their mod, since each is tried again on every change", async () => {
    const { load, status, rows } = await contentGame({}, { limits: { brokenReferencesPerMod: 1 } });
    await load(foeMod("a", { bat: { drops: "x" }, rat: { drops: "y" }, imp: { lives: 1, speed: 1 } }));
    expect([status("a").state, rows]).toEqual(["stopped", foes.rows]);
  });

  test("may lead to a later mod's row, and never dangle when that goes", async () => {
    const { load, host, rows, faults } = await contentGame();
    const gems = contentMod("gems", { "data/ores.json": { ruby: { value: 20 } } });
    await load(foeMod("a", { imp: { lives: 1, speed: 1, drops: "ruby" }, bat: { fears: "imp" } }), gems);
    expect([rows.bat.fears, faults]).toEqual(["imp", []]);
    await host.unload("gems");
    expect(rows).toEqual(foes.rows);
    expect(faults.map(({ code }) => code)).toEqual(["broken-reference", "broken-reference"]);
    await load(gems);
    expect(rows.imp.drops).toBe("ruby");
  });

  test("keep a row from being removed until nothing uses it", async () => {
    const { load, content, faults } = await contentGame();
    await load(contentMod("a", { "data/ores.json": { coal: null } }));
    expect(faults).toMatchObject([
      { code: "row-in-use", message: expect.stringContaining('drops of "rat"') },
    ]);
    expect(content.row(ores, "coal")).toEqual({ value: 1 });
    await load(foeMod("b", { rat: null }));
    expect(content.row(ores, "coal")).toBeUndefined();
  });

  test("are checked in the game's own rows, also in lists and as keys", async () => {
    const row = z.object({ cost: z.array(z.record(rowRef(ores).describe("An ore"), z.number())) });
    const tools = defineTable({
      name: "tools",
      description: "",
      row,
      rows: { axe: { cost: [{ cole: 1 }] } },
    });
    await expect(contentGame({ tables: [tools, ores] })).rejects.toThrow(
      'cost[0].cole: "ores" has no row "cole"',
    );
  });
});

test("two mods that set a field differently conflict, unless the later depends on the earlier", async () => {
  const { load, content, host } = await contentGame();
  await load(
    foeMod("a", { bat: { lives: 3, speed: 4, stats: { armor: 1 } }, rat: { lives: 9 } }),
    foeMod("b", { bat: { lives: 5, speed: 4, stats: null }, rat: null }),
  );
  expect(content.conflicts()).toEqual([
    { table: "foes", id: "bat", path: ["lives"], mods: ["a", "b"] },
    { table: "foes", id: "bat", path: ["stats"], mods: ["a", "b"] },
    { table: "foes", id: "rat", path: [], mods: ["a", "b"] },
  ]);
  await host.reload("b", foeMod("b", { bat: { lives: 5 } }, { optionalDependencies: ["a"] }));
  expect(content.conflicts()).toEqual([]);
});

test("a reload tells the game once, of only the rows that came out differently", async () => {
  const { load, host, content, rows } = await contentGame();
  const wasp = { lives: 2, speed: 5 };
  await load(foeMod("a", { wasp, bat: { lives: 3 } }), foeMod("b", { moth: wasp }));
  const heard: unknown[] = [];
  const before = rows.wasp;
  content.watch(foes, (ids) => heard.push([...ids].sort()));
  await host.reload("a", foeMod("a", { imp: wasp, wasp, bat: { lives: 4 } }));
  expect(heard).toEqual([["bat", "imp"]]);
  expect(Object.keys(rows)).toEqual(["bat", "rat", "imp", "wasp", "moth"]);
  expect(rows.wasp).toBe(before);
});

describe("a script", () => {
  test("reads and patches, and a reload shows it what a fresh start would", async () => {
    const { load, host, rows } = await contentGame();
    const double = `for (const [id, { lives }] of Object.entries(content.rows("foes"))) content.patch("foes", { [id]: { lives: lives * 2 } });`;
    await load(
      script("a", double),
      foeMod("b", { bat: { lives: { $add: 10 } }, imp: { lives: 1, speed: 1 } }),
    );
    await host.reload("a");
    expect(Object.values(rows).map(({ lives }) => lives)).toEqual([12, 4, 1]);
  });

  test("takes a patch back, and hears of changes", async () => {
    const { load, rows, logs, ticks } = await contentGame();
    await load(
      script(
        "a",
        `const undo = content.patch("foes", { bat: { lives: 8 } });
        content.watch("foes", () => console.log(content.row("foes", "bat").lives));
        setTimeout(undo, 100);`,
      ),
    );
    await ticks(4);
    expect([logs, rows.bat.lives]).toEqual([["8", "1"], 1]);
  });

  test("that patches without end pays for the merging, and is stopped", async () => {
    const { load, ticks, status, rows } = await contentGame();
    const code = `content.patch("foes", { bat: { tags: Array(4000).fill("x") } });
      hooks.on("tick", () => { for (;;) content.patch("foes", { bat: { lives: 2 } })(); });`;
    await load(script("a", code));
    await ticks(6);
    expect(status("a")).toMatchObject({ state: "stopped", fault: { code: "out-of-fuel" } });
    expect(rows).toEqual(foes.rows);
  });
});

describe("what was there before content", () => {
  const folders = {
    "data/own.json": "not json",
    "assets/x.svg": "<svg onload='x'>",
    "locale/notes.json": "[",
  };

  test("a mod without the permission keeps its folders to itself", async () => {
    const { load, faults, warnings, content } = await contentGame();
    await load(mod("old", folders));
    expect([faults, warnings, content.assets()]).toEqual([[], [], []]);
    await load(mod("new", { "data/foes.json": '{ "bat": null }' }));
    expect(warnings).toMatchObject([{ code: "not-permitted", file: "data/foes.json" }]);
    expect(content.row(foes, "bat")).toBeDefined();
  });

  test("a game keeps its own capability called content", async () => {
    const rows = defineFunction({ description: "", args: [], returns: z.string(), handler: () => "mine" });
    const own = defineCapability({ name: "content", description: "", functions: { rows } });
    const { host, load, logs, faults } = await testHost({ capabilities: [own] });
    const content = addContent(host, { tables: [ores] });
    await load(
      contentMod("old", {
        ...folders,
        "main.js": 'import { content } from "modyard/mod"; console.log(content.rows());',
      }),
      contentMod("new", { "data/ores.json": { coal: null } }, { permissions: ["modyardContent"] }),
    );
    expect([logs, faults, Object.keys(content.rows(ores))]).toEqual([["mine"], [], ["gold"]]);
  });
});
