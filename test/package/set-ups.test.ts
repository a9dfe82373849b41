/** Runs each recipe of docs/games/set-ups.md in Chromium, from the packed package. */
import { cpSync, existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import path from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { launchChromium } from "../support/browser.js";
import { root } from "../support/cli.js";
import { INSTALL, installedProject, succeed, writeFiles } from "./install.js";

const [intro, ...sections] = readFileSync(path.join(root, "docs/games/set-ups.md"), "utf8").split(/^## /m);
const BLOCK = /^```\w+\n(?:\/\/|<!--) ([\w.]+).*\n([^]*?)^```$/gm;
const filesIn = (text) => Object.fromEntries([...text.matchAll(BLOCK)].map(([, name, code]) => [name, code]));
const recipe = (title) => ({
  ...filesIn(intro),
  ...filesIn(sections.find((text) => text.startsWith(title))),
});

let project, browser;
beforeAll(async () => {
  project = await installedProject(["vite"]);
  await succeed(project.folder, "npm", ...INSTALL, "three@0.188", "bitecs@0.4", "webpack@5", "webpack-cli@7");
  browser = await launchChromium({
    args: ["--disable-quic", "--use-angle=swiftshader", "--enable-unsafe-swiftshader"],
  });
}, 300_000);

afterAll(async () => {
  await browser?.close();
  project?.remove();
});

/** Gives the folder of what was built. */
async function build(name, files, tool, ...args) {
  const folder = path.join(project.folder, name);
  writeFiles(folder, files);
  await succeed(folder, process.execPath, path.join(project.folder, "node_modules", tool), ...args);
  return path.join(folder, "dist");
}

async function visit(folder) {
  const server = createServer((request, response) => {
    const file = path.join(folder, request.url === "/" ? "index.html" : request.url);
    const type = file.endsWith(".js") ? "text/javascript" : "text/html";
    if (existsSync(file)) response.writeHead(200, { "content-type": type }).end(readFileSync(file));
    else response.writeHead(file.endsWith(".ico") ? 204 : 404).end();
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const [page, errors] = [await browser.newPage(), []];
  onTestFinished(() => page.close().finally(() => server.close()));
  page.on("pageerror", ({ message }) => errors.push(message));
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  const until = async (check) => {
    await expect.poll(async () => errors.length > 0 || (await check()), { timeout: 60_000 }).toBe(true);
    expect(errors).toEqual([]);
  };
  return { page, until, shows: (text) => until(async () => (await page.getByText(text).count()) > 0) };
}

test("three.js draws the bitECS columns that a mod has changed", async () => {
  const files = recipe("three.js");
  files["page.js"] += `window.look = () => {
    const gl = (renderer.render(scene, camera), renderer.getContext());
    const pixels = new Uint8Array(640 * 100 * 4);
    gl.readPixels(0, 300, 640, 100, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
    return Position.y[1000] > 7 && !host.mods()[0].fault && pixels.some((value, i) => i % 4 < 3 && value > 0);
  };`;
  const { page, until } = await visit(await build("three", files, "vite/bin/vite.js", "build"));
  // Without the mod every cube lies on the middle line, below the pixels that are read.
  await until(() => page.evaluate("window.look?.()"));
}, 180_000);

test("a host in a Web Worker speaks to the page's UI", async () => {
  const { shows } = await visit(await build("worker", recipe("A host in"), "vite/bin/vite.js", "build"));
  await shows("Hello from the worker");
}, 180_000);

test("webpack builds a game whose mod runs a job", async () => {
  const built = await build(
    "webpack",
    recipe("webpack"),
    "webpack/bin/webpack.js",
    "--no-optimization-minimize",
  );
  cpSync(path.join(built, "../index.html"), path.join(built, "index.html"));
  await (await visit(built)).shows("The answer is 42");
}, 180_000);

test("the same game runs with no bundler", async () => {
  const files = { ...recipe("webpack"), ...recipe("A page with no") };
  writeFiles(project.folder, { ...files, "page.js": `import "modyard/client"; ${files["page.js"]}` });
  await (await visit(project.folder)).shows("The answer is 42");
}, 180_000);
