import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { launchChromium, servePage } from "../support/browser.js";

const MOD = `import { input } from "modyard/mod";
  input.onAnyKey(({ key, down }) => console.log((down ? "+" : "-") + key));`;

const SCRIPT = `
  import { addInput, addServer, createHost } from "modyard";
  import { attachInput, createClient, inputOf } from "modyard/client";

  export const heard = [];
  export const clicks = [];
  export const fields = {};
  export const ready = (async () => {
    document.body.innerHTML = '<div id="game" style="height: 300px"><button>Go</button></div><input><textarea></textarea>' +
      '<div contenteditable>edit</div><div id="open"></div><div id="closed"></div><iframe></iframe><div style="height: 3000px"></div>';
    for (const name of ["input", "textarea", "[contenteditable]"]) fields[name] = document.querySelector(name);
    for (const mode of ["open", "closed"]) {
      fields[mode] = document.getElementById(mode).attachShadow({ mode }).appendChild(document.createElement("input"));
    }
    document.querySelector("button").onclick = () => clicks.push("click");
    const host = await createHost();
    const server = addServer(host);
    const input = addInput(host);
    input.addAction({ name: "jump", keys: ["Space"] });
    input.addAxis({ name: "look", inputs: [{ keys: ["MouseY"] }, { keys: ["PadLeftY"], deadZone: 0 }] });
    host.watch("log", ({ text }) => heard.push(text));
    const manifest = JSON.stringify({ id: "spy", version: "1.0.0", api: 1, permissions: ["input", "input.anyKey"] });
    await host.load([{ files: { "mod.json": manifest, "main.js": ${JSON.stringify(MOD)} } }], { grant: "all" });
    const client = createClient(server.connect({ id: "ann" }));
    await client.ready;
    const keys = inputOf(client);
    const settle = async () => { for (let i = 0; i < 3; i++) await new Promise(requestAnimationFrame); };
    const look = async () => { await settle(); host.tick(16); return input.value("ann", "look"); };
    async function restart() {
      window.detach?.();
      window.focus();
      document.activeElement.blur();
      await keys.reset();
      window.detach = attachInput(keys, document.getElementById("game"));
      await settle();
      scrollTo(0, 0);
      heard.length = clicks.length = 0;
    }
    Object.assign(window, { keys, restart, settle, look });
  })();
`;

let browser, site, page;
beforeAll(async () => {
  [browser, site] = await Promise.all([launchChromium(), servePage(SCRIPT)]);
  page = await browser.newPage();
  await page.goto(site.url);
  await page.evaluate("app.ready");
});
afterAll(async () => {
  await browser?.close();
  site?.close();
});
beforeEach(() => page.evaluate("restart()"));

/** What the mod has seen since the last call. */
const heard = () => page.evaluate("settle().then(() => app.heard.splice(0).join(' '))");

test("keys, buttons and the wheel reach a mod, and a bound key does not scroll the page", async () => {
  await page.keyboard.down("Space");
  await page.keyboard.down("Space");
  await page.keyboard.up("Space");
  await page.mouse.click(300, 200, { button: "right" });
  expect(await heard()).toBe("+Space -Space +MouseRight -MouseRight");
  expect(await page.evaluate("scrollY")).toBe(0);
  await page.mouse.wheel(0, -100);
  await expect.poll(() => page.evaluate("app.heard.join(' ')")).toBe("+WheelUp -WheelUp");
  await page.evaluate("app.heard.length = 0, detach()");
  await page.keyboard.press("KeyA");
  expect(await heard()).toBe("");
});

test("no mod sees what is typed into a text field, in a shadow tree or not", async () => {
  for (const name of ["input", "textarea", "[contenteditable]", "open", "closed"]) {
    await page.evaluate(`app.fields["${name}"].focus()`);
    await page.keyboard.type("A b");
    expect(await page.evaluate(`app.fields["${name}"].value ?? app.fields["${name}"].textContent`)).toContain(
      "A b",
    );
    expect(await heard(), name).toBe("");
  }
  await page.evaluate(
    "app.fields.input.onkeydown = (event) => event.target.blur(), app.fields.input.focus()",
  );
  await page.keyboard.press("Enter");
  await page.keyboard.press("KeyW");
  expect(await heard()).toBe("+KeyW -KeyW");
});

test("what is held is released when a text field or another frame takes the focus", async () => {
  for (const thief of ["app.fields.closed", "document.querySelector('iframe').contentWindow"]) {
    await page.evaluate("window.focus(), document.activeElement.blur()");
    await page.keyboard.down("KeyW");
    await page.evaluate(`${thief}.focus()`);
    expect(await heard(), thief).toBe("+KeyW -KeyW");
    await page.keyboard.up("KeyW");
  }
});

test("the page's buttons keep their clicks and their Space", async () => {
  await page.click("button");
  await page.keyboard.press("Space");
  await page.keyboard.press("KeyW");
  expect(await heard()).toBe("+KeyW -KeyW");
  expect(await page.evaluate("app.clicks.length")).toBe(2);
});

test("press-to-rebind takes a chord or a click, and the page gets neither", async () => {
  await page.focus("button");
  await page.evaluate("void keys.capture('jump', 0)");
  await page.keyboard.press("Shift+Space");
  await page.evaluate("void keys.capture('jump')");
  await page.click("button");
  expect(await heard()).toBe("");
  expect(await page.evaluate("[keys.binding('jump').keys, app.clicks]")).toEqual([
    ["Shift+Space", "MouseLeft"],
    [],
  ]);
  await page.click("button");
  expect(await page.evaluate("app.clicks")).toEqual(["click"]);
});

test("the mouse and a gamepad move an axis, and an unplugged pad lets go", async () => {
  await page.mouse.move(300, 200);
  await page.evaluate("look()");
  await page.mouse.move(300, 170);
  expect(await page.evaluate("look()")).toBe(30);
  // No pad can be plugged into a test machine, so this stands in for the browser's list.
  await page.evaluate(
    `navigator.getGamepads = () => [null, { mapping: "standard", axes: [0, -0.25, 0, 0], buttons: [{ pressed: true, value: 1 }] }]`,
  );
  expect(await page.evaluate("look()")).toBe(0.25);
  await page.evaluate("navigator.getGamepads = () => []");
  expect(await page.evaluate("look()")).toBe(0);
  expect(await heard()).toBe("+PadA -PadA");
});
