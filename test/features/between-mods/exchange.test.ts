import { describe, expect, test } from "vitest";
import { mod, testHost } from "../../support/mods.js";

const peer = (id: string, script: string, permissions: string[] = []) =>
  mod(id, `import { hooks, mods, storage } from "modyard/mod";\n${script}`, {
    permissions: ["mods", ...permissions],
  });
const eachTick = (id: string, body: string) => peer(id, `hooks.on("tick", () => { ${body} });`);

describe("calls", () => {
  test("mods and the game call by name, with copies, and the callee knows who called", async () => {
    const { host, load, logs } = await testHost();
    await load(
      peer("a", `mods.export("echo", (input, caller) => ({ count: ++input.count, caller }));`),
      peer("b", `const own = { count: 1 }; console.log(JSON.stringify([mods.call("a", "echo", own), own]));`),
    );
    expect(JSON.parse(logs[0])).toEqual([{ ok: true, value: { count: 2, caller: "b" } }, { count: 1 }]);
    expect(host.exchange.call("a", "echo", { count: 5 })).toEqual({ ok: true, value: { count: 6 } });
  });

  test("a callee cannot run up its caller's bill with calls that are refused", async () => {
    const { load, ticks, status } = await testHost();
    await load(
      eachTick("victim", `mods.call("a", "f");`),
      peer("a", `hooks.define("h"); mods.export("f", () => { for (;;) hooks.fire("h"); });`),
      peer("b", `for (let i = 0; i < 250; i++) hooks.on("a:h", () => {});`),
    );
    await ticks(8);
    expect(status("victim").state).toBe("running");
  });

  test.each(['"x".repeat(9e4)', '",".repeat(12e3)', "Array(5e3).fill({})"])(
    "nor with the result %s",
    async (result) => {
      const { load, ticks, status } = await testHost();
      await load(
        eachTick("victim", `mods.call("a", "f");`),
        peer("a", `const big = ${result}; mods.export("f", () => big);`),
      );
      await ticks(8);
      expect(status("victim").state).toBe("running");
    },
  );

  test("an absent mod, a stopped mod and a missing export are answers", async () => {
    const { host, load, logs, status } = await testHost();
    await load(
      peer("a", `mods.export("gone", () => 1)();`),
      peer("b", `mods.export("f", () => 1); throw new Error("broken");`),
      peer(
        "c",
        `console.log([["a", "gone"], ["b", "f"], ["z", "f"]].map((to) => mods.call(...to).reason).join());`,
      ),
    );
    expect(logs).toEqual(["unknown-export,not-running,not-running"]);
    expect(status("c").fault).toBeUndefined();
    expect(host.exchange.call("b", "f")).toMatchObject({ ok: false, reason: "not-running" });
  });

  test("the callee runs with its own permissions, not its caller's", async () => {
    const { load, logs } = await testHost();
    const exporting = `mods.export("save", () => storage.set("k", 1));`;
    const calling = (id: string) => `console.log(mods.call("${id}", "save").reason ?? "saved");`;
    await load(peer("a", exporting, ["storage"]), peer("b", exporting));
    await load(peer("c", calling("a")), peer("d", calling("b"), ["storage"]));
    expect(logs).toEqual(["saved", "not-permitted"]);
  });

  test("a caller that floods, or sends what makes the callee throw, cannot stop it or use its fuel", async () => {
    const { load, ticks, status, logs } = await testHost();
    await load(
      peer(
        "a",
        `mods.export("work", (n) => { for (let i = 0; i < n.length * 2000; i++); });
         hooks.on("tick", () => { for (let i = 0; i < 5000; i++); console.log("alive"); }, { priority: -1 });`,
      ),
      eachTick("b", `mods.call("a", "work"); for (;;) mods.call("a", "work", "x");`),
      eachTick("c", `mods.call("a", "work", "x".repeat(9999));`),
    );
    await ticks(8);
    expect(logs).toHaveLength(8);
    expect([status("a").state, status("b").state, status("c").state]).toEqual([
      "running",
      "stopped",
      "running",
    ]);
  });

  test.each([
    ["loops", "for (;;);", "out-of-fuel"],
    ["recurses", "const f = () => f() + 1; f();", "stack-overflow"],
    ["throws a long message", `throw new Error("x".repeat(20000));`, "script-error"],
    ["answers at length", `return "x".repeat(33000);`, "bad-result"],
    ["answers with all it may", `return Array(2000).fill("\\ue000");`, "ok"],
    ["answers with a function", "return () => 1;", "bad-value"],
  ])("a callee that %s cannot stop its caller", async (_, body, reason) => {
    const { load, ticks, status, logs } = await testHost();
    await load(
      peer("a", `mods.export("f", () => { ${body} });`),
      eachTick("b", `console.log(mods.call("a", "f").reason ?? "ok");`),
    );
    await ticks(6);
    expect(logs).toEqual(Array(6).fill(reason));
    expect(status("b").fault).toBeUndefined();
  });

  test("a callee that loses its instance leaves its caller running", async () => {
    const { load, ticks, status, logs } = await testHost();
    await load(
      peer("a", `mods.export("f", () => new Array(3e8) + "");`),
      eachTick("b", `console.log(mods.call("a", "f").ok);`),
    );
    await ticks(2);
    expect([logs, status("a").state, status("b").fault]).toEqual([["false", "false"], "stopped", undefined]);
  });

  test("a cycle ends at nestedCalls, and stops nobody", async () => {
    const { host, load } = await testHost({ limits: { nestedCalls: 4 } });
    const bounce = (to: string) =>
      `mods.export("f", (n) => { const r = mods.call("${to}", "f", n + 1); return r.ok ? r.value : r.reason + n; });`;
    await load(peer("a", bounce("b")), peer("b", bounce("a")));
    for (let i = 0; i < 8; i++)
      expect(host.exchange.call("a", "f", 1)).toEqual({ ok: true, value: "too-deep4" });
  });

  test("the game's own bad input is the game's error", async () => {
    const { host, load, faults } = await testHost();
    await load(peer("a", `mods.export("f", () => 1);`));
    expect(() => host.exchange.call("a", "f", new Map() as never)).toThrow("a Map is not plain data");
    expect(faults).toEqual([]);
  });

  test("mods list the running mods", async () => {
    const { load, logs } = await testHost();
    await load(
      mod("a", "", { name: "Anvil" }),
      mod("b", "throw 1"),
      peer("c", `console.log(JSON.stringify([mods.list(), mods.get("a").name, !mods.get("b")]));`),
    );
    const listed = [
      { id: "a", version: "1.0.0", name: "Anvil" },
      { id: "c", version: "1.0.0" },
    ];
    expect(JSON.parse(logs[0])).toEqual([listed, "Anvil", true]);
  });
});

