import { defineCapability, defineFunction, defineHook, z } from "modyard";
import { describe, expect, test } from "vitest";
import { mod, testHost } from "../../support/mods.js";

const flat = z.object({ who: z.string(), amount: z.number().min(0), critical: z.boolean() });
/** The same hook twice: flat events take the fast path, and those with a list go as text. */
const PATHS = [
  ["flat", flat, {}],
  ["nested", flat.extend({ tags: z.array(z.string()) }), { tags: ["fire"] }],
] as const;

const handler = (id: string, body: string, options = "{}", hook = "damage") =>
  mod(id, `import { hooks } from "modyard/mod";\nhooks.on("${hook}", ${body}, ${options});`);

describe.each(PATHS)("a modify hook on a %s event", (_name, event, extra) => {
  const damage = defineHook({ name: "damage", kind: "modify", description: "", event });
  const hit = { who: "miner", amount: 10, critical: false, ...extra };

  test("passes the value down the chain by priority, then load order", async () => {
    const { host, load } = await testHost({ hooks: [damage] });
    await load(
      handler("a", "(e) => { e.amount += 1 }"),
      handler("b", "(e) => ({ ...e, amount: e.amount * 2, who: e.who + '!' })"),
      handler("c", "(e) => e.amount *= 10", "{ priority: 5 }"),
    );
    host.on(damage, (e) => void (e.critical = e.amount === 100));
    expect(host.fire(damage, hit)).toEqual({ ...hit, amount: 202, who: "miner!", critical: true });
    expect(hit.amount).toBe(10);
  });

  test("ends where a handler stops it, and observers see the final value", async () => {
    const { host, load, logs } = await testHost({ hooks: [damage] });
    await load(
      mod(
        "a",
        `import { hooks } from "modyard/mod"; hooks.observe("damage", (e) => { console.log(e.amount); e.amount = 0 })`,
      ),
      handler("b", "(e, chain) => { e.amount = 7; chain.stop() }"),
      handler("c", "(e) => { e.amount = 99 }"),
    );
    expect(host.fire(damage, hit).amount).toBe(7);
    expect(logs).toEqual(["7"]);
  });

  test.each([
    ["throws", "(e, chain) => { e.amount = 1; chain.stop(); throw new Error('no') }", "script-error"],
    ["rejects", "async (e) => { e.amount = 1; await 0; throw new Error('no') }", "script-error"],
    ["loops", "(e) => { e.amount = 1; for (;;); }", "out-of-fuel"],
    ["goes out of range", "(e) => { e.amount = -1 }", "bad-result"],
    ["gives NaN", "(e) => { e.amount = NaN }", "bad-result"],
    ["changes a type", "(e) => { e.amount = '3' }", "bad-result"],
    ["deletes a field", "(e) => { delete e.critical }", "bad-result"],
  ])("discards the changes of a handler that %s, and goes on", async (_what, body, code) => {
    const { host, load, faults } = await testHost({ hooks: [damage] });
    await load(handler("bad", body), handler("good", "(e) => { e.amount += 5 }"));
    expect(host.fire(damage, hit)).toEqual({ ...hit, amount: 15 });
    expect(faults).toMatchObject([{ mod: "bad", code, file: "main.js", line: 2 }]);
  });

  test("ignores changes to fields that are not writable, and shows no field that is not declared", async () => {
    const guarded = defineHook({ ...damage, writable: ["amount"] });
    const { host, load, logs } = await testHost({ hooks: [guarded] });
    await load(handler("a", "(e) => { console.log('secret' in e); e.who = 'x'; e.amount = 3; e.more = 1 }"));
    expect(host.fire(guarded, { ...hit, secret: 1 })).toEqual({ ...hit, secret: 1, amount: 3 });
    expect(logs).toEqual(["false"]);
  });

  test("is not disturbed by the mod's memory growing in the middle of it", async () => {
    const { host, load } = await testHost({ hooks: [damage] });
    await load(
      handler(
        "a",
        "(e, chain) => { (globalThis.kept ??= []).push(new ArrayBuffer(2e6)); e.amount += kept.length; chain.stop() }",
      ),
      handler("b", "(e) => { e.amount = 0 }"),
    );
    expect([1, 2, 3, 4].map(() => host.fire(damage, hit).amount)).toEqual([11, 12, 13, 14]);
  });

  test("carries any string, however many there are", async () => {
    const { host, load } = await testHost({ hooks: [damage] });
    await load(handler("a", "(e) => { e.amount = e.who.length }"));
    for (const who of [
      "",
      "\0\uD800é😀",
      "\uE000u",
      "x".repeat(500),
      ...Array.from({ length: 1100 }, (_, i) => `p${i}`),
    ]) {
      expect(host.fire(damage, { ...hit, who })).toEqual({ ...hit, who, amount: who.length });
    }
  });
});

