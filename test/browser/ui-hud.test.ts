import { describe, expect, test } from "vitest";
import { eventually, middleOf, PHONE, usePage } from "../ui/page.js";

const stage = usePage();
const { run, button, keys, alerts, heard, touch, isFocused } = stage;

const start = (options = {}) => stage.start("<modyard-hud></modyard-hud>", options);

test("bars follow their values in order, glide there, and fade when idle", async () => {
  await start();
  await run(({ hud }) => {
    hud.setBar({ id: "air", label: "Air", value: 1, color: "banana" });
    hud.setBar({ id: "health", label: "Health", value: 80, max: 100, priority: 1, color: "#ff0000" });
  });
  const bars = stage.page.getByRole("meter");
  const fills = () =>
    bars.locator(".meter").evaluateAll((meters) =>
      meters.map((meter) => {
        const { width, backgroundColor } = getComputedStyle(meter, "::before");
        return `${(parseFloat(width) / meter.clientWidth).toFixed(1)} ${backgroundColor}`;
      }),
    );
  await eventually(fills).toEqual(["0.8 rgb(255, 0, 0)", "1.0 rgb(242, 184, 75)"]);
  await run(({ hud }) => {
    hud.setBar({ id: "health", value: 20 });
    hud.setBar({ id: "air", value: 0.5, idleMs: 50 });
  });
  await eventually(fills).toEqual(["0.2 rgb(255, 0, 0)"]);
  expect(await bars.getAttribute("aria-valuenow")).toBe("20");
});

test.each(["click", "tap", "press"])("actions and notifications go at a %s", async (how) => {
  await start({ viewport: PHONE });
  await run(({ hud, heard }) => {
    hud.startAction("ann", {
      label: "Mining",
      durationMs: 20_000,
      onCancel: (_, reason) => heard.push(reason),
    });
    hud.notify("Cave-in!", { kind: "warning", durationMs: 60_000 });
  });
  await eventually(async () =>
    Number(await stage.page.getByRole("progressbar").getAttribute("aria-valuenow")),
  ).toBeGreaterThan(0);
  for (const name of ["Cancel Mining", "Dismiss"]) await button(name)[how](how === "press" ? "Enter" : {});
  await eventually(heard).toEqual(["cancelled"]);
  await eventually(() => stage.page.getByText("Cave-in!").count()).toBe(0);
});

test("a menu takes clicks, taps, arrows and digits, and gives the focus back", async () => {
  await stage.start("<button>Before</button><modyard-hud></modyard-hud>");
  await button("Before").focus();
  await run(({ hud, heard }) => {
    const item = (label, more) => ({ label, keepOpen: true, onSelect: () => heard.push(label), ...more });
    const items = [
      item("Hidden", { visible: false }),
      item("Fill"),
      item("Mend", { enabled: false }),
      item("Kick"),
    ];
    hud.defineMenu({ id: "pump", title: "Pump", text: "It wheezes.", items });
    hud.openMenu("ann", "pump");
  });
  await eventually(() => isFocused(stage.page.getByRole("dialog", { name: "Pump" }))).toBe(true);
  await keys("Enter", "ArrowUp", "Enter", "2", "1");
  await button("Kick").click();
  await button("Fill").tap();
  await eventually(heard).toEqual(["Kick", "Fill", "Kick", "Fill"]);
  await stage.expectAccessible();
  await keys("Escape");
  await eventually(() => isFocused(button("Before"))).toBe(true);
});

describe("world prompts", () => {
  const prompt = () => stage.page.getByRole("group", { name: "Chest" });

  async function startPrompts(options = {}) {
    await start(options);
    await run(({ hud, heard }) => {
      const option = (label, more) => ({ label, onSelect: () => heard.push(label), ...more });
      const options = [
        option("Open"),
        option("Force", { key: "F", holdMs: 400 }),
        option("Smash", { key: "G", holdMs: 60_000 }),
      ];
      hud.setPrompt({ position: [2, 0], label: "Chest", options });
      hud.setPrompt({ position: [4, 2], label: "Lift", options: [option("Call")] });
      hud.setPrompt({ position: [-1, 3], label: "Behind" });
    });
    await prompt().waitFor();
  }

  test("stand where the game projects them, and follow its camera", async () => {
    await startPrompts();
    const x = async () => Math.round((await middleOf(prompt())).x / 10) * 10;
    expect(await x()).toBe(230);
    await run(({ camera }) => (camera.x = -300));
    await eventually(x).toBe(530);
    expect(await stage.page.getByText("Lift").isVisible()).toBe(true);
    expect(await stage.page.getByText("Call").count()).toBe(0);
    expect(await stage.page.getByText("Behind").isVisible()).toBe(false);
    await stage.expectAccessible();
  });

  test("are tapped and held by key, but not from a text field", async () => {
    await startPrompts();
    await keys("e", "f", "Enter", "e", "Escape");
    await stage.page.keyboard.down("f");
    await eventually(heard).toEqual(["Open", "Force"]);
    await stage.page.keyboard.up("f");
  });

  test("are held by mouse and by touch, until let go", async () => {
    await startPrompts({ viewport: PHONE });
    const smash = button("G Smash Hold");
    const share = () => smash.evaluate(({ style }) => Number(style.getPropertyValue("--share")));
    await smash.hover();
    await stage.page.mouse.down();
    await eventually(share).toBeGreaterThan(0);
    await stage.page.mouse.move(5, 400);
    await stage.page.mouse.up();
    await eventually(share).toBe(0);
    await touch("Start", await middleOf(button("F Force Hold")));
    await eventually(heard).toEqual(["Force"]);
    await touch("End");
    await button("E Open").tap();
    await eventually(heard).toEqual(["Force", "Open"]);
  });
});

describe("chat", () => {
  const field = () => stage.page.getByRole("textbox", { name: "Chat message" });
  const lines = () => stage.page.getByRole("log", { name: "Chat" }).locator("bdi");

  test("opens at Enter, sends, goes back to the game, recalls, and gives a refused line back", async () => {
    await start();
    await field().waitFor();
    await stage.page.keyboard.type("\nhello\n");
    await eventually(() => lines().allInnerTexts()).toEqual(["Ann: hello"]);
    expect(await isFocused(field())).toBe(false);
    await keys("Enter", "ArrowUp");
    expect(await field().inputValue()).toBe("hello");
    await field().fill("/w nobody psst");
    await keys("Enter");
    await eventually(alerts).toMatch(/nobody/);
    expect(await field().inputValue()).toBe("/w nobody psst");
    await stage.expectAccessible();
  });

  test("completes prefixes at a tap, and stays with the newest line", async () => {
    await start({ viewport: PHONE });
    await run(({ chat }) => Array.from({ length: 40 }, (_, line) => chat.send(`Line ${line}`)));
    await field().tap();
    await stage.page.keyboard.type("/m");
    await button(/^\/me/).tap();
    await stage.page.keyboard.type("waves");
    await button("Send").tap();
    await eventually(() => lines().last().innerText()).toBe("* Ann waves");
    const [last, input] = [await middleOf(lines().last()), await middleOf(field())];
    expect(input.y - last.y).toBeGreaterThan(0);
    expect(input.y - last.y).toBeLessThan(60);
  });
});

test("the HUD leaves out what it is told to, lets the pointer through, and tells of a lost connection", async () => {
  await stage.start('<button>Game</button><modyard-hud without="chat"></modyard-hud>');
  await button("Game").click();
  expect(await stage.page.locator("modyard-chat").count()).toBe(0);
  await run(({ client }) => client.close());
  await eventually(() => stage.page.getByRole("status").innerText()).toMatch(/^Disconnected/);
});
