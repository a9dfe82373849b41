import { expect, test } from "vitest";
import { mod, testHost } from "../../support/mods.js";
import { MISBEHAVING_MODULES } from "./misbehaving.js";
import { withModules } from "./with-modules.js";

const TICKS = 9;
const neighbour = mod(
  "neighbour",
  `import { hooks } from "modyard/mod"; hooks.on("tick", ({ tick }) => console.log(tick));`,
);

test.each(MISBEHAVING_MODULES)(
  "$name is named and stopped, and costs a neighbour no tick",
  async ({ files, fault }) => {
    const { host, load, logs, status, ticks } = await testHost();
    const [loaded] = await load(mod("bad", files(), { permissions: ["storage"] }), neighbour);
    expect(loaded.fault).toBeUndefined();
    const { tickFuel, bankFuel, callFuel } = host.limits;
    for (let tick = 0; tick < TICKS; tick++) {
      const before = status("bad").fuel;
      await ticks();
      expect(status("bad").fuel - before).toBeLessThan(tickFuel + bankFuel + callFuel);
    }
    const { state, fault: last } = status("bad");
    expect([state, `${last?.code} ${last?.message}`]).toEqual(["stopped", expect.stringMatching(fault)]);
    expect(logs).toEqual(Array.from({ length: TICKS }, (_, i) => `${i + 1}`));
  },
);

test("no address or offset reaches the meter, the engine's heap or another memory", async () => {
  const m = `(memory (export "memory") 1)
    (func (export "poke") (param i32) (i64.store (local.get 0) (i64.const -1)))
    (func (export "wrap") (param i32) (i64.store offset=4294967295 (local.get 0) (i64.const -1)))
    (func (export "fill") (param i32) (memory.fill (local.get 0) (i32.const 1) (i32.const 64)))`;
  const { logs } = await withModules(
    { m },
    `for (const { poke, wrap, fill } of [make(m), make(m), make(m)]) {
      let trapped = 0;
      for (const at of [65529, 65600, -1, -8, 16 - 2 ** 25, 2 ** 31, -(2 ** 20)])
        for (const write of [poke, wrap, fill]) try { write(at); } catch (error) { trapped += error instanceof WebAssembly.RuntimeError; }
      console.log(trapped);
    }`,
  );
  expect(logs).toEqual(["21", "21", "21"]);
});

test("compiling has a quota", async () => {
  const { logs } = await withModules({ m: "" }, "attempt(() => { for (;;) make(m); });", {
    limits: { wasmModules: 3 },
  });
  expect(logs).toEqual([expect.stringMatching(/^CompileError.*\(wasmModules\)/)]);
});

test("an endless loop costs one call, and leaves the module and the mod alive", async () => {
  const { logs, ticks, status } = await withModules(
    { m: '(func (export "spin") (param i32) (loop (br_if 0 (local.get 0))))' },
    'const { spin } = make(m); hooks.on("tick", ({ tick }) => {\nspin(tick === 1); console.log(tick); });',
  );
  await ticks(2);
  expect([logs, status("a")]).toMatchObject([
    ["2"],
    { state: "running", fault: { code: "out-of-fuel", line: 3 } },
  ]);
});
