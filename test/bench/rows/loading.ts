import { zipSync } from "fflate";
import { addJobs, createHost, type ModSource } from "modyard";
import type { MeasureRow } from "../row.js";
import { median } from "../timing.js";

const encode = (text: string) => new TextEncoder().encode(text);
const manifest = (id: string, permissions: string[] = []) =>
  JSON.stringify({ id, version: "1.0.0", api: 1, permissions });
function functions(count: number, type = "") {
  const one = (_: unknown, i: number) =>
    `  function step${i}(a${type}) { return a * ${i} + Math.sqrt(a + ${i}) / 2; },`;
  return `export default [\n${Array.from({ length: count }, one).join("\n")}\n];`;
}

/** The longest that a timer, which asks to run every millisecond, has to wait while `work` is done. */
async function longestStallMs(work: () => Promise<unknown>) {
  let [last, longest] = [performance.now(), 0];
  const look = () => {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  };
  const timer = setInterval(look, 1);
  await work();
  look();
  clearInterval(timer);
  return longest;
}

/** In a new host, so that the time includes starting a worker. */
async function timeLoad(sources: ModSource[], count: number | undefined, wanted: string) {
  const host = await createHost({ workers: { count } });
  for (const event of ["fault", "log"] as const) host.watch(event, () => undefined);
  const copies = structuredClone(sources);
  const start = performance.now();
  const stallMs = await longestStallMs(() => host.load(copies));
  const wholeMs = performance.now() - start;
  if (host.mods().some(({ state }) => state !== wanted)) throw new Error(`A mod is not ${wanted}.`);
  await host.close();
  return { stallMs, wholeMs };
}

const stall: MeasureRow = {
  name: "load.stall",
  work: "the longest that the game's thread is held while mods load, and how long the whole load takes",
  browser: true,
  checks: true,
  async measure({ random, mode }) {
    const one = (files: object, id = "a") => ({ files: { "mod.json": manifest(id), ...files } });
    const picture = Uint8Array.from({ length: mode === "check" ? 1 << 16 : 1 << 24 }, () => random() * 16);
    const parts = Array.from({ length: 20 }, (_, i) => `part${i}.ts`);
    const loop = 'for (;;) [1, 2, 3].map((x) => x + "a").join();';
    const loads = {
      "50 small mods": Array.from({ length: 50 }, (_, i) => one({ "main.js": functions(100) }, `m${i}`)),
      "a zip of 16 MB": [
        { zip: zipSync({ "mod.json": encode(manifest("a")), "map.bin": picture }, { level: 1 }) },
      ],
      "a library of 500 kB": [one({ "main.js": functions(7500) })],
      "20 TypeScript files of 25 kB": [
        one({
          "main.ts": parts.map((part) => `import "./${part}";`).join("\n"),
          ...Object.fromEntries(parts.map((part) => [part, functions(350, ": number")])),
        }),
      ],
      "an endless loop": [one({ "main.js": loop })],
      "an endless loop after a call to the game": [one({ "main.js": `console.log(); ${loop}` })],
    };
    const figures = [];
    for (const [label, sources] of Object.entries(loads)) {
      const wanted = label.includes("endless") ? "stopped" : "running";
      for (const count of mode === "quick" ? [undefined] : [undefined, 0]) {
        const runs = [];
        for (let i = 0; i < (mode === "full" ? 5 : 1); i++) runs.push(await timeLoad(sources, count, wanted));
        const name = count === 0 ? `${label}, without workers` : label;
        figures.push(
          { label: name, value: median(runs.map(({ stallMs }) => stallMs)), unit: "ms" },
          { label: `${name}, whole load`, value: median(runs.map(({ wholeMs }) => wholeMs)), unit: "ms" },
        );
      }
    }
    return figures;
  },
};

/** A host with one worker, and a mod whose main script runs jobs from work.js. */
async function jobHost(scripts: Record<string, string>, onLog: (text: string) => void) {
  const host = await createHost({ workers: { count: 1 } });
  addJobs(host);
  host.watch("log", ({ text }) => onLog(text));
  await host.load([{ files: { "mod.json": manifest("a", ["jobs"]), ...scripts } }], { grant: "all" });
  return host;
}

const trip: MeasureRow = {
  name: "jobs.trip",
  work: "a job that adds 1 to each of 4,096 floats, from jobs.run to its answer in the mod",
  browser: true,
  checks: true,
  async measure({ mode }) {
    let answer = "";
    const scripts = {
      "work.js": "export const next = (cells) => cells.map((cell) => cell + 1);",
      "main.js": `import { jobs } from "modyard/mod";
        setTimeout(async () => {
          for (let cells = new Float32Array(4096); ; console.log(cells[4095])) cells = await jobs.run("./work.js", "next", cells);
        });`,
    };
    const host = await jobHost(scripts, (text) => (answer = text));
    host.tick(16);
    const trips = [];
    for (let i = 0; i < (mode === "check" ? 5 : 1000); i++) {
      const start = performance.now();
      await host.idle();
      host.tick(16);
      trips.push(performance.now() - start);
    }
    await host.close();
    if (answer !== String(trips.length)) throw new Error(`${trips.length} trips gave ${answer}`);
    return [
      { label: "round trip", value: median(trips) * 1000, unit: "µs" },
      { label: "first trip, which starts the worker", value: trips[0], unit: "ms" },
    ];
  },
};

const result: MeasureRow = {
  name: "jobs.result",
  work: "a job's result of 4,096 objects with three numbers each, as it reaches the mod",
  browser: true,
  checks: true,
  async measure({ mode }) {
    let answers = 0;
    const scripts = {
      "work.js":
        "export const tiles = () => Array.from({ length: 4096 }, (_, i) => ({ x: i % 64, y: i >> 6, height: Math.random() }));",
      "main.js": `import { jobs } from "modyard/mod";
        for (;;) console.log((await jobs.run("./work.js", "tiles")).length);`,
    };
    const host = await jobHost(scripts, (text) => (answers += +(text === "4096")));
    const longest = Array<number>(mode === "check" ? 1 : 50).fill(0);
    while (answers < longest.length) {
      if (host.ticks > 10 * longest.length) throw new Error("The results do not arrive.");
      await host.idle();
      const [round, start] = [answers, performance.now()];
      host.tick(16);
      longest[round] = Math.max(longest[round], performance.now() - start);
    }
    await host.close();
    return [
      { label: "ticks that it takes", value: host.ticks / answers, unit: "" },
      { label: "the longest of them", value: median(longest), unit: "ms" },
    ];
  },
};

export default [stall, trip, result];
