import { defineCapability, defineFunction, type ModStatus } from "modyard";
import { describe, expect, test } from "vitest";
import { expectCollected } from "../../support/garbage.js";
import { watchMemories } from "../../support/memories.js";
import { mod, testHost } from "../../support/mods.js";

const needs = (...ids: string[]) => ({ dependencies: Object.fromEntries(ids.map((id) => [id, "^1.0.0"])) });
const summary = (states: ModStatus[]) =>
  states.map(({ id, state, fault }) => `${id} ${fault?.code ?? state}`);
const talker = (id: string, manifest = {}, more = "") =>
  mod(
    id,
    `import { hooks } from "modyard/mod"; for (const name of ["init", "tick", "unload"]) hooks.on(name, () => console.log("${id}", name)); ${more}`,
    manifest,
  );

describe("load order", () => {
  test("is dependencies, then the game's order, then id, whatever order the mods come in", async () => {
    const mods = [
      mod("a", "", needs("z")),
      mod("b"),
      mod("c", "", { optionalDependencies: { d: "*", absent: "*" } }),
      mod("d"),
      mod("y"),
      mod("z"),
    ];
    for (const sources of [mods, [...mods].reverse()]) {
      const { host } = await testHost();
      expect((await host.load(sources, { order: ["a", "y"] })).map(({ id }) => id).join("")).toBe("ybdcza");
    }
  });

  test("lets an optional dependency give way rather than close a cycle", async () => {
    const { load } = await testHost();
    expect(
      summary(await load(mod("a", "", { optionalDependencies: ["b"] }), mod("b", "", needs("a")))),
    ).toEqual(["a running", "b running"]);
  });
});

test("a problem refuses only the mods concerned, and says why", async () => {
  const { host, load } = await testHost();
  const states = await load(
    mod("fine"),
    mod("ring1", "", needs("ring2")),
    mod("ring2", "", needs("ring1")),
    mod("behind", "", needs("ring1")),
    mod("lonely", "", needs("constructor")),
    mod("picky", "", { dependencies: { fine: "^2" } }),
    mod("twin"),
    mod("twin"),
    mod("foe", "", { conflicts: ["fine"] }),
    mod("old-foe", "", { conflicts: { fine: "<1" } }),
    mod("arena1", "", { group: "Arena" }),
    mod("arena2", "", { group: "arena" }),
  );
  const reasons = states
    .map(({ id, state, fault }) => `${id}: ${state === "refused" ? fault!.message : state}`)
    .sort();
  expect(reasons).toEqual([
    "arena1: running",
    'arena2: Only one mod of the group "arena" may run, and "arena1" loaded first.',
    'behind: It needs "ring1" ^1.0.0, which is not running.',
    "fine: running",
    'foe: It conflicts with "fine", which loaded first.',
    'lonely: It needs "constructor" ^1.0.0, which is not installed.',
    "old-foe: running",
    'picky: It needs "fine" ^2, but version 1.0.0 is loaded.',
    "ring1: It depends on itself: ring1 → ring2 → ring1.",
    "ring2: It depends on itself: ring2 → ring1 → ring2.",
    'twin: Two mods have the id "twin". Remove one.',
    'twin: Two mods have the id "twin". Remove one.',
  ]);
  expect(summary(await load(mod("fine")))).toEqual(["fine duplicate-id"]);
  expect(summary(host.mods().filter(({ id }) => id === "fine"))).toEqual(["fine running"]);
});

