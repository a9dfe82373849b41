import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { launchChromium, servePage } from "../support/browser.js";

const SCRIPT = `
  import { addInput, addServer, createHost } from "modyard";
  import { attachInput, createClient, inputOf, keyLabel } from "modyard/client";
  import "modyard/ui";

  export const ready = (async () => {
    document.body.innerHTML = '<input><modyard-keys></modyard-keys><div style="height: 3000px"></div>';
    const host = await createHost();
    const server = addServer(host);
    const input = addInput(host);
    const actions = { walk: "KeyW", duck: "ControlLeft", aim: "AltRight", fire: "MouseMiddle", next: "WheelDown", drop: "Ctrl+KeyG" };
    for (const [name, key] of Object.entries(actions)) input.addAction({ name, keys: [key] });
    input.addAxis({ name: "steer", inputs: [{ keys: ["PadLeftX"] }] });
    const client = createClient(server.connect({ id: "ann" }));
    await client.ready;
    const keys = inputOf(client);
    const heard = [];
    for (const name of Object.keys(actions))
      keys.on(name, { onPress: () => heard.push("+" + name), onRelease: () => heard.push("-" + name) });
    attachInput(keys);
    Object.assign(window, {
      keys, keyLabel, heard, client,
      key: (type, code, init) => document.body.dispatchEvent(new KeyboardEvent(type, { code, bubbles: true, ...init })),
      mouse: (type, init) => document.body.dispatchEvent(new MouseEvent(type, { bubbles: true, ...init })),
    });
  })();
`;

let site;
beforeAll(async () => void (site = await servePage(SCRIPT)));
afterAll(() => site?.close());

async function open(browser, options = {}, platform = "Linux x86_64") {
  const page = await browser.newPage({ userAgent: "Mozilla/5.0", ...options });
  onTestFinished(() => page.close());
  await page.addInitScript(
    `Object.defineProperty(Navigator.prototype, "platform", { value: "${platform}" })`,
  );
  await page.goto(site.url);
  await page.evaluate("app.ready");
  const hears = (text: string) =>
    expect.poll(() => page.evaluate("heard.join(' ')"), { timeout: 15_000 }).toBe(text);
  return { page, hears };
}

const hasX = ["Xvfb", "xdotool", "setxkbmap"].every((name) => !spawnSync(name, ["-help"]).error);

describe.skipIf(!hasX)("real events, from an X server", () => {
  let server, browser, env;
  beforeAll(async () => {
    server = spawn("Xvfb", [
      "-displayfd",
      "1",
      "-screen",
      "0",
      "1000x800x24",
      "-nolisten",
      "tcp",
      "-noreset",
    ]);
    env = { ...process.env, DISPLAY: `:${String(await once(server.stdout, "data")).trim()}` };
    browser = await launchChromium({ headless: false, env });
  });
  afterAll(async () => {
    await browser?.close();
    server?.kill();
  });
  const xdotool = (line: string) => execFileSync("xdotool", line.split(" "), { env });

  async function openWindow() {
    const opened = await open(browser, { viewport: null });
    await opened.page.evaluate("addEventListener('click', () => (window.clicked = true))");
    const click = () => (xdotool("mousemove 700 600 click 1"), opened.page.evaluate("window.clicked"));
    await expect.poll(click, { timeout: 15_000, interval: 600 }).toBe(true);
    return opened;
  }

  test("a key that is let go under the browser's menu does not stay held", async () => {
    const { hears } = await openWindow();
    xdotool("keydown w");
    await hears("+walk");
    xdotool("click 3");
    await hears("+walk -walk").finally(() => xdotool("keyup w key Escape"));
  });

  test("tapping Meta leaves other keys held", async () => {
    const { hears } = await openWindow();
    xdotool("keydown w key Super_L click 2 keyup w");
    await hears("+walk +fire -fire -walk");
  });

  test("a notch is a notch, at 100% and at 150%", async () => {
    const { page, hears } = await openWindow();
    xdotool("click --repeat 6 --delay 30 5");
    await hears("+next -next ".repeat(6).trim());
    for (const ratio of [1.1, 1.25, 1.5]) {
      xdotool("key ctrl+plus");
      await page.waitForFunction(`Math.abs(devicePixelRatio - ${ratio}) < 0.01`);
    }
    await page.evaluate("heard.length = 0");
    xdotool("click --repeat 6 --delay 30 5");
    await hears("+next -next ".repeat(6).trim());
    expect(await page.evaluate("scrollY")).toBe(0);
  });

  test("on a French keyboard, keys are shown as they are printed, and AltGr stays held", async () => {
    execFileSync("setxkbmap", ["fr"], { env });
    onTestFinished(() => void execFileSync("setxkbmap", ["us"], { env }));
    const { page, hears } = await openWindow();
    await page.evaluate(
      "document.querySelector('modyard-keys').client = client, void keys.capture('drop', 0)",
    );
    xdotool("key a");
    await page.locator("modyard-keys").getByText("A", { exact: true }).waitFor();
    expect(
      await page.evaluate("[keys.binding('drop').keys, keyLabel('Ctrl+KeyQ'), keyLabel('KeyW')]"),
    ).toEqual([["KeyQ"], "Ctrl+A", "Z"]);
    xdotool("keydown 108 click 2 keyup 108");
    await hears("+aim +fire -fire -aim");
  });
});

