import { describe, expect, test } from "vitest";
import { eventually, middleOf, PHONE, usePage } from "../ui/page.js";

const stage = usePage();
const { run, button, keys, alerts, touch, isFocused } = stage;

const panel = (id) => stage.page.locator(`[data-inventory="${id}"]`);
const effect = () => stage.page.locator("[data-effect]").getAttribute("data-effect");

/** A 6 by 4 pack with a pickaxe at 0,0, ore at 1,0 and an apple at 2,0; and a chest with an anvil and ore. */
async function start({ tags = "<modyard-inventory></modyard-inventory>", ...options } = {}) {
  await stage.start(tags, options);
  await run(async ({ inventory }) => {
    await inventory.create("pack", {
      label: "Pack",
      grid: [6, 4],
      owner: "ann",
      maxWeight: 20,
      equipment: ["hand"],
    });
    await inventory.create("chest", { label: "Chest", slots: 6 });
    inventory.add("pack", "pick", 1, { at: { x: 0, y: 0 }, quality: 40 });
    inventory.add("pack", "ore", 10, { at: { x: 1, y: 0 } });
    inventory.add("pack", "apple", 1, { at: { x: 2, y: 0 } });
    inventory.add("chest", "anvil");
    inventory.add("chest", "ore", 3);
    inventory.open("ann", "pack");
    inventory.open("ann", "chest");
  });
  await button("Anvil").waitFor();
}

/** Where the host has an item: "10 pack 1,0", with "r" if it is rotated. */
const where = (name) =>
  run(({ inventory }, name) => {
    const place = ({ x, y, rotated, slot, equip }) =>
      slot ?? equip ?? (x === undefined ? "overflow" : `${x},${y}${rotated ? "r" : ""}`);
    return ["pack", "chest"]
      .flatMap((id) => inventory.items(id, name))
      .map(
        ({ count, inventory, at }) =>
          `${count} ${inventory.startsWith("#") ? "bag" : inventory} ${place(at)}`,
      );
  }, name);

async function cell(id, x, y = 0) {
  const box = await panel(id).locator(".board").boundingBox();
  const size = box.width / 6;
  return { x: box.x + (x + 0.5) * size, y: box.y + (y + 0.5) * size };
}

async function hold(from, to) {
  const { mouse } = stage.page;
  await mouse.move(from.x, from.y);
  await mouse.down();
  await mouse.move(to.x, to.y, { steps: 2 });
}

async function drag(from, to) {
  await hold(from, to);
  await stage.page.mouse.up();
}

