import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { createClient, managerOf, webSocketTransport } from "modyard/client";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { WebSocket } from "ws";
import { launchChromium } from "../support/browser.js";
import { root } from "../support/cli.js";
import {
  button,
  chatLine,
  drag,
  eventually,
  expectAccessible,
  holdChestOpen,
  itemsIn,
  modRow,
  panel,
  say,
  type,
  visit,
} from "./playground-page.js";

const folder = mkdtempSync(path.join(tmpdir(), "modyard-playground-"));
vi.setConfig({ testTimeout: 180_000 });
let browser: Browser;

beforeAll(async () => void (browser = await launchChromium()));
afterAll(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

/** Runs one of the playground's commands, until it has printed the address that `pattern` finds. */
async function start(script: string, options: string[], pattern: RegExp) {
  const args = ["--import", "tsx", `examples/playground/${script}`, "--port", "0", ...options];
  const child = spawn(process.execPath, args, { cwd: root, stdio: ["ignore", "pipe", "inherit"] });
  const exit = once(child, "exit");
  const stop = () => (child.kill(), exit);
  onTestFinished(async () => void (await stop()));
  let output = "";
  child.stdout.on("data", (text) => (output += text));
  await eventually(() => output).toMatch(pattern);
  return { link: pattern.exec(output)![0], stop };
}

async function startServer(database: string) {
  const { link, stop } = await start(
    "server.ts",
    ["--data", path.join(folder, "saves", database)],
    /http:\S+#key=\w{32}/,
  );
  return { managerLink: link, url: link.split("#")[0], stop };
}

async function join(url: string, name: string) {
  const page = await visit(browser, url);
  await page.getByLabel("Your name").fill(name);
  await button(page, "Join").click();
  await panel(page, "Pack").waitFor();
  return page;
}

test("npm run demo writes static files, and serves them on loopback", async () => {
  const out = path.join(folder, "dist");
  const { link } = await start("serve.ts", ["--out", out], /http:\/\/127\.0\.0\.1:\d+\//);
  expect(readdirSync(out).sort()).toEqual(["index.html", "logo.svg", "main.js", "style.css"]);
  expect(await (await fetch(link)).text()).toContain("script-src 'self' 'wasm-unsafe-eval';");
});

test("two pages trade through the chest and chat, and the trade outlasts the server", async () => {
  const server = await startServer("trade.db");
  expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:/);
  const [ann, bob] = [await join(server.managerLink, "Ann"), await join(server.url, "<b>Bob</b>")];
  expect(ann.url()).toBe(server.url);
  await Promise.all([holdChestOpen(ann), holdChestOpen(bob)]);

  await drag(button(panel(ann, "Pack"), "Bandage"), panel(ann, "Chest"), [5, 3]);
  await drag(button(panel(bob, "Chest"), "Bandage"), panel(bob, "Pack"), [2, 0]);
  await drag(button(panel(bob, "Pack"), "Drill"), panel(bob, "Chest"), [0, 2]);
  await eventually(() => button(panel(ann, "Chest"), "Drill").count()).toBe(2);
  await drag(button(panel(ann, "Chest"), "Drill").last(), panel(ann, "Pack"), [4, 2]);
  await eventually(() => itemsIn(panel(ann, "Pack"))).toEqual(["Drill", "Drill"]);
  await eventually(() => itemsIn(panel(bob, "Pack"))).toEqual(["Bandage ×2"]);
  await eventually(() => itemsIn(panel(bob, "Chest"))).toEqual([
    "Bandage ×4",
    "Crystal ×2",
    "Drill",
    "Pickaxe",
    "Satchel",
  ]);

  await say(bob, "<i>Thanks</i>");
  await chatLine(ann, "<b>Bob</b>: <i>Thanks</i>").waitFor();
  await type(ann, "main.js", `import { chat } from "modyard/mod"; chat.send("Edited by Ann");`);
  await chatLine(bob, "Edited by Ann").waitFor();
  expect([await bob.getByRole("switch").count(), await bob.getByLabel("Mod to edit").isVisible()]).toEqual([
    0,
    false,
  ]);
  await expectAccessible(bob);

  const secret = await ann.evaluate(() => localStorage.getItem("modyard-secret")!);
  await Promise.all([ann.close(), bob.close()]);
  expect(await server.stop()).toEqual([0, null]);
  const page = await visit(browser, (await startServer("trade.db")).url);
  await page.evaluate((kept) => localStorage.setItem("modyard-secret", kept), secret);
  await page.getByLabel("Your name").fill("Ann");
  await button(page, "Join").click();
  await eventually(() => itemsIn(panel(page, "Pack"))).toEqual(["Drill", "Drill"]);
});

test("without the manager's key, a player can neither read, edit nor switch mods", async () => {
  const { url } = await startServer("guests.db");
  const connect = (query: string) => {
    const client = createClient(webSocketTransport(`${url.replace("http", "ws")}?${query}`, { WebSocket }));
    onTestFinished(() => client.close());
    return client;
  };
  expect(await connect("name=Eve&secret=short").ready).toMatchObject({ reason: "not-admitted" });
  const guest = connect(`name=Eve&secret=${"a".repeat(32)}&key=wrong`);
  const workshop = guest.channel("workshop");
  const replies = [
    await workshop.request("open", { mod: "my-mod" }),
    await workshop.request("save", { mod: "my-mod", file: "main.js", text: "" }),
    await managerOf(guest).enable("runaway"),
  ];
  expect(replies).toMatchObject(Array(3).fill({ reason: "not-allowed" }));
});

test("mods with no script add a bug, rebalance it, conflict over it, and translate the game for one player", async () => {
  const { managerLink, url } = await startServer("content.db");
  const [ann, bob] = [await join(managerLink, "Ann"), await join(url, "Bob")];
  await bob.evaluate(() => {
    const made: string[] = ((globalThis as { made?: string[] }).made = []);
    const create = URL.createObjectURL;
    URL.createObjectURL = (blob) => (made.push((blob as Blob).type), create(blob));
  });

  await button(modRow(ann, "Rebalance"), /Conflicts: 1/).click();
  const sides = ann.getByRole("listitem", { name: "bugs › wasp › health" }).locator(".claim");
  await eventually(() =>
    sides.allInnerTexts().then((all) => all.map((text) => text.replace(/\s+/g, " "))),
  ).toEqual(["Hard shells 25", expect.stringMatching(/^Rebalance 8 Wins$/i)]);
  await expectAccessible(ann);

  await bob.getByLabel("Language").selectOption("es");
  await button(bob.getByRole("group", { name: "Mochila" }), "Taladro").waitFor();
  await chatLine(bob, /Llena esa vagoneta/).waitFor();
  await modRow(bob, "Avispas").waitFor();
  await bob.getByPlaceholder("Di algo…").waitFor();
  await button(panel(ann, "Pack"), "Drill").waitFor();

  // Waves of nothing but wasps, so that the test need not wait for one.
  await button(ann, "Edit rules").click();
  const wave = { Name: "Wasps", Enabled: true, Interval: 1, Difficulty: 2, Enemies: ["wasp"] };
  await type(ann, "rules.json", JSON.stringify({ Waves: [wave] }));
  await eventually(() => bob.evaluate("made.toSorted()")).toEqual(["audio/wav", "image/png"]);
  await eventually(() =>
    bob.evaluate(`caches.open("modyard-content").then((cache) => cache.keys()).then((keys) => keys.length)`),
  ).toBeGreaterThan(5);
});
