import { defineHook, type ModSource, z } from "modyard";
import { HOARDER, MISBEHAVING, misbehavingScript } from "../../sandbox/misbehaving.js";
import type { Row } from "../row.js";
import {
  DAMAGE_HANDLER,
  damage,
  damageMod,
  dispatchContest,
  type Hit,
  hostWith,
  randomHits,
  scriptMod,
  UNLIMITED,
} from "../sandbox-work.js";

const SCRIPT = `function work(seed, rounds) {
  const fib = (n) => (n < 2 ? n : fib(n - 1) + fib(n - 2));
  let total = 0;
  for (let round = 0; round < rounds; round++) {
    total += fib(16);
    const units = [];
    for (let i = 0; i < 400; i++) {
      seed = (seed * 48271) % 2147483647;
      units.push({ id: i, name: "unit-" + (seed % 1000), health: seed % 97, at: { x: seed % 64, y: i % 64 } });
    }
    units.sort((a, b) => a.health - b.health || a.id - b.id);
    const byName = new Map();
    for (const unit of units) byName.set(unit.name, (byName.get(unit.name) ?? 0) + unit.at.x * unit.at.y);
    const report = [...byName].map(([name, sum]) => name.toUpperCase() + ":" + sum).join(",");
    total += report.split(",").filter((line) => line.endsWith("0")).length + report.indexOf("UNIT-7");
  }
  return total;
}`;

async function stockContext() {
  const { getQuickJS } = await import("quickjs-emscripten");
  return (await getQuickJS()).newContext();
}

const at = (sorted: number[], share: number) =>
  sorted[Math.min(sorted.length - 1, Math.floor(sorted.length * share))];
const ascending = (values: number[]) => values.sort((a, b) => a - b);

function timed(work: () => void) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** A contest between `SCRIPT` in a mod and a peer that runs it for a seed. */
async function scriptContest(scale: number, peer: (seed: number) => number) {
  const run = defineHook({
    name: "run",
    kind: "modify",
    description: "",
    event: z.object({ value: z.number() }),
  });
  const script = `import { hooks } from "modyard/mod"; ${SCRIPT} hooks.on("run", (e) => { e.value = work(e.value, ${scale}); });`;
  const host = await hostWith([scriptMod("a", script)], { hooks: [run], limits: UNLIMITED });
  const ours = (seed: number) => host.fire(run, { value: seed }).value;
  const repeat = (side: (seed: number) => number) => (count: number) => {
    let sum = 0;
    for (let seed = 1; seed <= count; seed++) sum += side(seed);
    return sum;
  };
  return {
    answers: () => ({ modyard: [1, 2, 3].map(ours), baseline: [1, 2, 3].map(peer) }),
    modyard: repeat(ours),
    baseline: repeat(peer),
    close: () => host.close(),
  };
}

/** The longest tick of each mod, as the median of five runs, the longest first. */
async function stallsOf(mods: { name: string; files(): ModSource }[], atMost: number) {
  const stalls: { name: string; ms: number }[] = [];
  for (const { name, files } of mods) {
    const longest: number[] = [];
    const source = files();
    for (let run = 0; run < 5; run++) {
      const host = await hostWith([]);
      for (const event of ["log", "fault", "warning"] as const) host.watch(event, () => {});
      await host.load([source], { grant: "all" });
      gc!();
      const times: number[] = [];
      while (times.length < 16) times.push((await host.idle(), timed(() => host.tick(50))));
      longest.push(Math.max(...times));
      await host.close();
    }
    stalls.push({ name, ms: at(ascending(longest), 0.5) });
  }
  stalls.sort((a, b) => b.ms - a.ms);
  return [
    ...stalls.slice(0, 4).map(({ name, ms }) => ({ label: name, value: ms, unit: "ms", atMost })),
    { label: "median of all", value: stalls[stalls.length >> 1].ms, unit: "ms" },
  ];
}

