import { addServer } from "modyard";
import { createClient, inventoryOf } from "modyard/client";
import { describe, expect, test } from "vitest";
import { mod } from "../../support/mods.js";
import { refused, world } from "./world.js";

async function table(...options: Parameters<typeof world>) {
  const test = await world(...options);
  const server = addServer(test.host);
  async function join(id: string) {
    await test.inventory.create(id, { grid: [4, 3], owner: id, maxWeight: 10, equipment: ["hand"] });
    test.inventory.open(id, id);
    const client = createClient(server.connect({ id }));
    await client.ready;
    return inventoryOf(client);
  }
  async function sync(deltaMs = 50) {
    test.host.tick(deltaMs);
    await Promise.resolve();
  }
  return { ...test, server, sync, ann: await join("ann"), bob: await join("bob") };
}

const find = (view, name: string) => view.items.find((item) => item.name === name);

describe("a player's view", () => {
  test("shows what a tooltip needs, bags, and decay as time passes", async () => {
    const { ann, give, sync } = await table();
    const pouch = give("ann", "pouch");
    give(pouch, "gem", 3);
    give("ann", "bread");
    give("ann", "sword");
    let calls = 0;
    ann.subscribe(() => calls++);
    await sync(25_000);
    expect(ann.open).toMatchObject([{ id: "ann", own: true, closable: false, weight: 3.8, maxWeight: 10 }]);
    expect(ann.open[0].items).toMatchObject([
      { id: pouch, bag: true, weight: 1.3, usable: false },
      { name: "bread", quality: 75, expiresInMs: 75_000, usable: true },
      { name: "sword", quality: 100, equip: ["hand"], width: 1, height: 3 },
    ]);
    expect(ann.get(pouch)).toMatchObject({ label: "pouch", parent: "ann", slots: 2 });
    expect(ann.get(pouch).items).toMatchObject([{ label: "Gem", rarity: 3, price: 7, stack: 10, count: 3 }]);
    await sync(100);
    expect(calls).toBe(1);
    await sync(1_000);
    expect(find(ann.open[0], "bread").quality).toBe(74);
  });

  test("has a mod's image as a data URL, and marks its items while it is gone", async () => {
    const { ann, give, sync, load, host } = await table();
    const script =
      'import { inventory } from "modyard/mod"; inventory.defineItem({ name: "orb", image: "orb.svg" });';
    await load(mod("magic", { "main.js": script, "orb.svg": "<svg/>" }, { permissions: ["inventory"] }));
    give("ann", "@magic/orb");
    give("ann", "gem", 1, { metadata: { image: "https://example.com/gem.png" } });
    await sync();
    expect(ann.open[0].items.map(({ imageUrl }) => imageUrl)).toEqual([
      `data:image/svg+xml;base64,${btoa("<svg/>")}`,
      undefined,
    ]);
    await host.unload("magic");
    await sync();
    expect(ann.open[0].items[0]).toMatchObject({ label: "orb", defined: false });
  });
});

describe("requests", () => {
  test("the preview of each drop agrees with the host", async () => {
    const { ann, give, sync, inventory } = await table({ limits: { requestsPerSecond: 1_000 } });
    await inventory.create("box", { slots: 2, maxWeight: 3 });
    inventory.open("ann", "box");
    const targets = [
      ...[0, 1, 2].map((slot) => ({ to: "box", at: { slot } })),
      ...[0, 1, 3].map((x) => ({ at: { x, y: 2, rotated: true } })),
      { at: { equip: "hand" } },
      { to: "box", at: { slot: 1 }, count: 1 },
      { to: "bob" },
    ];
    const outcomes = new Set();
    for (const name of ["anvil", "sword", "gem"]) {
      for (const target of targets) {
        inventory.replace("ann", [{ name: "anvil" }, { name: "sword" }, { name: "gem", count: 4 }]);
        inventory.clear("box");
        give("box", "gem", 8);
        give("box", "watch");
        await sync();
        const item = find(ann.open[0], name);
        const preview = ann.preview(item, target);
        const reply = await ann.move(item, target);
        expect([name, target, reply.reason]).toEqual([name, target, preview.reason]);
        outcomes.add(preview.effect ?? preview.reason);
      }
    }
    expect([...outcomes].sort()).toEqual(
      [
        "bad-position",
        "merge",
        "no-access",
        "not-allowed",
        "place",
        "position-taken",
        "swap",
        "too-heavy",
      ].sort(),
    );
  });

  test("a player can split, use, lock, tidy, empty the overflow and close", async () => {
    const { ann, give, sync, inventory, layout, changes } = await table();
    await inventory.create("box", { slots: 0 });
    give("box", "gem", 2, { overflow: true });
    give("ann", "bandage", 5, { at: { x: 3, y: 2 } });
    inventory.open("ann", "box");
    await sync();
    const bandages = () => find(ann.open[0], "bandage");
    await ann.move(bandages(), { count: 2 });
    await ann.use(bandages());
    expect(layout("ann")).toEqual(["bandage 1 at 0,0", "bandage 3 at 3,2"]);
    expect(changes.at(-1)).toMatchObject({ action: "use", player: "ann" });
    await ann.move(ann.get("box").items[0], { to: "ann", at: { x: 2, y: 1 } });
    await ann.lock(find(ann.open[0], "gem"), true);
    expect(await ann.tidy("ann")).toEqual({ ok: true });
    expect(layout("ann")).toEqual(["bandage 4 at 0,0", "gem 2 at 2,1"]);
    expect(await ann.move(bandages(), { to: "box" })).toEqual({
      ...refused("no-room"),
      message: "There is no room.",
    });
    expect([await ann.close("box"), await ann.close("ann")]).toMatchObject([
      { ok: true },
      refused("no-access"),
    ]);
    expect(ann.open.map(({ id }) => id)).toEqual(["ann"]);
  });

  test("a player buys and sells at the prices shown, and no others", async () => {
    const { ann, give, sync, inventory } = await table();
    const shop = (buy: number) => ({
      shop: {
        currency: "gold",
        offers: [
          { item: "gem", buy, sell: 2, stock: 5 },
          { item: "sword", buy, jobs: { army: 0 } },
        ],
      },
    });
    await inventory.create("shop", shop(3));
    inventory.open("ann", "shop");
    give("ann", "gold", 20);
    await sync();
    const [gems, swords] = ann.get("shop").shop.offers;
    expect([gems, swords]).toMatchObject([
      { label: "Gem", buy: 3, stock: 5, qualified: true },
      { qualified: false },
    ]);
    expect([await ann.buy("shop", gems, "ann", 4), await ann.buy("shop", swords, "ann")]).toMatchObject([
      { ok: true },
      refused("not-qualified"),
    ]);
    await ann.sell("shop", find(ann.open[0], "gem"), 1);
    expect([find(ann.open[0], "gold").count, ann.get("shop").shop.offers[0].stock]).toEqual([10, 2]);
    inventory.configure("shop", shop(9));
    expect(await ann.buy("shop", gems, "ann")).toMatchObject(refused("changed"));
  });
});

