import { expect, onTestFinished, test } from "vitest";
import { launchChromium, servePage } from "../support/browser.js";

const MOD = `import { hud, input } from "modyard/mod";
  input.addAction({ name: "ping", keys: ["MouseLeft"], onPress: ({ player }) => console.log(JSON.stringify(input.pointer(player))) });
  hud.setPrompt({ position: [0, 0], options: [{ label: "Open", onSelect: () => console.log("open") }] });`;

const SCRIPT = `
  import "modyard/ui";
  import { addHud, addInput, addServer, createHost } from "modyard";
  import { attachInput, createClient, inputOf } from "modyard/client";

  export const heard = [];
  export const ready = (async () => {
    document.body.innerHTML = '<div id="game" style="position: absolute; left: 50px; top: 40px; width: 400px; height: 300px"></div><modyard-prompts></modyard-prompts>';
    const host = await createHost();
    const server = addServer(host);
    const input = addInput(host, { pointer: true });
    addHud(host);
    host.watch("log", ({ text }) => heard.push(text));
    const manifest = JSON.stringify({ id: "a", version: "1.0.0", api: 1, permissions: ["hud", "input", "input.pointer"] });
    await host.load([{ files: { "mod.json": manifest, "main.js": ${JSON.stringify(MOD)} } }], { grant: "all" });
    const client = createClient(server.connect({ id: "ann", position: [0, 0] }));
    host.tick(16);
    await client.ready;
    Object.assign(document.querySelector("modyard-prompts"), { client, project: () => ({ x: 600, y: 200 }) });
    const pad = { mapping: "standard", axes: [], buttons: [0, 1, 2].map(() => ({ pressed: false })) };
    navigator.getGamepads = () => [pad];
    Object.assign(window, { input, pad, keys: inputOf(client), camera: 0 });
    attachInput(keys, document.getElementById("game"), { toWorld: ({ x, y }) => [x / 10 + camera, y / 10] });
  })();
`;

test("a mod learns where a click was, and its prompt answers to a key, a pad and the player's own key", async () => {
  const [browser, site] = await Promise.all([launchChromium(), servePage(SCRIPT)]);
  onTestFinished(() => browser.close().then(() => void site.close()));
  const page = await browser.newPage();
  await page.goto(site.url);
  await page.evaluate("app.ready");
  const eventually = (code: string) => expect.poll(() => page.evaluate(code), { timeout: 20_000 });

  await page.mouse.click(150, 240);
  await eventually("app.heard.splice(0)").toEqual([
    '{"x":100,"y":200,"width":400,"height":300,"world":[10,20]}',
  ]);
  await page.evaluate("camera = 5");
  await eventually("input.pointer('ann').world").toEqual([15, 20]);
  await page.mouse.move(10, 10);
  await eventually("input.pointer('ann')").toBeUndefined();

  await page.keyboard.press("e");
  await page.evaluate("pad.buttons[2].pressed = true");
  await eventually("app.heard").toEqual(["open", "open"]);
  await page.evaluate("pad.buttons[2].pressed = false, keys.rebind(':prompt/KeyE', ['KeyG'])");
  await page.locator("kbd", { hasText: "G" }).waitFor();
  await page.keyboard.press("e");
  await page.keyboard.press("g");
  await page.mouse.click(150, 240);
  await eventually("app.heard.map((line) => line[0]).join('')").toBe("ooo{");
}, 90_000);
