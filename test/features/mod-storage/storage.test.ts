import { memoryStore } from "modyard";
import { describe, expect, test } from "vitest";
import { mod, testHost } from "../../support/mods.js";

const PRELUDE = `
  import { hooks, storage } from "modyard/mod";
  const show = (...values) => console.log(JSON.stringify(values));
  const all = () => Object.fromEntries(storage.keys().map((key) => [key, storage.get(key)]));
  const codeOf = (call) => { try { call(); return "ok"; } catch (error) { return error.code; } };
`;

const storing = (script, id = "a") => mod(id, PRELUDE + script, { permissions: ["storage"] });

/** Starts a host on the store, runs the mods and closes it. Gives the last thing shown, and what went wrong. */
async function session(store, sources, limits = {}) {
  const { host, load, logs, faults, warnings } = await testHost({ store, limits });
  await load(...[sources].flat());
  await host.close();
  return { shown: logs.length > 0 && JSON.parse(logs.at(-1)), faults, warnings };
}

const shown = async (store, script, limits) => (await session(store, storing(script), limits)).shown;

test("a value outlasts a reload, an unload and a restart", async () => {
  const store = memoryStore();
  const counter = storing(`storage.set("n", (storage.get("n") ?? 0) + 1); show(storage.get("n"));`);
  const { host, load } = await testHost({ store });
  await load(counter);
  await host.reload("a");
  await host.unload("a");
  await load(counter);
  await host.close();
  expect((await session(store, counter)).shown).toEqual([4]);
});

test("what the unload hook stores is saved", async () => {
  const store = memoryStore();
  await shown(store, `hooks.on("unload", () => storage.set("last", "words"));`);
  expect(await shown(store, `show(all())`)).toEqual([{ last: "words" }]);
});

test("no mod sees another's data, whatever their ids and keys", async () => {
  const store = memoryStore();
  await shown(store, `for (const key of ["k", ".b/k", "/k", "../A/k"]) storage.set(key, 1);`);
  for (const id of ["A", "a.b", "versions"]) {
    expect((await session(store, storing(`show(all(), storage.clear())`, id))).shown).toEqual([{}, 0]);
  }
  expect(await shown(store, `show(storage.keys().length)`)).toEqual([4]);
});

test("it needs its permission", async () => {
  const { faults } = await session(memoryStore(), mod("a", `${PRELUDE} storage.get("k");`));
  expect(faults).toMatchObject([{ code: "not-permitted" }]);
});

test("odd keys and values come back exactly after a restart", async () => {
  const store = memoryStore();
  const odd = String.raw`
    const values = [undefined, null, NaN, -0, -Infinity, "", "~NaN", "a\0b", "\ud800", "\ue000u"];
    const keys = ["__proto__", "constructor", "", "\0", "\udc00", "é", "x".repeat(320)];`;
  await shown(
    store,
    `${odd} for (const key of keys) storage.set(key, values);
    storage.set("nothing", undefined);
    storage.set("object", JSON.parse('{"__proto__": {"admin": true}}'));`,
  );
  const seen = await shown(
    store,
    `${odd} const object = storage.get("object");
    show(
      keys.filter((key) => values.every((value, index) => Object.is(storage.get(key)[index], value))).length,
      [storage.has("nothing"), storage.get("nothing") === undefined, storage.has("toString")],
      [Object.keys(object), "admin" in object],
    );`,
  );
  expect(seen).toEqual([7, [true, true, false], [["__proto__"], false]]);
  expect({}.admin).toBeUndefined();
});

test("values are copies, both ways", async () => {
  const script = `const list = [1]; storage.set("k", list); list.push(2); storage.get("k").push(3); show(all());`;
  expect(await shown(memoryStore(), script)).toEqual([{ k: [1] }]);
});

test("keys, delete and clear", async () => {
  const seen = await shown(
    memoryStore(),
    `for (const key of ["p:b", "q", "p:a", "r"]) storage.set(key, 1);
    show(storage.keys(), storage.keys("p:"), storage.delete("q"), storage.delete("q"), storage.clear("p:"), all());`,
  );
  expect(seen).toEqual([["p:a", "p:b", "q", "r"], ["p:a", "p:b"], true, false, 2, { r: 1 }]);
});

test("what cannot be stored is refused, and the old value stays", async () => {
  const seen = await shown(
    memoryStore(),
    `storage.set("k", "old");
    const loop = {}; loop.loop = loop;
    const calls = [[5, 1], ["k".repeat(321), 1], ["k", { call() {} }], ["k", loop], ["k", new Map()]];
    show(calls.map((args) => codeOf(() => storage.set(...args))), all());`,
  );
  expect(seen).toEqual([
    ["bad-argument", "bad-argument", "bad-argument", "bad-value", "bad-value"],
    { k: "old" },
  ]);
});