describe("what other systems and devices send", () => {
  let browser;
  beforeAll(async () => void (browser = await launchChromium()));
  afterAll(() => browser?.close());

  test("a later event shows that a modifier or a button was let go", async () => {
    const { page, hears } = await open(browser);
    await page.evaluate(`key("keydown", "ControlLeft", { key: "Control", ctrlKey: true });
      mouse("mousedown", { button: 1, buttons: 4, ctrlKey: true });
      mouse("mousemove", { buttons: 4 });
      mouse("mousemove", { buttons: 0 })`);
    await hears("+duck +fire -duck -fire");
  });

  test("a menu that the game prevents releases nothing, and a repeat shows that a key is held after all", async () => {
    const { page, hears } = await open(browser);
    await page.evaluate(`addEventListener("contextmenu", (event) => event.preventDefault(), { once: true });
      key("keydown", "KeyW");
      mouse("contextmenu", { cancelable: true });
      heard.push("then");
      mouse("contextmenu", { cancelable: true });
      key("keydown", "KeyW", { repeat: true })`);
    await hears("+walk then -walk +walk");
  });

  test("on macOS, letting go of Command releases the keys whose release it hid", async () => {
    const { page, hears } = await open(browser, {}, "MacIntel");
    await page.evaluate(
      `key("keydown", "KeyW"); key("keydown", "MetaLeft", { metaKey: true }); key("keyup", "MetaLeft")`,
    );
    await hears("+walk -walk");
  });

  test("on Windows, AltGr is not Ctrl, and Ctrl still is", async () => {
    const { page, hears } = await open(browser, {}, "Win32");
    await page.evaluate(`const altGr = { ctrlKey: true, altKey: true, modifierAltGraph: true };
      key("keydown", "ControlLeft", { key: "Control", ctrlKey: true });
      key("keydown", "AltRight", { key: "AltGraph", ...altGr });
      key("keydown", "KeyG", altGr); key("keyup", "KeyG", altGr);
      key("keyup", "ControlLeft", altGr); key("keyup", "AltRight");
      key("keydown", "ControlLeft", { key: "Control", ctrlKey: true })`);
    await hears("+aim -aim +duck");
  });

  test("a touchpad's first small steps do not scroll the page, and add up to a notch", async () => {
    const { page, hears } = await open(browser);
    await page.mouse.move(600, 500);
    for (let i = 0; i < 12; i++) await page.mouse.wheel(0, 10);
    await hears("+next -next");
    expect(await page.evaluate("scrollY")).toBe(0);
  });

  test("a stick that is held reads on after a text field had the focus", async () => {
    const { page } = await open(browser);
    await page.evaluate(
      `navigator.getGamepads = () => [{ mapping: "standard", axes: [1, 0, 0, 0], buttons: [] }]`,
    );
    await page.waitForFunction("keys.value('steer') === 1");
    await page.focus("input");
    await page.evaluate(
      "document.activeElement.blur(), new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))",
    );
    expect(await page.evaluate("keys.value('steer')")).toBe(1);
  });
});
