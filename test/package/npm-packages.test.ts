/** Popular packages from the registry, in a new mod: by the command, and from its zip in a browser. */
import { readFileSync } from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { launchChromium, servePage } from "../support/browser.js";
import { INSTALL, installedProject, type Project, succeed, writeFiles } from "./install.js";

declare const app: typeof import("modyard");

vi.setConfig({ testTimeout: 180_000, hookTimeout: 300_000 });

const PACKAGES =
  "uuid@14.0.3 nanoid@5.1.16 lodash-es@4.18.1 zod@4.6.7 xstate@5.33.4 inkjs@2.4.0 simplex-noise@4.0.3 rot-js@2.2.1 pathfinding@0.4.18".split(
    " ",
  );

const STORY = {
  inkVersion: 21,
  root: [["^Hello.", "\n", ["done", { "#n": "g-0" }], null], "done", null],
  listDefs: {},
};

/** With all of lodash and zod, the main script fits only when it is minified. */
const FILES = {
  "mod.json": JSON.stringify({ id: "my-mod", version: "0.1.0", api: 1, permissions: ["jobs"] }),
  "story.json": JSON.stringify(STORY),
  "main.ts": `import { Story } from "inkjs";
    import _ from "lodash-es";
    import { hooks, jobs } from "modyard/mod";
    import { nanoid } from "nanoid";
    import { v4, validate } from "uuid";
    import { createActor, createMachine } from "xstate";
    import { z } from "zod";
    import story from "./story.json";

    const door = createActor(createMachine({ initial: "shut", states: { shut: { on: { push: "open" } }, open: {} } })).start();
    const Item = z.object({ count: z.number(), page: z.url() });
    const steps = [
      () => [validate(v4()), v4()],
      () => [nanoid().length, nanoid()],
      () => _.chunk([1, 2, 3], 2),
      () => [Item.safeParse({ count: 1, page: "https://a.example/" }).success, Item.safeParse({}).success],
      () => (door.send({ type: "push" }), door.getSnapshot().value),
      () => new Story(story).Continue(),
      async () => {
        const heights = await jobs.run("./world.js", "terrain", 64);
        return [heights instanceof Float32Array, heights.length, heights[100]];
      },
      () => jobs.run("./world.js", "dungeon", { width: 80, height: 25 }),
      () => jobs.run("./world.js", "route", 64),
    ];
    hooks.on("tick", async ({ tick }) => void (steps[tick - 1] && console.log(JSON.stringify(await steps[tick - 1]()))));`,
  "world.ts": `import PF from "pathfinding";
    import * as ROT from "rot-js";
    import { createNoise2D } from "simplex-noise";

    const noise = createNoise2D();
    export const terrain = (side: number) => Float32Array.from({ length: side * side }, (_, i) => noise((i % side) / 9, i / side / 9));
    export function dungeon({ width, height }) {
      let cells = 0;
      const digger = new ROT.Map.Digger(width, height).create(() => cells++);
      return [cells, digger.getRooms().length > 3];
    }
    export function route(side: number) {
      const grid = new PF.Grid(side, side);
      for (let y = 0; y < side - 1; y++) grid.setWalkableAt(side / 2, y, false);
      return new PF.AStarFinder().findPath(0, 0, side - 1, 0, grid).length;
    }`,
};

const EXPECTED = [
  [true, expect.any(String)],
  [21, expect.any(String)],
  [[1, 2], [3]],
  [true, false],
  "open",
  "Hello.\n",
  [true, 4096, expect.any(Number)],
  [2000, true],
  190,
];

let project: Project;
let folder: string;
beforeAll(async () => {
  project = await installedProject();
  folder = path.join(project.folder, "my-mod");
  await succeed(project.folder, ...project.modyard, "new", "my-mod");
  await succeed(folder, "npm", ...INSTALL, "--omit=dev", "--ignore-scripts", ...PACKAGES);
  writeFiles(folder, FILES);
});
afterAll(() => project?.remove());

test("they work in ticks and as jobs, and give the same from the zip in a browser", async () => {
  const report = JSON.parse(await succeed(folder, ...project.modyard, "run", ".", "--ticks", "12", "--json"));
  const lines = report.logs.map(({ text }) => text);
  expect(lines.map((line) => JSON.parse(line))).toEqual(EXPECTED);

  const { file, files } = JSON.parse(await succeed(folder, ...project.modyard, "bundle", "--json"));
  expect(files).toEqual([
    "THIRD-PARTY-LICENSES.txt",
    "main.js",
    "main.js.map",
    "mod.json",
    "story.json",
    "world.js",
    "world.js.map",
  ]);
  const site = await servePage('export { addJobs, createHost } from "modyard";', {
    "content-security-policy": "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; worker-src blob:",
  });
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.goto(site.url);
    const inBrowser = await page.evaluate(
      async (base64) => {
        const host = await app.createHost();
        app.addJobs(host);
        const logs: string[] = [];
        host.watch("log", ({ text }) => logs.push(text));
        host.watch("fault", ({ message }) => logs.push(message));
        await host.load([{ zip: Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0)) }], {
          grant: "all",
        });
        for (let i = 0; i < 12; i++) await host.idle().then(() => host.tick(50));
        await host.close();
        return logs;
      },
      readFileSync(path.join(folder, file), "base64"),
    );
    expect(inBrowser).toEqual(lines);
  } finally {
    await browser.close();
    site.close();
  }
});
