import { once } from "node:events";
import { rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { addManager, connectDev, createHost, memoryStore } from "modyard";
import { expect, onTestFinished, test, vi } from "vitest";
import { WebSocket } from "ws";
import { folderWith, modyard } from "../support/cli.js";
import { modFiles, startModyard } from "./mods.js";

const GAME = "http://localhost:5173";
const version = (name: string) => `import { commands } from "modyard/mod";
commands.define({ name: "who", run: () => "I am ${name}" });
console.log("${name} starts");`;

async function served(...flags: string[]) {
  const folder = folderWith(modFiles("live", version("first"), { permissions: ["commands"] }));
  const dev = startModyard("dev", folder, "--serve", "--port", "0", ...flags);
  const port = Number(/modyard-dev=(\d+)/.exec(await dev.until("Watching"))![1]);
  return {
    dev,
    port,
    folder,
    save: (text: string) => writeFileSync(path.join(folder, "live/main.js"), text),
  };
}

/** A host whose sockets have an origin, as a page's do. */
async function pageHost() {
  class PageSocket extends WebSocket {
    constructor(url: string, protocol: string) {
      super(url, protocol, { origin: GAME });
    }
  }
  vi.stubGlobal("WebSocket", PageSocket);
  const host = await createHost();
  onTestFinished(() => host.close().then(() => void vi.unstubAllGlobals()));
  return host;
}

test("a served mod stands in for the game's, reloads, reports back, and is not kept", async () => {
  const { dev, port, save, folder } = await served("--allow", `${GAME}/play/`);
  const host = await pageHost();
  const manager = addManager(host);
  await manager.load([{ files: modFiles("live", version("bundled"), { permissions: ["commands"] }, "") }], {
    grant: "all",
  });
  connectDev(host, { port });
  expect(await dev.until("Reloaded live.")).toContain("[live] first starts");

  save(version("second"));
  await dev.until("Reloaded live.");
  save("\nthrow new Error('at once');");
  expect((await dev.until("is still running.")).split("2 | throw new Error('at once');")).toHaveLength(2);
  dev.child.stdin.write("who\n");
  await dev.until("I am second");

  save('import { hooks } from "modyard/mod";\nhooks.on("tick", () => null.x);');
  await dev.until("Reloaded live.");
  host.tick(16);
  await dev.until("main.js:2:");

  const later = await createHost({ store: memoryStore({ from: await host.save() }) });
  expect(await addManager(later).load()).toEqual([]);
  await later.close();
  rmSync(path.join(folder, "live"), { recursive: true });
  await expect
    .poll(() => host.commands.run("who"), { timeout: 30_000 })
    .toEqual({ ok: true, output: "I am bundled" });
  dev.child.kill("SIGINT");
  expect(await dev.ended).toBe(0);
});

test("only an allowed origin connects, and the modder can allow one that asks", async () => {
  const { dev, port, folder } = await served("--allow", "localhost:4000");
  for (const origin of [
    undefined,
    "null",
    "http://localhost:40001",
    "https://localhost:4000",
    "http://127.0.0.1:4000",
  ]) {
    const [error] = await once(new WebSocket(`ws://127.0.0.1:${port}`, "modyard-dev-1", { origin }), "error");
    expect(error.message).toContain("403");
  }
  const host = await pageHost();
  connectDev(host, { port });
  await dev.until(`type: allow ${GAME}`);
  expect(host.mods()).toEqual([]);
  dev.child.stdin.write(`allow *\nallow ${GAME}\n`);
  expect(await dev.until("Loaded live.")).toContain("is not a page's address");
  expect(host.mods()).toMatchObject([{ id: "live", state: "running", granted: ["commands"] }]);

  const second = modyard("dev", folder, "--serve", "--port", String(port));
  expect(second).toMatchObject({ status: 1, stderr: expect.stringContaining("Choose another with --port") });
});
