import { spawn } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { launchChromium } from "../support/browser.js";
import { root } from "../support/cli.js";
import { INSTALL, installedProject, type Project, succeed, tarball, writeFiles } from "./install.js";

/** It needs the engine, the TypeScript stripper, the core and two kinds of worker, and says if one is missing. */
const GAME = `import { addGrid, createHost } from "modyard";
  const host = await createHost();
  addGrid(host);
  for (const name of ["log", "fault", "warning"]) host.watch(name, (event) => console.log(event.text ?? event.message));
  const files = {
    "mod.json": '{ "id": "a", "version": "1.0.0", "api": 1, "permissions": ["grid"] }',
    "main.ts": 'import { grid } from "modyard/mod"; const side: number = 2; console.log("packed", (await grid.pack({ width: 4, height: 2 }, [[side, 2], [2, 2]])).ok);' + " type T = 1;".repeat(2000),
  };
  await host.load([{ files }], { grant: "all" });
  await host.idle();
  host.tick(16);`;

const README_GAME = /```js\n(\/\/ game\.js\n.*?)```/s.exec(
  readFileSync(path.join(root, "README.md"), "utf8"),
)![1];
const HELLO = {
  "hello/mod.json": '{ "id": "hello", "version": "1.0.0", "api": 1 }',
  "hello/main.js": 'console.log("hi")',
};

let project: Project;
let browser: Browser;
const node = (...args: string[]) => succeed(project.folder, process.execPath, ...args);

beforeAll(async () => {
  project = await installedProject([
    "vite",
    "rollup",
    "@rollup/plugin-node-resolve",
    "typescript",
    "@types/node",
  ]);
  writeFiles(project.folder, {
    "game.js": GAME,
    "page.js": 'import "modyard/ui"; import "./game.js";',
    "index.html":
      '<!doctype html><link rel="icon" href="data:,"><script type="module" src="./page.js"></script>',
  });
  browser = await launchChromium();
}, 300_000);

afterAll(async () => {
  await browser?.close();
  project?.remove();
});

async function expectGameAt(url: string) {
  const page = await browser.newPage();
  const lines: string[] = [];
  let workers = 0;
  page.on("worker", () => workers++).on("pageerror", (error) => lines.push(error.message));
  page.on(
    "console",
    (message) => /^(\[vite\]|Lit is in dev mode)/.test(message.text()) || lines.push(message.text()),
  );
  await page.goto(url);
  await expect.poll(() => lines, { timeout: 60_000 }).not.toEqual([]);
  expect([lines, workers > 0]).toEqual([["packed true"], true]);
  await page.close();
}

async function serveFolder(folder: string) {
  const server = createServer((request, response) => {
    const file = path.join(folder, request.url === "/" ? "index.html" : request.url!);
    response
      .writeHead(200, { "content-type": file.endsWith(".js") ? "text/javascript" : "text/html" })
      .end(readFileSync(file));
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${(server.address() as { port: number }).port}/`;
}

async function expectReadmeAndCommand(folder: string) {
  writeFiles(folder, { "readme.js": README_GAME, ...HELLO });
  expect(await succeed(folder, process.execPath, "readme.js")).toContain("5");
  const run = JSON.parse(
    await succeed(folder, "npm", "exec", "--no", "--", "modyard", "run", "hello", "--json"),
  );
  expect(run.logs).toMatchObject([{ mod: "hello", text: "hi" }]);
}

test("in plain Node a game finds its Wasm and its worker, and exits without closing the host", async () => {
  expect(await node("game.js")).toBe("packed true\n");
  await expectReadmeAndCommand(project.folder);
});

test("in Vite's dev server, with no configuration", async () => {
  const vite = spawn(process.execPath, ["node_modules/vite/bin/vite.js", "--host", "127.0.0.1"], {
    cwd: project.folder,
    env: { ...process.env, NO_COLOR: "1" },
  });
  onTestFinished(() => void vite.kill());
  let output = "";
  vite.stdout.on("data", (text) => (output += text));
  await expect.poll(() => output, { timeout: 60_000 }).toMatch(/http:\S+\/\s/);
  await expectGameAt(/http:\S+/.exec(output)![0]);
}, 180_000);

test("in a Vite build, which holds one engine and nothing of Node's", async () => {
  await node("node_modules/vite/bin/vite.js", "build");
  const assets = path.join(project.folder, "dist/assets");
  const scripts = readdirSync(assets).map((name) => readFileSync(path.join(assets, name), "latin1"));
  expect(scripts.filter((text) => /[A-Za-z\d+/]{200000}|^\0asm/.test(text))).toHaveLength(1);
  expect(scripts.filter((text) => /["`]node:|libsql/.test(text))).toEqual([]);
  await expectGameAt(await serveFolder(path.join(project.folder, "dist")));
}, 180_000);

