import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { contract } from "../kernel/store/contract.js";
import { launchChromium, servePage } from "../support/browser.js";

const SCRIPT = `
  import { indexedDbStore } from "./host/kernel/store/public.js";
  import { openJournal } from "./host/kernel/store/index.js";
  export { indexedDbStore };
  export { installTooLarge } from "./test/kernel/store/install-too-large.js";
  export { deleteDB, openDB } from "idb";
  export { contract } from "./test/kernel/store/contract.js";
  export const open = (name = "world") =>
    openJournal(indexedDbStore(name), { limits: { writeDelayMs: 50, storeWaitMs: 10_000 }, warn() {} });
`;

let browser, site;
beforeAll(async () => {
  [browser, site] = await Promise.all([launchChromium(), servePage(SCRIPT)]);
});
afterAll(async () => {
  await browser?.close();
  site?.close();
});

async function tabIn(context) {
  const page = await context.newPage();
  await page.goto(site.url);
  return page;
}

async function newProfile() {
  const context = await browser.newContext();
  onTestFinished(() => context.close());
  return context;
}

const start = (tab) =>
  tab.evaluate(() =>
    app.open().then(
      (journal) => void (window.journal = journal),
      (error) => error.code,
    ),
  );
const read = (tab) => tab.evaluate(() => journal.space("s").read("k"));
const save = (tab, value) =>
  tab.evaluate((value) => {
    journal.space("s").put("k", value);
    return journal.flush().catch((error) => error.code);
  }, value);

describe("the contract", () => {
  let tab;
  beforeAll(async () => {
    tab = await tabIn(browser);
  });
  test.each(Object.keys(contract))("%s", async (title) => {
    const seen = await tab.evaluate((title) => app.contract[title].run(() => app.open(title)), title);
    expect(seen).toStrictEqual(contract[title].expected);
  });
});

test("a database laid out as in format 1 opens", async () => {
  const tab = await tabIn(await newProfile());
  await tab.evaluate(async () => {
    const raw = await app.openDB("world", 1, {
      upgrade(made) {
        made.createObjectStore("meta").put(1, "format");
        made.createObjectStore("records").put('["~NaN","é"]', ["s", "k"]);
      },
    });
    raw.close();
  });
  await start(tab);
  expect(await read(tab)).toEqual([NaN, "é"]);
});

test("a second tab is refused until the first is gone, and a reload is not", async () => {
  const profile = await newProfile();
  const [first, second] = [await tabIn(profile), await tabIn(profile)];
  await start(first);
  expect(await start(second)).toBe("store-busy");
  await save(first, 1);
  await first.close();
  expect(await start(second)).toBeUndefined();
  await second.reload();
  expect(await start(second)).toBeUndefined();
  expect(await read(second)).toBe(1);
});

test("without Web Locks, the tab that opened the store last is the only one that writes", async () => {
  const profile = await newProfile();
  await profile.addInitScript(() => delete Navigator.prototype.locks);
  const [first, second] = [await tabIn(profile), await tabIn(profile)];
  await start(first);
  await save(first, 1);
  await start(second);
  expect(await save(first, 2)).toBe("store-busy");
  expect(await read(second)).toBe(1);
});

test("a host writes nothing to a store that was deleted under it", async () => {
  const tab = await tabIn(await newProfile());
  await start(tab);
  await tab.evaluate(() => app.deleteDB("world"));
  expect(await save(tab, 1)).toBe("store-busy");
});

test("a batch that the browser refuses half way changes nothing, and is written later", async () => {
  const tab = await tabIn(await newProfile());
  await start(tab);
  const [during, after] = await tab.evaluate(async () => {
    const { put } = IDBObjectStore.prototype;
    const raw = await app.openDB("world");
    const refused = new Promise((resolve) => {
      IDBObjectStore.prototype.put = function (value, key) {
        if (key[1] !== "to") return put.call(this, value, key);
        resolve();
        throw new DOMException("full", "QuotaExceededError");
      };
    });
    journal.space("s").put("from", 0);
    journal.space("s").put("to", 10);
    await refused;
    const during = await raw.getAll("records");
    IDBObjectStore.prototype.put = put;
    await journal.flush();
    return [during, await raw.getAll("records")];
  });
  expect([during, after]).toEqual([[], ["0", "10"]]);
});

test.each([
  ["of a newer format", "store-newer", 2, "meta"],
  ["of another program", "store-damaged", 1, "scores"],
  ["without its records", "store-damaged", 1, "meta"],
])("a database %s is refused and left untouched", async (_, code, version, table) => {
  const tab = await tabIn(await newProfile());
  const contents = () =>
    tab.evaluate(
      async ([version, table]) => {
        const upgrade = (made) => made.createObjectStore(table).put(version, "format");
        const raw = await app.openDB("world", version, { upgrade });
        return [[...raw.objectStoreNames], await raw.getAll(table)];
      },
      [version, table],
    );
  const before = await contents();
  expect(await start(tab)).toBe(code);
  expect(await contents()).toEqual(before);
});

test("a mod that is larger than the quota is refused as out of space, and the rest is saved", async () => {
  const profile = await newProfile();
  const tab = await tabIn(profile);
  const devTools = await profile.newCDPSession(tab);
  await devTools.send("Storage.overrideQuotaForOrigin", {
    origin: new URL(site.url).origin,
    quotaSize: 2_000_000,
  });
  const found = await tab.evaluate(() => app.installTooLarge(app.indexedDbStore("world")));
  expect(found).toEqual({ reason: "store-full", gold: 100, installed: [] });
});

test("opening behind a deletion that another tab blocks gives up, and works once that is over", async () => {
  const profile = await newProfile();
  const [other, tab] = [await tabIn(profile), await tabIn(profile)];
  await other.evaluate(async () => {
    window.kept = await app.openDB("world");
    await new Promise((blocked) => void app.deleteDB("world", { blocked }));
  });
  expect(await start(tab)).toBe("store-busy");
  await other.close();
  expect(await start(tab)).toBeUndefined();
});