describe("shared values", () => {
  const sharer = peer(
    "s",
    `mods.export("set", (values) => values.forEach((value) => mods.share("n", value)));`,
  );

  test("watchers get the latest once a tick, and undefined when the mod goes", async () => {
    const { host, load, logs, ticks } = await testHost();
    const seen: unknown[] = [];
    const stop = host.exchange.watch("s", "n", (value) => seen.push(value));
    await load(
      peer(
        "a",
        `mods.watch("s", "n", (n) => console.log(JSON.stringify(n), JSON.stringify(mods.read("s", "n"))));`,
      ),
      sharer,
    );
    host.exchange.call("s", "set", [1, 2, [3]]);
    (host.exchange.read("s", "n") as number[]).push(4);
    await ticks();
    host.exchange.call("s", "set", [[3]]);
    await ticks();
    expect(seen).toEqual([[3]]);
    stop();
    await host.unload("s");
    await ticks();
    expect([seen.length, logs, host.exchange.read("s", "n")]).toEqual([
      1,
      ["[3] [3]", "undefined undefined"],
      undefined,
    ]);
  });

  test("a watcher that had no fuel left is told in the next tick, and is not stopped", async () => {
    const { host, load, logs, ticks, status } = await testHost();
    const script = `for (let i = 0; i < 9; i++) mods.watch("s", "n", () => { for (;;); }); mods.watch("s", "n", (n) => console.log(n));`;
    await load(peer("a", script), sharer);
    host.exchange.call("s", "set", [7]);
    await ticks();
    expect(logs).toEqual([]);
    await ticks();
    expect([logs, status("a").state, status("s").fault]).toEqual([["7"], "running", undefined]);
  });

  test("mods that answer each other's changes take one step a tick", async () => {
    const { host, load, ticks } = await testHost();
    const follow = (id: string) => `mods.watch("${id}", "n", (n) => mods.share("n", n + 1));`;
    await load(peer("a", follow("b")), peer("b", `${follow("a")} mods.share("n", 0);`));
    await ticks(4);
    expect([host.exchange.read("a", "n"), host.exchange.read("b", "n")]).toEqual([3, 4]);
  });

  test("past a limit nothing changes, and withdrawing makes room", async () => {
    const { load, logs } = await testHost({
      limits: { exchangeChars: 10, sharedValuesPerMod: 2, sharedCharsPerMod: 15 },
    });
    const steps = `[["a", 1e9], ["a", "x".repeat(9)], ["b", 1e6], ["b", 1], ["c", 1], ["b", undefined], ["c", 1]]`;
    await load(
      peer(
        "a",
        `for (const step of ${steps}) try { mods.share(...step); console.log("ok"); } catch (e) { console.log(e.code); } console.log(mods.read("a", "a"));`,
      ),
    );
    expect(logs).toEqual(["ok", "bad-value", "over-quota", "ok", "over-quota", "ok", "ok", "1000000000"]);
  });
});