describe("by mouse", () => {
  test("a drag previews the fit, keeps its grip, rotates, and can be called off", async () => {
    await start();
    await hold(await cell("pack", 0, 2), await cell("pack", 4, 3));
    expect(await effect()).toBe("place");
    await stage.page.mouse.up();
    await eventually(() => where("pick")).toEqual(["1 pack 4,1"]);
    expect(await stage.page.getByRole("dialog").count()).toBe(0);

    await hold(await cell("pack", 4, 1), await cell("pack", 1, 0));
    expect(await effect()).toBe("swap");
    await keys("r");
    expect(await effect()).toBe("refused");
    expect(await stage.page.locator(".hint").innerText()).toBe("That place is taken.");
    await keys("Escape");
    await stage.page.mouse.up();
    expect(await where("pick")).toEqual(["1 pack 4,1"]);

    await hold(await cell("pack", 4, 1), await cell("pack", 5, 3));
    await stage.page.mouse.down({ button: "right" });
    await stage.page.mouse.up({ button: "right" });
    await stage.page.mouse.up();
    await eventually(() => where("pick")).toEqual(["1 pack 3,3r"]);
  });

  test("stacks split, merge, transfer and tidy, also between two elements", async () => {
    await start({
      tags: '<modyard-inventory inventories="pack"></modyard-inventory><modyard-inventory inventories="chest"></modyard-inventory>',
    });
    await stage.page.keyboard.down("Control");
    await drag(await cell("pack", 1, 0), await cell("pack", 5, 3));
    await stage.page.keyboard.up("Control");
    await eventually(() => where("ore")).toEqual(["5 pack 1,0", "5 pack 5,3", "3 chest 1"]);
    await hold(await cell("chest", 1), await cell("pack", 5, 3));
    expect(await effect()).toBe("merge");
    await stage.page.mouse.up();
    await eventually(() => where("ore")).toEqual(["5 pack 1,0", "8 pack 5,3"]);
    await panel("pack").getByRole("button", { name: "Tidy" }).click();
    await button("Iron ore ×13").click({ modifiers: ["Shift"] });
    await eventually(() => where("ore")).toEqual(["13 chest 1"]);
    expect(await panel("pack").locator(".load").innerText()).toContain("3.2 / 20 kg");
  });

  test("a refusal shows its reason, in the game's words if it has them", async () => {
    await start();
    await drag(await cell("chest", 0), await cell("pack", 4, 2));
    await eventually(alerts).toBe("That is too heavy.");
    expect(await run(({ refusals }) => refusals)).toEqual(["too-heavy"]);
    await run(({ ui }) => (ui.labels = { "refusal.too-heavy": "Zu schwer.", "inventory.tidy": "Ordnen" }));
    await eventually(alerts).toBe("Zu schwer.");
    expect(await button("Ordnen").count()).toBe(2);
    await stage.expectAccessible();
  });

  test("tooltips tell of an item, and a double click uses or equips it", async () => {
    await start();
    await button("Pickaxe").hover();
    expect(await stage.page.getByRole("tooltip").innerText()).toMatch(
      /Pickaxe\s+RARE\s+Weight\s+3 kg\s+Durability\s+40%/,
    );
    await button("Pickaxe").dblclick();
    await eventually(() => where("pick")).toEqual(["1 pack hand"]);
    await button("Apple").dblclick();
    await eventually(() => where("apple")).toEqual([]);
    await drag(await middleOf(button("Pickaxe")), await cell("chest", 5));
    await eventually(() => where("pick")).toEqual(["1 chest 5"]);
    await drag(await cell("chest", 5), await middleOf(panel("pack").locator(".equip .socket")));
    await eventually(() => where("pick")).toEqual(["1 pack hand"]);
  });

  test("bags open and take what is dropped on them, and the overflow is emptied", async () => {
    await start();
    await run(({ inventory }) => {
      inventory.add("pack", "sack", 1, { at: { x: 4, y: 2 } });
      inventory.add("pack", "coin", 54_321, { at: { x: 1, y: 3 } });
      inventory.add("chest", "gem", 22, { overflow: true });
    });
    await button("Sack").dblclick();
    await drag(await cell("pack", 2, 0), await cell("pack", 5, 3));
    await stage.page.getByRole("group", { name: "Sack" }).getByRole("button", { name: "Apple" }).waitFor();
    await stage.expectAccessible();
    await drag(await middleOf(button("Gem ×2")), await cell("pack", 3, 0));
    await eventually(() => where("gem")).toContain("2 pack 3,0");
    expect(await stage.page.getByRole("group", { name: "Overflow" }).count()).toBe(0);
    await button("Close Sack").click();
    await button("Close Chest").click();
    await eventually(() => stage.page.locator("[data-inventory]").count()).toBe(1);
  });

  test("a shop sells, buys what is dropped on it, and says why not", async () => {
    await start();
    await run(async ({ inventory }) => {
      const offers = [
        { item: "gem", buy: 6, stock: 4 },
        { item: "ore", sell: 2 },
      ];
      await inventory.create("shop", { label: "Trader", shop: { currency: "coin", offers } });
      inventory.open("ann", "shop");
    });
    await button("Buy Gem, 6 Coin").click();
    await eventually(alerts).toBe("That costs too much.");
    expect((await panel("shop").boundingBox()).width).toBeGreaterThan(300);
    await hold(await cell("pack", 1, 0), await middleOf(panel("shop")));
    expect(await stage.page.locator(".hint").innerText()).toBe("Sell for 20");
    await stage.page.mouse.up();
    await stage.page.getByLabel("Quantity").fill("3");
    await button("Buy Gem ×3, 18 Coin").click();
    await button("Gem ×3").waitFor();
    expect(await panel("shop").innerText()).toMatch(/1 left[^]*Coin\s+2\b/);
    await stage.expectAccessible();
  });

  test("a drag ends when its stack goes, and a read-only inventory gives nothing", async () => {
    await start();
    await hold(await cell("pack", 2, 0), await cell("chest", 4));
    await run(({ inventory }) => inventory.remove("pack", "apple"));
    await eventually(() => stage.page.locator(".ghost, [data-effect]").count()).toBe(0);
    await stage.page.mouse.up();
    await run(({ inventory }) => inventory.open("ann", "chest", { readOnly: true }));
    await panel("chest").getByText("View only").waitFor();
    await drag(await cell("chest", 1), await cell("pack", 3, 3));
    await button("Iron ore ×3").click();
    expect(await stage.page.getByRole("dialog").getByRole("button").count()).toBe(0);
    expect(await where("ore")).toEqual(["10 pack 1,0", "3 chest 1"]);
  });

  test("in a modal dialog the panels stand side by side, and Escape closes a card before the dialog", async () => {
    await start({ tags: "<dialog open><modyard-inventory></modyard-inventory></dialog>" });
    await stage.page.locator("dialog").evaluate((dialog) => (dialog.close(), dialog.showModal()));
    expect((await panel("chest").boundingBox()).y).toBe((await panel("pack").boundingBox()).y);
    await button("Apple").click();
    await keys("Escape");
    await drag(await cell("pack", 2, 0), await cell("chest", 5));
    await button("Apple").click();
    await button("To Pack").click();
    await eventually(() => where("apple")).toEqual(["1 pack 2,0"]);
  });

  test("the largest inventory draws only what is near the view", async () => {
    await start();
    await run(({ inventory }) => {
      inventory.configure("chest", { slots: 65_536 });
      inventory.add("chest", "gem", 10_000);
      inventory.add("chest", "coin", 7, { at: { slot: 65_535 } });
    });
    await eventually(() => panel("chest").locator("[data-item]").count()).toBe(600);
    await panel("chest")
      .locator(".scroller")
      .evaluate((scroller) => (scroller.scrollTop = scroller.scrollHeight));
    await panel("chest")
      .getByLabel("Coin ×7")
      .click({ modifiers: ["Shift"] });
    await eventually(() => where("coin")).toEqual(["7 pack 3,0"]);
  });
});