test("in Rollup bundles for a browser and for Node", async () => {
  writeFiles(project.folder, {
    "web/index.html": readFileSync(path.join(project.folder, "index.html"), "utf8"),
    "rollup.config.js": `import { nodeResolve } from "@rollup/plugin-node-resolve";
      export default [
        { input: "page.js", output: { dir: "web" }, plugins: [nodeResolve({ browser: true })] },
        { input: "game.js", output: { dir: "server" }, plugins: [nodeResolve({ exportConditions: ["node"] })] },
      ];`,
  });
  await node("node_modules/rollup/dist/bin/rollup", "-c");
  expect(await node("server/game.js")).toBe("packed true\n");
  await expectGameAt(await serveFolder(path.join(project.folder, "web")));
}, 180_000);

test.each([
  ["nodenext", "nodenext"],
  ["esnext", "bundler"],
])(
  "types resolve, and are inferred on both sides, with module %s and resolution %s",
  async (module, moduleResolution) => {
    writeFiles(project.folder, {
      "tsconfig.json": JSON.stringify({
        compilerOptions: {
          module,
          moduleResolution,
          target: "es2023",
          strict: true,
          noEmit: true,
          types: ["node"],
        },
        files: ["typed.ts"],
      }),
      "typed.ts": `import { createHost, defineCapability, defineFunction, defineHook, type ModApi, z } from "modyard";
      export { createClient } from "modyard/client";
      export { readMods } from "modyard/node";
      export { testMod } from "modyard/testing";
      import "modyard/ui";
      const hit = defineHook({ name: "hit", kind: "modify", description: "", event: z.object({ amount: z.number() }) });
      const dice = defineCapability({ name: "dice", description: "", functions: {
        roll: defineFunction({ description: "", args: [z.string(), z.number().default(6)], returns: z.number(), handler: (_mod, who, sides) => who.length + sides }),
        later: defineFunction({ description: "", args: [], returns: z.string(), async: true, handler: async () => "" }),
      } });
      const host = await createHost({ hooks: [hit], capabilities: [dice] });
      host.fire(hit, { amount: 1 }).amount.toFixed();
      // @ts-expect-error
      host.fire(hit, { amount: "1" });
      declare const inMod: ModApi<typeof dice>;
      inMod.roll("ann").toFixed() + (await inMod.later()).trim();
      // @ts-expect-error
      inMod.roll("ann", "6");`,
    });
    expect(await node("node_modules/typescript/bin/tsc")).toBe("");
  },
  180_000,
);

test("the licences include the engine's", () => {
  const file = path.join(project.folder, "node_modules/modyard/dist/THIRD-PARTY-LICENSES.txt");
  expect(readFileSync(file, "utf8")).toContain("Fabrice Bellard");
});

test("publint finds nothing", async () => {
  const { publint } = await import("publint");
  const bytes = new Uint8Array(readFileSync(await tarball()));
  expect((await publint({ pack: { tarball: bytes.buffer }, strict: true })).messages).toEqual([]);
});

test("installed from a git URL, it builds itself", async () => {
  const folder = mkdtempSync(path.join(tmpdir(), "modyard-git-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const [source, user] = [path.join(folder, "source"), path.join(folder, "user")];
  const files = await succeed(root, "git", "ls-files", "-z");
  for (const file of files.split("\0").filter(Boolean))
    cpSync(path.join(root, file), path.join(source, file));
  const author = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid"];
  for (const words of [["init"], ["add", "."], [...author, "commit", "-m", "Copy"]])
    await succeed(source, "git", ...words);
  writeFiles(user, { "package.json": JSON.stringify({ private: true, type: "module" }) });
  await succeed(user, "npm", ...INSTALL, `git+${pathToFileURL(source).href}`);
  await expectReadmeAndCommand(user);
}, 600_000);