describe("access", () => {
  test("an owned inventory opens only for its owner, and closes if that changes or the player leaves", async () => {
    const { inventory, host, server, sync } = await table();
    const closed = [];
    host.on(inventory.hooks.closed, ({ player, inventory }) => closed.push(`${player} ${inventory}`));
    expect(inventory.open("bob", "ann")).toMatchObject(refused("no-access"));
    inventory.configure("ann", { owner: "bob" });
    await sync();
    server.remove("bob");
    expect([closed, inventory.get("bob")?.viewers]).toEqual([["ann ann", "bob bob"], []]);
  });

  test("the access hook is asked at each request, and a read-only inventory cannot be changed", async () => {
    const { inventory, host, ann, bob, give, sync } = await table();
    await inventory.create("box");
    give("box", "gem");
    inventory.open("ann", "box");
    inventory.open("bob", "box", { readOnly: true });
    await sync();
    host.on(inventory.hooks.access, ({ inventory }) => inventory !== "box" || "It is too far away.");
    const [gem] = ann.get("box").items;
    expect(await ann.move(gem, { to: "ann" })).toEqual({
      ...refused("no-access"),
      message: "It is too far away.",
    });
    expect(await bob.move(gem, { to: "bob" })).toMatchObject({
      message: "That inventory is not open to you.",
    });
  });

  test("a search only takes, counts what is in a bag, and ends in time", async () => {
    const { inventory, ann, give, sync } = await table();
    give("ann", "watch");
    give("bob", "bandage", 5);
    give(give("bob", "pouch"), "gem", 2);
    give("bob", "sword");
    inventory.open("ann", "bob", {
      timeoutMs: 5_000,
      search: { total: 4, limits: { valuable: 1, sword: 0 } },
    });
    await sync();
    const his = (name: string) => find(ann.get("bob"), name);
    const take = async (name: string, more = {}) =>
      (await ann.move(his(name), { to: "ann", ...more })).reason;
    expect([await take("pouch"), await take("sword"), await take("bandage")]).toEqual(
      Array(3).fill("take-limit"),
    );
    expect(await take("bandage", { count: 3 })).toBeUndefined();
    expect([await take("bandage", { count: 2 }), ann.get("bob").takesLeft]).toEqual(["take-limit", 1]);
    const planted = await ann.move(find(ann.open[0], "watch"), { to: "bob" });
    expect([planted, await ann.use(his("bandage"))]).toMatchObject(Array(2).fill(refused("no-access")));
    await sync(5_000);
    expect(ann.get("bob")).toBeUndefined();
  });

  test("what a mod opened closes if it grows past what one player may be shown", async () => {
    const { ann, load, give, sync } = await table({ limits: { shownCharsPerMod: 1_000 } });
    const script =
      'import { inventory } from "modyard/mod"; inventory.create("gift"); inventory.open("ann", "gift");';
    await load(mod("santa", script, { permissions: ["inventory"] }));
    give("@santa/gift", "anvil", 5);
    await sync();
    expect(ann.get("@santa/gift").items).toHaveLength(5);
    give("@santa/gift", "anvil", 10);
    await sync();
    expect(ann.get("@santa/gift")).toBeUndefined();
  });

  test("what a mod opened closes when it stops", async () => {
    const { ann, load, host, sync } = await table();
    const script =
      'import { inventory } from "modyard/mod"; inventory.create("gift"); inventory.open("ann", "gift");';
    await load(mod("santa", script, { permissions: ["inventory"] }));
    await sync();
    expect(ann.open.map(({ id }) => id)).toEqual(["ann", "@santa/gift"]);
    await host.unload("santa");
    await sync();
    expect(ann.open).toHaveLength(1);
  });
});