describe("by touch", () => {
  test("a finger drags, and a second one rotates", async () => {
    await start({ viewport: PHONE });
    const to = await cell("pack", 2, 2);
    await touch("Start", await cell("pack", 0, 0));
    await touch("Move", to);
    await eventually(effect).toBe("place");
    await touch("Start", to, { x: 20, y: 700 });
    await touch("End");
    await eventually(() => where("pick")).toEqual(["1 pack 2,2r"]);
  });

  test("taps alone rotate, split and transfer", async () => {
    await start({ viewport: PHONE });
    await button("Pickaxe").tap();
    await button("Rotate").tap();
    await eventually(() => where("pick")).toEqual(["1 pack 0,1r"]);
    await button("Iron ore ×10").tap();
    await stage.page.getByRole("spinbutton", { name: "Amount" }).fill("4");
    await stage.expectAccessible();
    await button("Split").tap();
    const slot = await cell("chest", 4);
    await stage.page.touchscreen.tap(slot.x, slot.y);
    await eventually(() => where("ore")).toEqual(["6 pack 1,0", "3 chest 1", "4 chest 4"]);
    await button("Apple").tap();
    await button("To Chest").tap();
    await eventually(() => where("apple")).toEqual(["1 chest 2"]);
  });

  test("a swipe scrolls a long board that is full, and a drag starts sideways", async () => {
    await start({ viewport: PHONE, tags: '<modyard-inventory inventories="chest"></modyard-inventory>' });
    await run(({ inventory }) => {
      inventory.configure("chest", { grid: [6, 30] });
      inventory.add("chest", "gem", 800);
    });
    await button("Gem ×5").first().waitFor();
    for (const [at, type] of [
      [2, "Start"],
      [3, "Move"],
      [4, "Move"],
    ])
      await touch(type, await cell("chest", at, 5));
    await eventually(effect).toBe("swap");
    await touch("End");
    const from = await cell("chest", 3, 9);
    await touch("Start", from);
    for (const up of [40, 120, 200]) await touch("Move", { x: from.x, y: from.y - up });
    await touch("End");
    await eventually(() =>
      panel("chest")
        .locator(".scroller")
        .evaluate(({ scrollTop }) => scrollTop),
    ).toBeGreaterThan(100);
  });

  test("a drag that rests at the edge scrolls the page", async () => {
    await start({ viewport: { width: 390, height: 300 } });
    await touch("Start", await cell("pack", 2, 0));
    await touch("Move", { x: 200, y: 290 });
    await eventually(() => stage.page.evaluate(() => document.documentElement.scrollHeight - scrollY)).toBe(
      300,
    );
    await touch("Move", await cell("chest", 3));
    await touch("End");
    await eventually(() => where("apple")).toEqual(["1 chest 3"]);
  });
});

