import * as hook from "../kernel-hooks.js";
import * as twins from "../kernel-twins.js";
import type { Context, RatioRow, Row } from "../row.js";
import { hostWith, scriptMod } from "../sandbox-work.js";

const floats = (count: number, scale: number, random: Context["random"]) =>
  Float32Array.from({ length: count }, () => random() * scale);

/** Each makes an event, changes it for a turn, and does the work on it as a game would. */
const WORK = {
  flock: {
    work: "2,000 entities steered by 16 neighbours each",
    event: (random) => ({
      ...{
        x: floats(2000, 500, random),
        y: floats(2000, 500, random),
        vx: floats(2000, 1, random),
        vy: floats(2000, 1, random),
      },
      near: Uint16Array.from({ length: 2000 * 16 }, () => random() * 2000),
    }),
    // The velocities that one turn leaves are the next one's input.
    turn: () => {},
    game: ({ x, y, vx, vy, near }) => twins.flock(x, y, vx, vy, near),
  },
  flood: {
    work: "distances from one cell of a 128×128 map, a fifth of it wall",
    event: (random) => ({
      walls: Uint8Array.from(
        { length: 128 * 128 },
        (_, at) => +([0, 127].some((edge) => edge === at >> 7 || edge === (at & 127)) || random() < 0.2),
      ),
      distance: new Int16Array(128 * 128),
      start: 0,
    }),
    turn: (event, turn) => (event.start = (1 + ((turn * 37) % 126)) * 128 + 1 + ((turn * 11) % 125)),
    game: ({ walls, distance, start }) => twins.flood(walls, distance, start),
  },
  noise: {
    work: "a 64×64 chunk of gradient noise, four octaves",
    event: () => ({ heights: new Float32Array(64 * 64), left: 0 }),
    turn: (event, turn) => (event.left = (turn % 1000) * 64),
    game: ({ heights, left }) => twins.noise(heights, left),
  },
};

async function kernelHost() {
  const { default: base64 } = await import("../../../build/bench-kernels.js");
  const host = await hostWith([{ zip: Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0)) }], {
    hooks: hook.hooks,
  });
  host.watch("fault", ({ message }) => console.error(message));
  return host;
}

/** Every operation has a tick of its own, so the limits are the default ones. */
function contest(host, fired, { event, turn, game }, random: Context["random"]) {
  const first = event(random);
  const sides = [(given) => (host.tick(16), host.fire(fired, given)), game].map((work) => {
    const own = structuredClone(first);
    let turns = 0;
    return (count: number) => {
      for (let i = 0; i < count; i++) work((turn(own, ++turns), own));
      return own;
    };
  });
  return {
    modyard: sides[0],
    baseline: sides[1],
    answers: () => ({ modyard: sides[0](3), baseline: sides[1](3) }),
    close: () => host.close(),
  };
}

const common = { baseline: "the same work in the game's own JavaScript", browser: true };

const kernelRow = (name: keyof typeof WORK): RatioRow => ({
  ...common,
  name: `wasm.${name}`,
  work: WORK[name].work,
  target: 0.7,
  setUp: async ({ random }) => contest(await kernelHost(), hook[name], WORK[name], random),
});

const ENTITIES = 10_000;
const columns = (random) => ({
  ...Object.fromEntries(["x", "y", "vx", "vy"].map((key) => [key, floats(ENTITIES, 100, random)])),
  dt: 0.5,
});
const movingMod = (body: string) =>
  scriptMod(
    "a",
    `import { hooks } from "modyard/mod"; hooks.on("move", ({ x, y, vx, vy, dt }) => { ${body} });`,
  );

export default [
  kernelRow("flock"),
  kernelRow("flood"),
  kernelRow("noise"),
  {
    ...common,
    name: "wasm.simd",
    work: "the same noise, four cells at a time",
    target: 1,
    async setUp({ random }) {
      const both = contest(await kernelHost(), hook.simd, WORK.noise, random);
      // Its floats have 32 bits.
      function answers() {
        const { modyard, baseline } = both.answers();
        const close = (height: number, at: number) =>
          Math.abs(height - baseline.heights[at]) < 1e-5 ? baseline.heights[at] : height;
        return { modyard: modyard.heights.map(close), baseline: baseline.heights };
      }
      return { ...both, answers };
    },
  },
  {
    name: "columns.move",
    work: "four columns of 10,000 entities into a mod, which moves one entity, and two back",
    baseline: "copying those bytes, and the same move, in the game's own JavaScript",
    target: 0.2,
    browser: true,
    async setUp({ random }) {
      const host = await hostWith([movingMod("x[7] += vx[7] * dt; y[7] += vy[7] * dt;")], {
        hooks: hook.hooks,
      });
      const [x, y, vx, vy] = Array.from({ length: 4 }, () => new Float32Array(ENTITIES));
      function game(event) {
        x.set(event.x);
        y.set(event.y);
        vx.set(event.vx);
        vy.set(event.vy);
        x[7] += vx[7] * event.dt;
        y[7] += vy[7] * event.dt;
        event.x.set(x);
        event.y.set(y);
      }
      return contest(host, hook.move, { event: columns, turn: () => {}, game }, random);
    },
  },
  {
    ...common,
    name: "columns.script",
    work: "a plain script moves all 10,000 entities in a tick",
    async setUp({ random }) {
      const loop = "for (let i = 0; i < x.length; i++) { x[i] += vx[i] * dt; y[i] += vy[i] * dt; }";
      const game = new Function("{ x, y, vx, vy, dt }", loop);
      return contest(
        await hostWith([movingMod(loop)], { hooks: hook.hooks }),
        hook.move,
        { event: columns, turn: () => {}, game },
        random,
      );
    },
  },
  {
    name: "wasm.fuel",
    work: "the share of a tick's fuel that each kernel takes",
    checks: true,
    async measure({ random }) {
      const host = await kernelHost();
      const figures = Object.entries(WORK).map(([label, work]) => {
        const { modyard } = contest(host, hook[label], work, random);
        modyard(5);
        const before = host.mods()[0].fuel;
        modyard(10);
        const value = ((host.mods()[0].fuel - before) / 10 / host.limits.tickFuel) * 100;
        if (value > 100 / 3) throw new Error(`${label} takes ${value}% of a tick's fuel.`);
        return { label, value, unit: "%", atMost: 33 };
      });
      await host.close();
      return figures;
    },
  },
  {
    name: "wasm.isolated-vm",
    work: WORK.flock.work,
    baseline: "isolated-vm, copying, with a JIT and no metering",
    async setUp({ random }) {
      const ivm = await import(/* @vite-ignore */ globalThis.process?.env.MODYARD_ISOLATED_VM ?? "").catch(
        () => undefined,
      );
      if (!ivm) return { skipped: "isolated-vm must be compiled: see docs/reference/performance.md" };
      const isolate = new ivm.default.Isolate({ memoryLimit: 32 });
      const code = `const NEIGHBOURS = 16, flock = ${twins.flock}; ({ x, y, vx, vy, near }) => (flock(x, y, vx, vy, near), [vx, vy])`;
      const handler = isolate.createContextSync().evalSync(code, { reference: true });
      function game(event) {
        const [vx, vy] = handler.applySync(undefined, [event], {
          arguments: { copy: true },
          result: { copy: true },
        });
        event.vx.set(vx);
        event.vy.set(vy);
      }
      return contest(await kernelHost(), hook.flock, { ...WORK.flock, game }, random);
    },
  },
] satisfies Row[];