export default [
  {
    name: "sandbox.script",
    work: "calls, objects, strings, sorting",
    baseline: "stock quickjs-emscripten",
    target: 0.9,
    scales: true,
    async setUp({ scale }) {
      const vm = await stockContext();
      const work = vm.unwrapResult(vm.evalCode(`"use strict"; ${SCRIPT} (seed) => work(seed, ${scale})`));
      const stock = (seed: number) =>
        vm
          .newNumber(seed)
          .consume((given) =>
            vm
              .unwrapResult(vm.callFunction(work, vm.undefined, given))
              .consume((result) => vm.getNumber(result)),
          );
      return scriptContest(scale, stock);
    },
  },
  {
    name: "script.v8",
    work: "the same script",
    baseline: "the same work in the game's own JavaScript",
    target: 0.01,
    setUp: () => scriptContest(1, new Function(`${SCRIPT} return (seed) => work(seed, 1)`)()),
  },
  {
    name: "hooks.dispatch",
    work: "modify hook on a three-field event",
    baseline: "quickjs-emscripten with handles and dump",
    target: 5,
    async setUp({ random }) {
      const vm = await stockContext();
      const handler = vm.unwrapResult(vm.evalCode(DAMAGE_HANDLER));
      const [target, amount, critical] = ["target", "amount", "critical"].map((key) => vm.newString(key));
      function peer(hit: Hit): Hit {
        const event = vm.newObject();
        vm.newNumber(hit.target).consume((value) => vm.setProp(event, target, value));
        vm.newNumber(hit.amount).consume((value) => vm.setProp(event, amount, value));
        vm.setProp(event, critical, hit.critical ? vm.true : vm.false);
        vm.unwrapResult(vm.callFunction(handler, vm.undefined, event)).dispose();
        return event.consume((handle) => vm.dump(handle));
      }
      return dispatchContest(random, peer, () => handler.dispose());
    },
  },
  {
    name: "hooks.wasmoon",
    work: "the same hook, with the handler in Lua",
    baseline: "wasmoon, with no metering or validation",
    async setUp({ random }) {
      const { LuaFactory } = await import("wasmoon");
      const lua = await new LuaFactory().createEngine();
      const handler = await lua.doString(
        "return function(hit) hit.amount = hit.amount * (hit.critical and 2 or 1) + hit.target end",
      );
      function peer(hit: Hit): Hit {
        const copy = { ...hit };
        handler(copy);
        return copy;
      }
      return dispatchContest(random, peer, () => lua.global.close());
    },
  },
  {
    name: "hooks.isolated-vm",
    work: "the same hook",
    baseline: "isolated-vm, copying, with no timeout or validation",
    async setUp({ random }) {
      const ivm = await import(process.env.MODYARD_ISOLATED_VM ?? "isolated-vm").catch(() => undefined);
      if (!ivm) return { skipped: "isolated-vm must be compiled: see docs/reference/performance.md" };
      const isolate = new ivm.default.Isolate({ memoryLimit: 32 });
      const code = `const handle = ${DAMAGE_HANDLER}; (hit) => (handle(hit), hit)`;
      const handler = isolate.createContextSync().evalSync(code, { reference: true });
      const copying = { arguments: { copy: true }, result: { copy: true } };
      return dispatchContest(
        random,
        (hit) => handler.applySync(undefined, [hit], copying),
        () => isolate.dispose(),
      );
    },
  },
  {
    name: "mods.start",
    work: "loading 100 small mods, one at a time",
    async measure() {
      const host = await hostWith([damageMod("first")]);
      gc!();
      const before = process.memoryUsage().rss;
      const times: number[] = [];
      for (let i = 0; i < 100; i++) {
        const start = performance.now();
        await host.load([damageMod(`m${i}`)]);
        times.push(performance.now() - start);
      }
      gc!();
      const residentMB = (process.memoryUsage().rss - before) / 100 / 1e6;
      await host.close();
      return [
        {
          label: "mean start",
          value: times.reduce((sum, time) => sum + time) / times.length,
          unit: "ms",
          atMost: 5,
        },
        { label: "median start", value: at(ascending(times), 0.5), unit: "ms", atMost: 5 },
        { label: "resident memory per mod", value: residentMB, unit: "MB", atMost: 1 },
      ];
    },
  },
  {
    name: "mods.tick",
    work: "a tick in which each of 100 mods handles 10 events, and 100 events",
    async measure({ random, mode }) {
      const host = await hostWith(Array.from({ length: 100 }, (_, i) => damageMod(`m${i}`)));
      const hits = randomHits(random);
      let next = 0;
      function ticks(count: number, events: number) {
        const tick = () => {
          host.tick(16);
          for (let i = 0; i < events; i++) host.fire(damage, hits[next++ & 1023]);
        };
        return ascending(Array.from({ length: count }, () => timed(tick)));
      }
      ticks(100, 10);
      const times = ticks(mode === "full" ? 1000 : 200, 10);
      const tenfold = ticks(50, 100);
      await host.close();
      return [
        { label: "median tick", value: at(times, 0.5), unit: "ms", atMost: 4 },
        { label: "99th percentile", value: at(times, 0.99), unit: "ms" },
        { label: "ten times the events", value: at(tenfold, 0.5) / at(times, 0.5), unit: "× the time" },
      ];
    },
  },
  {
    name: "mods.stall",
    work: `the longest tick of each of ${MISBEHAVING.length} misbehaving mods on default budgets, as the median of five runs`,
    measure: () =>
      stallsOf(
        MISBEHAVING.map(([name, body]) => ({ name, files: () => scriptMod("bad", misbehavingScript(body)) })),
        20,
      ),
  },
  {
    name: "mods.stall.wasm",
    work: "the same for misbehaving WebAssembly",
    async measure() {
      const { MISBEHAVING_MODULES } = await import("../../sandbox/wasm/misbehaving.js");
      const source = (files) => ({ files: { ...scriptMod("bad", "").files, ...files } });
      return stallsOf(
        MISBEHAVING_MODULES.map(({ name, files }) => ({ name, files: () => source(files()) })),
        30,
      );
    },
  },
  {
    name: "mods.collector",
    work: "10,000 ticks of a mod that keeps 250,000 objects, and makes 100 cycles of garbage in each",
    checks: true,
    async measure({ mode }) {
      const host = await hostWith([scriptMod("a", HOARDER)]);
      const times = ascending(
        Array.from({ length: mode === "check" ? 1000 : 10_000 }, () => timed(() => host.tick(16))),
      );
      const [{ fault }] = host.mods();
      await host.close();
      if (fault) throw new Error(fault.message);
      return [
        { label: "median tick", value: at(times, 0.5), unit: "ms" },
        { label: "longest tick", value: at(times, 1), unit: "ms" },
        { label: "ticks over 5 ms", value: times.filter((time) => time > 5).length, unit: "" },
      ];
    },
  },
] satisfies Row[];