describe("the quota", () => {
  test("holds to the character and the key, and is freed by deleting", async () => {
    const seen = await shown(
      memoryStore(),
      `const set = (key, length) => codeOf(() => storage.set(key, "x".repeat(length)));
      show(set("a", 18), set("a", 17), set("b", 0), set("a", 0), set("b", 0), set("c", 0), storage.delete("a"),
        set("c", 0), storage.usage());`,
      { storageCharsPerMod: 20, storageKeysPerMod: 2 },
    );
    const usage = { keys: 2, maxKeys: 2, chars: 6, maxChars: 20 };
    expect(seen).toEqual(["over-quota", "ok", "over-quota", "ok", "ok", "over-quota", true, "ok", usage]);
  });

  test("counts what was stored before, which can shrink but not grow once the quota is lowered", async () => {
    const store = memoryStore();
    await shown(store, `storage.set("k", "x".repeat(100));`);
    const script = `show([101, 50].map((length) => codeOf(() => storage.set("k", "x".repeat(length)))));`;
    expect(await shown(store, script, { storageCharsPerMod: 20 })).toEqual([["over-quota", "ok"]]);
  });

  test("a mod that lists a full storage for ever runs out of fuel", async () => {
    const { load, ticks, faults, logs } = await testHost();
    await load(
      storing(`for (let i = 0; i < 10000; i++) storage.set("k" + i, i);
        let calls = 0;
        hooks.on("tick", () => { while (true) { storage.keys("none"); console.log(++calls); } });`),
    );
    await ticks();
    expect(faults).toMatchObject([{ code: "out-of-fuel" }]);
    expect(logs.length).toBeLessThan(30);
  });
});

describe("migrate", () => {
  const CENTS = `storage.migrate(1, () => storage.set("gold", storage.get("gold") * 100));`;
  const RENAME = `storage.migrate(3, (from) => { storage.set("cents", [storage.get("gold"), from]); storage.delete("gold"); });`;

  async function storeWithGold() {
    const store = memoryStore();
    await shown(store, `storage.set("gold", 5);`);
    return store;
  }

  test("runs each version once, across restarts", async () => {
    const store = await storeWithGold();
    expect(await shown(store, `${CENTS} show(all())`)).toEqual([{ gold: 500 }]);
    expect(await shown(store, `${CENTS} show(all())`)).toEqual([{ gold: 500 }]);
    expect(await shown(store, `${CENTS} ${RENAME} show(all())`)).toEqual([{ cents: [500, 1] }]);
    const again = await session(store, storing(`${CENTS} show(storage.migrate(3, storage.clear), all())`));
    expect(again).toEqual({ shown: [false, { cents: [500, 1] }], faults: [], warnings: [] });
  });

  test.each([
    ["throws", `() => { spoil(); throw new Error("oops"); }`, "script-error"],
    ["loops", `() => { spoil(); while (true); }`, "out-of-fuel"],
    [
      "fills its memory",
      `() => { spoil(); for (const kept = []; ; ) kept.push(new Uint8Array(1 << 24)); }`,
      "out-of-memory",
    ],
    ["is asynchronous", `async () => spoil()`, "bad-result"],
    ["starts another", `() => { spoil(); storage.migrate(2, () => {}); }`, "bad-argument"],
  ])("a step that %s stops the mod, changes nothing and runs again next time", async (_, step, code) => {
    const store = await storeWithGold();
    const script = `const spoil = () => { storage.clear(); storage.set("half", 1); };
      try { storage.migrate(1, ${step}); } catch {}
      storage.set("after", 1);`;
    const { faults } = await session(store, storing(script), { loadFuel: 5_000_000 });
    expect(faults).toMatchObject([{ code }]);
    expect(await shown(store, `${CENTS} show(all())`)).toEqual([{ gold: 500 }]);
  });

  test.each([
    ["its script", `throw new Error("oops");`],
    ["its init hook", `hooks.on("init", () => { throw new Error("oops"); });`],
  ])(
    "the old version gets its data back when an update migrates and then fails in %s",
    async (_, failure) => {
      const { host, load, logs, warnings } = await testHost({ store: await storeWithGold() });
      await load(storing(`show(all())`));
      expect(await host.reload("a", storing(CENTS + RENAME + failure))).toMatchObject({ ok: false });
      await host.reload("a", storing(`${CENTS} show(all())`));
      await host.reload("a");
      expect(logs).toEqual(['[{"gold":5}]', '[{"gold":5}]', '[{"gold":500}]', '[{"gold":500}]']);
      expect(warnings).toEqual([]);
    },
  );

  test("versions out of order are an error, and a downgrade is a warning", async () => {
    const store = await storeWithGold();
    expect((await session(store, storing(RENAME + CENTS))).faults).toMatchObject([{ code: "bad-argument" }]);
    expect((await session(store, storing(CENTS))).warnings).toMatchObject([
      { code: "store-newer", mod: "a" },
    ]);
  });
});