describe("a veto hook", () => {
  const open = defineHook({
    name: "open",
    kind: "veto",
    description: "",
    event: z.object({ door: z.number() }),
  });

  test.each([
    ["() => {}", { ok: true }],
    ["() => true", { ok: true }],
    ["() => false", { ok: false, reason: "vetoed", mod: "a" }],
    ["(e) => 'door ' + e.door + ' is locked'", { ok: false, reason: "door 4 is locked", mod: "a" }],
    ["() => { throw 1 }", { ok: false, reason: "script-error", mod: "a" }],
    ["() => { for (;;); }", { ok: false, reason: "out-of-fuel", mod: "a" }],
    ["async () => true", { ok: false, reason: "bad-result", mod: "a" }],
    ["() => 0", { ok: false, reason: "bad-result", mod: "a" }],
  ])("with the handler %s gives %o", async (body, verdict) => {
    const { host, load, logs } = await testHost({ hooks: [open] });
    await load(
      handler("a", body, "{}", "open"),
      mod("b", `import { hooks } from "modyard/mod"; hooks.observe("open", () => console.log("seen"))`),
    );
    expect(host.fire(open, { door: 4 })).toEqual(verdict);
    expect(logs).toEqual(verdict.ok ? ["seen"] : []);
  });
});

describe("dispatch", () => {
  const ping = defineHook({ name: "ping", kind: "notify", description: "", event: z.object({}) });

  test("skips a handler removed during it, and leaves one added during it for the next", async () => {
    const { host, load, logs } = await testHost({ hooks: [ping] });
    await load(
      mod(
        "a",
        `import { hooks } from "modyard/mod";
        const offFirst = hooks.on("ping", () => { offFirst(); offSecond(); hooks.on("ping", () => console.log("new")); console.log("first"); });
        const offSecond = hooks.on("ping", () => console.log("second"));
        hooks.on("ping", () => console.log("third"));`,
      ),
    );
    host.fire(ping, {});
    host.fire(ping, {});
    expect(logs).toEqual(["first", "third", "third", "new"]);
  });

  test("stops re-entry at the depth limit", async () => {
    const { host, load, logs, faults } = await testHost({ hooks: [ping], limits: { nestedCalls: 3 } });
    const again = defineFunction({ description: "", args: [], handler: () => host.fire(ping, {}) });
    host.offer(defineCapability({ name: "echo", description: "", permission: false, functions: { again } }));
    await load(
      mod(
        "a",
        `import { hooks, echo } from "modyard/mod"; hooks.on("ping", () => { console.log("in"); echo.again() })`,
      ),
    );
    host.fire(ping, {});
    expect(logs).toHaveLength(3);
    expect(faults).toMatchObject([{ code: "too-deep" }]);
  });

  test("refuses an unknown hook with a suggestion, and a guarded one without its permission", async () => {
    const { load } = await testHost({ hooks: [{ ...ping, permission: "sonar" }] });
    const [a, b] = await load(handler("a", "() => {}", "{}", "tik"), handler("b", "() => {}", "{}", "ping"));
    expect(a.fault).toMatchObject({
      code: "unknown-hook",
      message: expect.stringContaining('Did you mean "tick"?'),
    });
    expect(b.fault).toMatchObject({ code: "not-permitted", message: expect.stringContaining('Add "sonar"') });
  });
});

describe("a mod's own hook", () => {
  const owner = mod(
    "shop",
    `import { hooks } from "modyard/mod";
    hooks.define("price", "modify");
    hooks.on("tick", () => console.log(hooks.fire("price", { gold: 10 }).gold));`,
  );

  test("can be joined before it is defined, and its fields keep their types", async () => {
    const { load, ticks, logs, faults } = await testHost();
    await load(
      handler("a", "(e) => { e.gold *= 2 }", "{}", "shop:price"),
      handler("b", "(e) => { e.gold = 'x' }", "{}", "shop:price"),
      owner,
    );
    await ticks();
    expect(logs).toEqual(["20"]);
    expect(faults).toMatchObject([{ mod: "b", code: "bad-result" }]);
  });

  test("cannot be used to get another mod stopped, nor its owner", async () => {
    const { load, ticks, logs, host } = await testHost();
    await load(
      handler("looper", "() => { for (;;); }", "{}", "shop:price"),
      handler("picky", "() => { throw 1 }", "{}", "shop:price"),
      owner,
    );
    await ticks(20);
    expect(logs).toEqual(Array(20).fill("10"));
    expect(host.mods().map(({ state }) => state)).toEqual(["running", "running", "running"]);
  });
});
