import axe from "axe-core";
import type { Browser, BrowserContextOptions, Locator, Page } from "playwright-core";
import { expect, onTestFinished } from "vitest";

export const DESKTOP = { viewport: { width: 1280, height: 900 } };
export const PHONE = { viewport: { width: 390, height: 844 }, isMobile: true, hasTouch: true };
const PATIENCE_MS = 30_000;

export const eventually = <Value>(read: () => Value | Promise<Value>) =>
  expect.poll(read, { timeout: PATIENCE_MS });

/** Opens a page in a new profile. The test fails on any error, breach of the policy or request to another place. */
export async function visit(browser: Browser, url: string, options: BrowserContextOptions = DESKTOP) {
  const context = await browser.newContext({ ...options, reducedMotion: "reduce" });
  const troubles: string[] = [];
  const noteAddress = (address: string) => {
    if (!/^(data|blob):/.test(address) && new URL(address).host !== new URL(url).host) troubles.push(address);
  };
  context.setDefaultTimeout(PATIENCE_MS);
  context.on("console", (line) => ["error", "warning"].includes(line.type()) && troubles.push(line.text()));
  context.on("weberror", (error) => troubles.push(String(error.error())));
  context.on("request", (request) => noteAddress(request.url()));
  await context.addInitScript(
    `addEventListener("securitypolicyviolation", (event) => console.error(event.violatedDirective, event.blockedURI))`,
  );
  onTestFinished(async () => {
    await context.close();
    expect(troubles).toEqual([]);
  });
  const page = await context.newPage();
  page.on("websocket", (socket) => noteAddress(socket.url()));
  await page.goto(url);
  return page;
}

export async function expectAccessible(page: Page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate<axe.AxeResults>(`axe.run({ resultTypes: ["violations"] })`);
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  expect(serious.flatMap(({ id, nodes }) => nodes.map(({ target }) => `${id}: ${target}`))).toEqual([]);
}

export const button = (within: Page | Locator, name: string | RegExp) =>
  within.getByRole("button", { name, exact: true });

export const panel = (page: Page, name: "Pack" | "Chest") => page.getByRole("group", { name, exact: true });

export const modRow = (page: Page, name: string) => page.getByRole("listitem", { name, exact: true });

export async function itemsIn(inventory: Locator) {
  const tiles = inventory.locator("[data-item]");
  return (await tiles.evaluateAll((all) => all.map(({ ariaLabel }) => ariaLabel))).sort();
}

/** Where an item lies on its board, in cells: x, y, width and height. */
export async function cellsOf(inventory: Locator, item: string) {
  const [board, tile] = [
    await inventory.locator(".board").boundingBox(),
    await button(inventory, item).boundingBox(),
  ];
  const pixels = [tile!.x - board!.x, tile!.y - board!.y, tile!.width, tile!.height];
  return pixels.map((length) => Math.round(Math.abs(length) / (board!.width / 6)));
}

/** Drags an item by its top left cell to a cell of a board. */
export async function drag(item: Locator, to: Locator, [x, y]: number[], { rotate = false } = {}) {
  const { mouse, keyboard } = item.page();
  await item.hover({ position: { x: 12, y: 12 } });
  const board = (await to.locator(".board").boundingBox())!;
  await mouse.down();
  await mouse.move(board.x + ((x + 0.5) * board.width) / 6, board.y + ((y + 0.5) * board.width) / 6, {
    steps: 3,
  });
  if (rotate) await keyboard.press("r");
  await mouse.up();
}

export async function holdChestOpen(page: Page) {
  await page.getByRole("group", { name: "Supply chest" }).getByText("Hold").waitFor();
  await page.keyboard.down("e");
  await panel(page, "Chest").waitFor();
  await page.keyboard.up("e");
}

export async function say(page: Page, line: string) {
  const field = page.getByLabel("Chat message");
  await field.fill(line);
  await field.press("Enter");
}

export const chatLine = (page: Page, text: string | RegExp) => page.locator("modyard-chat").getByText(text);

/** Replaces all that is in the editor. */
export async function type(page: Page, file: string, text: string) {
  await page.getByLabel(`Code of ${file}`).click();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}
