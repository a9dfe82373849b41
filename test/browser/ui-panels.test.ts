import { strToU8, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { mod } from "../support/mods.js";
import { eventually, middleOf, PHONE, usePage } from "../ui/page.js";

const stage = usePage();
const { run, button, keys, alerts, heard, isFocused } = stage;

const LAMPS = mod(
  "lamps",
  `import { hooks, input } from "modyard/mod";
   input.addAction({ name: "lamp", label: "Lamp", keys: ["KeyL"] });
   hooks.on("tick", () => { for (let i = 0; i < 100; i++); });`,
  {
    name: "Lamps",
    permissions: ["input"],
    settings: {
      lit: { type: "boolean", label: "Lit" },
      radius: { type: "integer", label: "Radius", default: 4, min: 1, max: 10 },
      tone: {
        type: "choice",
        label: "Tone",
        choices: ["warm", " very  cold"],
        default: "warm",
        scope: "player",
      },
      title: { type: "string", label: "Title" },
    },
  },
);
const DARK = mod("dark", "", { name: "Dark", conflicts: ["lamps"] });
const BROKEN = mod("broken", '\nthrow new Error("no fuse");', { name: "Broken" });
const NOTES = mod("notes", "", { name: "Notes", permissions: ["storage", "chat"] });

const zipOf = ({ files }) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, strToU8(text)])));
const row = (name) => stage.page.getByRole("listitem", { name });
const listed = (id) => run(({ manager }, id) => manager.list().find((mod) => mod.id === id), id);
const granted = async (id) => (await listed(id))?.permissions.map(({ granted }) => granted);
const choose = (bytes) =>
  stage.page
    .locator("[type=file]")
    .setInputFiles({ name: "a.zip", mimeType: "application/zip", buffer: Buffer.from(bytes) });

describe("the mod manager", () => {
  const TAG = "<modyard-mods></modyard-mods>";

  test("installs a dropped zip with the permissions that were left ticked, and removes it", async () => {
    await stage.start(TAG);
    const dataTransfer = await stage.page.evaluateHandle(
      (bytes) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([new Uint8Array(bytes)], "notes.zip"));
        return transfer;
      },
      [...zipOf(NOTES)],
    );
    await stage.page.getByText("No mods yet.").dispatchEvent("drop", { dataTransfer });
    await stage.page.getByRole("checkbox", { name: /Write in the chat/ }).uncheck();
    await stage.expectAccessible();
    await button("Install").click();
    await eventually(() => granted("notes")).toEqual([true, false]);

    await button(/^Notes/).click();
    await row("Notes")
      .getByRole("checkbox", { name: /Write in the chat/ })
      .check();
    await button("Apply permissions").click();
    await eventually(() => granted("notes")).toEqual([true, true]);
    await button("Remove").click();
    expect(await listed("notes")).toBeDefined();
    await button("Yes, remove it").click();
    await eventually(() => listed("notes")).toBeUndefined();
  });

  test("says what is wrong with a file, and installs nothing that was turned down", async () => {
    await stage.start(TAG);
    await choose("not a zip");
    await eventually(alerts).toMatch(/zip/);
    await choose(zipOf(NOTES));
    await stage.page.getByRole("dialog", { name: "Install Notes?" }).waitFor();
    await keys("Escape");
    await eventually(() => stage.page.locator("dialog").count()).toBe(0);
    expect(await listed("notes")).toBeUndefined();
    expect(await alerts()).toBe("");
  });

  test("shows faults, conflicts and usage; enables by touch and orders by keyboard", async () => {
    const bundle = { grant: "all", disabled: ["dark"], order: ["lamps", "dark", "broken"] };
    await stage.start(TAG, { mods: [LAMPS, DARK, BROKEN], bundle, viewport: PHONE });
    expect(await row("Broken").innerText()).toMatch(/no fuse[^]*main\.js:2:/);
    expect(await row("Dark").innerText()).toContain("Conflicts with Lamps");
    await eventually(() => row("Lamps").innerText()).toMatch(/[1-9][\d,]* fuel\/tick\s+\d+ kB memory/);
    await button(/^Lamps/).tap();
    await stage.expectAccessible();
    await stage.page.getByRole("switch", { name: "Enable Lamps" }).tap();
    await eventually(async () => (await listed("lamps")).state).toBe("disabled");

    const order = () =>
      run(({ manager }) =>
        manager
          .list()
          .map(({ id }) => id)
          .join(" "),
      );
    await button("Move Lamps down").focus();
    for (const expected of ["dark lamps broken", "dark broken lamps"]) {
      await keys("Enter");
      await eventually(order).toBe(expected);
      await eventually(() => isFocused(button("Move Lamps down"))).toBe(true);
    }
  });

  test("asks for undecided permissions, and shows other players only their own settings", async () => {
    await stage.start(TAG, { mods: [LAMPS], bundle: {} });
    await row("Lamps").getByText("Needs permission").waitFor();
    await button("Apply permissions").click();
    await row("Lamps").getByText("Running").waitFor();
    await run(({ ui, join }) => void (ui.client = join("bob", "Bob")));
    await eventually(() => stage.page.locator("input, select").count()).toBe(1);
    expect(await stage.page.getByLabel("Tone").inputValue()).toBe("warm");
  });
});