describe("while running", () => {
  test("unloading a mod stops those that need it first, each with its unload hook", async () => {
    const { host, load, logs, ticks } = await testHost();
    await load(talker("base"), talker("mid", needs("base")), talker("top", needs("mid")));
    await host.unload("base");
    await ticks();
    expect(logs).toEqual(["base init", "mid init", "top init", "top unload", "mid unload", "base unload"]);
    expect(summary(host.mods())).toEqual(["mid dependency-stopped", "top dependency-stopped"]);
  });

  test("a mod whose dependency fails is stopped, and comes back when that is reloaded", async () => {
    const { host, load, ticks } = await testHost();
    await load(
      talker("base", {}, 'hooks.on("tick", () => new ArrayBuffer(1e9))'),
      talker("top", needs("base")),
    );
    await ticks();
    expect(summary(host.mods())).toEqual(["base out-of-memory", "top dependency-stopped"]);
    expect(await host.reload("base", talker("base"))).toEqual({ ok: true });
    expect(summary(host.mods())).toEqual(["base running", "top running"]);
  });

  test("a mod that lacks a dependency starts when that is loaded, or is told of its version", async () => {
    const { host, load, status } = await testHost();
    await load(mod("app", "", needs("lib")));
    await load(mod("lib"));
    expect(summary(host.mods())).toEqual(["app running", "lib running"]);
    await host.reload("lib", mod("lib", "", { version: "2.0.0" }));
    expect(status("app").fault?.message).toMatch(/but version 2\.0\.0 is loaded/);
  });

  test("a mod is not reloaded past a dependency that fails meanwhile", async () => {
    const { host, load } = await testHost();
    await load(mod("lib", "setTimeout(() => new ArrayBuffer(1e9));"), mod("app", "", needs("lib")));
    const reloading = host.reload("app");
    await Promise.resolve();
    host.tick(50);
    expect(await reloading).toMatchObject({ ok: false, reason: "missing-dependency" });
    expect(host.mods().map(({ state }) => state)).toEqual(["stopped", "stopped"]);
  });

  test("a reload keeps the mod's place in the chain", async () => {
    const { host, load, logs, ticks } = await testHost();
    await load(talker("a"), talker("b"));
    await host.reload("a");
    await ticks();
    expect(logs.slice(2)).toEqual(["a unload", "a init", "a tick", "b tick"]);
  });

  test.each([
    ["does not parse", mod("a", "let let;"), "syntax-error", []],
    ["has another id", mod("b"), "bad-manifest", []],
    ["throws as it starts", mod("a", "null.x"), "script-error", ["a unload", "a init"]],
  ])("a new version that %s leaves the old one running", async (_what, source, reason, between) => {
    const { host, load, logs, ticks } = await testHost();
    await load(talker("a"));
    expect(await host.reload("a", source)).toMatchObject({ ok: false, reason });
    await ticks();
    expect(logs).toEqual(["a init", ...between, "a tick"]);
  });

  test("a mod that fails now and then runs on; one that keeps failing is stopped", async () => {
    const { host, load, ticks } = await testHost();
    const failing = (id: string, every: number) =>
      mod(
        id,
        `import { hooks } from "modyard/mod"; hooks.on("tick", ({ tick }) => { if (tick % ${every} === 0) throw 1; });`,
      );
    await load(failing("often", 10), failing("seldom", 100));
    await ticks(1000);
    expect(host.mods().map(({ state }) => state)).toEqual(["stopped", "running"]);
  });

  test("restarts wait twice as long each time, and end", async () => {
    const { load, ticks, logs, status } = await testHost({ restarts: 2 });
    await load(mod("a", "console.log(Date.now()); setTimeout(() => new ArrayBuffer(1e9));"));
    await ticks(200);
    expect(logs).toEqual(["0", "1050", "3100"]);
    expect(status("a").state).toBe("stopped");
  });

  test("the profile tells each mod's calls and fuel by hook", async () => {
    const { host, load, ticks, status } = await testHost({ profile: true });
    await load(talker("a"));
    await ticks(3);
    expect(host.profile().find(({ name }) => name === "tick")).toMatchObject({ mod: "a", calls: 3 });
    expect(host.profile().reduce((sum, { fuel }) => sum + fuel, 0)).toBe(status("a").fuel);
  });
});

test("1,000 cycles of loading and unloading leave no registration and no instance behind", async () => {
  const memories = watchMemories();
  let registered = 0;
  const add = defineFunction({
    description: "",
    args: [],
    registers: { what: "things", max: 1 },
    handler: () => (registered++, () => registered--),
  });
  const { host, load, logs, ticks } = await testHost({
    capabilities: [
      defineCapability({ name: "things", description: "", permission: false, functions: { add } }),
    ],
  });
  const source = mod(
    "a",
    'import { hooks, things } from "modyard/mod"; things.add(); hooks.define("own"); hooks.on("tick", console.log); setInterval(console.log);',
  );
  for (let cycle = 0; cycle < 1000; cycle++) {
    expect((await load(source))[0].state).toBe("running");
    await host.unload("a");
  }
  await ticks();
  expect([registered, logs, host.mods()]).toEqual([0, [], []]);
  expect(memories.length).toBeGreaterThanOrEqual(1000);
  await expectCollected(memories);
}, 180_000);

test("a closed host says so", async () => {
  const { host, load } = await testHost();
  await host.close();
  expect(() => host.tick(1)).toThrow(/closed/);
  await expect(load(mod("a"))).rejects.toMatchObject({ code: "closed" });
});