describe("by keyboard", () => {
  test("a stack is picked up, turned, carried to another panel and dropped, and keeps the focus", async () => {
    await start();
    await panel("pack").getByRole("button", { name: "Tidy" }).focus();
    await keys("Tab", "Space", "ArrowDown", "r", "ArrowDown", "ArrowRight");
    expect(await stage.page.getByRole("status").innerText()).toBe("Pack, column 2, row 3.");
    await stage.expectAccessible();
    await keys("Enter");
    await eventually(() => where("pick")).toEqual(["1 pack 1,2r"]);
    await keys("ArrowUp", "Shift+Space", "Tab", "ArrowRight", "ArrowRight", "Space");
    await eventually(() => where("ore")).toEqual(["5 pack 1,0", "3 chest 1", "5 chest 2"]);
    await keys("Shift+Enter");
    await eventually(() => where("ore")).toEqual(["10 pack 1,0", "3 chest 1"]);
    await eventually(() => isFocused(button("Anvil"))).toBe(true);
  });

  test("Enter shows a stack's actions, and none of these keys reaches the game", async () => {
    await start();
    await run(({ input, client, heard }) => {
      input.addAction({ name: "walk", keys: ["ArrowRight", "Space", "Escape", "KeyR"] });
      app.inputOf(client).on("walk", { onPress: () => heard.push("walk") });
    });
    await button("Pickaxe").focus();
    await keys("ArrowRight", "ArrowRight", "Enter");
    await eventually(() => isFocused(button("Use"))).toBe(true);
    await keys("Escape");
    await eventually(() => isFocused(button("Apple"))).toBe(true);
    await keys("Space", "ArrowRight", "r", "Escape", "Enter", "Enter");
    await eventually(() => where("apple")).toEqual([]);
    expect(await stage.heard()).toEqual([]);
    await stage.page.mouse.click(5, 700);
    await keys("ArrowRight");
    expect(await stage.heard()).toEqual(["walk"]);
  });
});

test("an item is dropped and picked up again, on a screen that closeUi hides", async () => {
  await stage.start("<modyard-inventory screen></modyard-inventory>");
  await stage.run(async ({ inventory }) => {
    inventory.defineItem({ name: "phone", label: "Phone", usable: true, closeUi: true });
    await inventory.create("pack", { label: "Pack", slots: 4, owner: "ann" });
    for (const item of ["gem", "phone"]) inventory.add("pack", item);
    inventory.open("ann", "pack");
    inventory.setScreen("ann", true);
  });
  const group = (name: string) => stage.page.getByRole("group", { name, exact: true });
  async function perform(place: string, item: string, deed: string) {
    await group(place).getByRole("button", { name: item }).click();
    await stage.button(deed).click();
  }
  await perform("Pack", "Gem", "Drop");
  await group("Ground").waitFor();
  await stage.expectAccessible();
  await perform("Ground", "Gem", "Pick up");
  await group("Ground").waitFor({ state: "detached" });
  expect(await stage.run(({ inventory }) => inventory.count("pack", "gem"))).toBe(1);
  await perform("Pack", "Phone", "Use");
  await group("Pack").waitFor({ state: "detached" });
});