test("the settings form saves each kind of value, explains a refusal and spares what is being typed", async () => {
  await stage.start('<modyard-settings mod="lamps"></modyard-settings>', { mods: [LAMPS] });
  const { page } = stage;
  const values = () => run(({ client }) => app.managerOf(client).mods[0].settings.map(({ value }) => value));
  const radius = page.getByRole("spinbutton", { name: "Radius" });
  await page.getByRole("switch", { name: "Lit" }).tap();
  await page.getByRole("slider", { name: "Radius" }).press("ArrowRight");
  await page.getByLabel("Tone").selectOption({ index: 1 });
  await page.getByLabel("Title").fill("Old Fai");
  await run(({ client }) => app.managerOf(client).setSetting("lamps", "title", "from elsewhere"));
  await page.keyboard.type("thful\n");
  await eventually(values).toEqual([true, 5, " very  cold", "Old Faithful"]);

  await radius.fill("40");
  await keys("Enter");
  await eventually(alerts).toBe('"Radius" must be at most 10.');
  expect([await radius.inputValue(), await radius.getAttribute("aria-invalid")]).toEqual(["40", "true"]);
  await stage.expectAccessible();
  await button("Reset Radius").click();
  await eventually(() => radius.inputValue()).toBe("4");
  expect(await alerts()).toBe("");
});

describe("key bindings", () => {
  const bound = (id) => run(({ client }, id) => app.inputOf(client).binding(id).keys, id);

  async function start(options = {}) {
    await stage.start("<modyard-keys></modyard-keys>", { mods: [LAMPS], ...options });
    await run(({ input, client, heard }) => {
      input.addAction({ name: "jump", label: "Jump", section: "Moving", keys: ["Space"] });
      input.addAction({ name: "rest", label: "Rest", keys: [] });
      input.addAction({ name: "fire", label: "Fire", keys: ["MouseLeft"] });
      app.inputOf(client).on("fire", { onPress: () => heard.push("fire") });
    });
  }

  test("are changed by pressing, show conflicts, and reset", async () => {
    await start();
    await button("Jump: Space. Change").click();
    await stage.page.getByText("Press a key…").waitFor();
    await keys("l");
    await stage.page.getByRole("group", { name: "Lamps" }).getByText("L is also used by Jump").waitFor();
    await stage.expectAccessible();
    await button("Add a key for Lamp").click();
    await stage.page.mouse.click(300, 700, { button: "middle" });
    await button("Remove L from Lamp").click();
    await eventually(() => bound("lamps:lamp")).toEqual(["MouseMiddle"]);
    await button("Reset Lamps").click();
    await eventually(() => bound("lamps:lamp")).toEqual(["KeyL"]);
    expect(await bound("jump")).toEqual(["KeyL"]);
    await button("Reset all").click();
    await eventually(() => bound("jump")).toEqual(["Space"]);

    await stage.page.getByRole("heading", { name: "Controls" }).click();
    expect(await heard()).toEqual([]);
    await stage.page.mouse.click(300, 700);
    expect(await heard()).toEqual(["fire"]);
  });

  test("work by keyboard alone", async () => {
    await start();
    await stage.page.getByRole("searchbox").fill("moving");
    await keys("Tab", "Enter", "Escape");
    expect([await bound("jump"), await alerts()]).toEqual([["Space"], ""]);
    await keys("Enter", "Shift+J");
    await eventually(() => isFocused(button("Jump: Shift+J. Change"))).toBe(true);
    await keys("Shift+Tab", "Enter");
    await eventually(() => isFocused(button("Jump: Space. Change"))).toBe(true);
  });

  test("stop waiting at a tap, or when the element is removed", async () => {
    await start({ viewport: PHONE });
    const capturing = () => run(({ client }) => app.inputOf(client).capturing?.id);
    await button("Add a key for Jump").tap();
    await eventually(capturing).toBe("jump");
    await stage.expectAccessible();
    const { x, y } = await middleOf(button("Press a key…"));
    await stage.page.touchscreen.tap(x, y);
    await eventually(capturing).toBeUndefined();
    expect(await bound("jump")).toEqual(["Space"]);
    await button("Add a key for Jump").tap();
    await run(({ ui }) => ui.replaceChildren());
    expect(await capturing()).toBeUndefined();
  });
});
