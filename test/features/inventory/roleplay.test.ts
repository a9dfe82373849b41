import { addServer, defineHook, memoryStore, z } from "modyard";
import { createClient, inventoryOf } from "modyard/client";
import { describe, expect, test } from "vitest";
import { mod } from "../../support/mods.js";
import { refused, world } from "./world.js";

/** Ann stands at 0, 0 with her pack open, and Bob far away with his. */
async function town(options = {}, inventoryOptions: object = { ground: {} }) {
  const town = await world(options, inventoryOptions);
  const server = addServer(town.host);
  async function join(id: string, x: number) {
    await town.inventory.create(id, { owner: id, slots: 4 });
    const client = createClient(server.connect({ id, position: [x, 0] }));
    await client.ready;
    town.inventory.open(id, id);
    return inventoryOf(client);
  }
  const [ann, bob] = [await join("ann", 0), await join("bob", 50)];
  const pass = async () => (await town.ticks(6), await undefined);
  const script = (id: string, text: string, ...more: string[]) =>
    town.load(
      mod(id, `import { hooks, inventory } from "modyard/mod"; ${text}`, {
        permissions: ["inventory", ...more],
      }),
    );
  return { ...town, server, ann, bob, pass, script };
}

describe("the ground", () => {
  test("what one player drops, another picks up once they are near, and the empty pile goes", async () => {
    const { inventory, give, server, ann, bob, pass } = await town();
    give("ann", "gem", 5);
    give(give("ann", "pouch"), "watch");
    await pass();
    const [gems, pouch] = ann.get("ann").items;
    expect([await ann.drop(gems, 2), await ann.drop(pouch)]).toEqual([{ ok: true }, { ok: true }]);
    await pass();
    const [pile] = inventory.piles();
    expect(inventory.piles()).toEqual([{ id: pile.id, position: [0, 0] }]);
    expect(ann.get(pile.id)).toMatchObject({ ground: true, closable: false });
    const [lying] = ann.get(pile.id).items;
    expect(await ann.drop(lying)).toMatchObject(refused("same-inventory"));
    expect(await bob.move(lying, { to: "bob" })).toMatchObject(refused("no-access"));
    server.update("bob", { position: [1, 1] });
    server.update("ann", { position: [9, 0] });
    await pass();
    expect(ann.get(pile.id)).toBeUndefined();
    for (const item of bob.get(pile.id).items)
      expect(await bob.move(item, { to: "bob" })).toEqual({ ok: true });
    await pass();
    expect([inventory.count("ann"), inventory.count("bob", "gem"), inventory.count("bob", "watch")]).toEqual([
      3, 2, 1,
    ]);
    expect([inventory.piles(), await inventory.list("modyard")]).toEqual([[], []]);
  });

  test("piles outlast a restart, and follow a save that is restored", async () => {
    const first = await town();
    first.give("ann", "gem", 5);
    first.inventory.drop("ann", "gem", 4, { position: [7, 8] });
    const saved = await first.host.save();
    const second = await town({ store: memoryStore({ from: saved }) });
    await second.pass();
    const [{ id, position }] = second.inventory.piles();
    expect([position, second.inventory.count(id), second.inventory.count("ann")]).toEqual([[7, 8], 4, 1]);
    second.inventory.transferAll(id, "bob");
    await second.pass();
    await second.host.restore(saved);
    await second.pass();
    expect([second.inventory.count(id), second.inventory.count("bob")]).toEqual([4, 0]);
  });

  test("a drop is refused whole without a ground, a place, room or permission, and by a veto", async () => {
    const plain = await town({}, {});
    plain.give("ann", "gem");
    expect(plain.inventory.drop("ann", "gem")).toMatchObject(refused("not-allowed"));
    const { inventory, give, host, script, logs } = await town({ limits: { groundPiles: 1 } });
    await inventory.create("chest");
    for (const id of ["ann", "bob", "chest"]) give(id, "gem", 2);
    expect(inventory.drop("chest", "gem")).toMatchObject(refused("bad-position"));
    expect(inventory.drop("ann", "gem", 3)).toMatchObject(refused("not-enough"));
    expect(inventory.drop("ann", "gem").ok).toBe(true);
    expect(inventory.drop("bob", "gem")).toMatchObject(refused("no-room"));
    host.on(inventory.hooks.beforeChange, ({ action }) => action !== "drop");
    expect(inventory.drop("ann", "gem")).toMatchObject(refused("vetoed"));
    await script(
      "litter",
      'inventory.create("own"); try { inventory.drop("own", "*"); } catch (error) { console.log(error.code); }',
    );
    expect(logs).toEqual(["not-permitted"]);
  });
});

test("the screen follows the player, the game and closeUi", async () => {
  const { inventory, host, give, ann, pass } = await town();
  const heard = [];
  host.on(inventory.hooks.screen, ({ shown }) => void heard.push(shown));
  inventory.loadItems('[{ "name": "phone", "isUsable": true, "closeUi": true }]');
  await inventory.create("chest");
  give("ann", "phone");
  give("ann", "bandage");
  expect([ann.screenShown, inventory.isScreenShown("ann")]).toEqual([false, false]);
  await ann.setScreen(true);
  await ann.setScreen(false);
  inventory.open("ann", "chest", { label: "Searching" });
  await pass();
  expect([ann.screenShown, ann.get("chest").label]).toEqual([true, "Searching"]);
  const [phone, bandage] = ann.get("ann").items;
  await ann.use(bandage);
  expect(ann.screenShown).toBe(true);
  await ann.use(phone);
  expect([ann.screenShown, ann.open.map(({ id }) => id), heard]).toEqual([
    false,
    ["ann"],
    [true, false, true, false],
  ]);
});

test("a client gets an inventory by asking only if a handler opens it", async () => {
  const { inventory, ann, script } = await town();
  await inventory.create("vault", { owner: "ann" });
  await script(
    "mail",
    'inventory.create("box"); hooks.on("inventory.requested", (ask) => void inventory.open(ask.player, ask.inventory));',
  );
  expect(await ann.requestOpen("vault")).toMatchObject(refused("no-access"));
  expect(await ann.requestOpen("@mail/box")).toEqual({ ok: true });
  expect(ann.open.map(({ id }) => id)).toEqual(["ann", "@mail/box"]);
});

test("data is saved, and inventories are found by owner, loaded or not", async () => {
  const { inventory } = await world();
  inventory.defineKind("trunk", { data: { vehicle: true } });
  await inventory.create("car", { kind: "trunk", owner: "ann" });
  for (let n = 0; n < 40; n++) await inventory.create(`locker${n}`, { owner: n === 39 ? "ann" : "bob" });
  inventory.configure("locker0", { owner: "ann", data: { code: 7 } });
  inventory.configure("car", { owner: null });
  for (const id of await inventory.list()) if (id !== "locker1") await inventory.unload(id);
  inventory.configure("locker1", { owner: "ann" });
  expect(await inventory.list("", { owner: "ann" })).toEqual(["locker0", "locker1", "locker39"]);
  for (const id of ["car", "locker0"]) await inventory.load(id);
  expect(["car", "locker0"].map((id) => inventory.get(id).settings.data)).toEqual([
    { vehicle: true },
    { code: 7 },
  ]);
  expect(() => inventory.defineKind("big", { data: { text: "x".repeat(20_000) } })).toThrow(
    "16384 characters",
  );
});

test("hooks tell of creating, configuring and deleting, with old values, to those who may know", async () => {
  const { inventory, script, logs, give, changes } = await town();
  await script(
    "spy",
    `for (const name of ["created", "configured", "deleted"])
      hooks.on("inventory." + name, (event) => console.log(name, event.inventory, event.settings.data.n, event.oldSettings?.data.n));
    for (const n of [1, 1]) inventory.create("box", { data: { n } });
    for (const n of [2, 2]) inventory.configure("box", { data: { n } });
    inventory.check([["delete", "box"]]);
    inventory.delete("box");`,
  );
  await inventory.create("secret");
  expect(logs).toEqual(["created box 1 undefined", "configured box 2 1", "deleted box 2 undefined"]);
  inventory.update("ann", give("ann", "gem", 1, { metadata: { cut: 1 } }), { metadata: { cut: 2 } });
  expect(changes.at(-1)).toMatchObject({ metadata: { cut: 2 }, oldMetadata: { cut: 1 } });
});

test("a game's own hook keeps a name that the inventory has since taken", async () => {
  const own = defineHook({ name: "inventory.created", kind: "notify", description: "", event: z.object({}) });
  const { host, inventory } = await world({ hooks: [own] });
  const heard = [];
  host.on(own, () => void heard.push("own"));
  host.on(inventory.hooks.created, () => void heard.push("built in"));
  await inventory.create("a");
  expect(heard).toEqual(["built in"]);
});

test("where gives the places that add then uses, and makeRoom finds room in a bag", async () => {
  const { inventory, give } = await world();
  await inventory.create("a", { slots: 2 });
  give("a", "gem", 8);
  const bag = give("a", "pouch");
  const places = [
    { inventory: "a", at: { slot: 0 }, count: 2 },
    { inventory: bag, at: { slot: 0 }, count: 3 },
  ];
  expect(inventory.where("a", "gem", 5)).toEqual({ ok: true, places });
  expect(await inventory.makeRoom("a", "watch")).toEqual({ ok: true, at: { slot: 0 }, bag });
  give("a", "gem", 15);
  expect(inventory.where("a", "watch")).toMatchObject(refused("no-room"));
  expect(await inventory.makeRoom("a", "watch")).toMatchObject(refused("cannot-fit"));
});

describe("shops", () => {
  test("an account pays and is paid, all or nothing", async () => {
    const { inventory, give, ann, pass } = await town();
    const offers = [
      { item: "gem", buy: 7, sell: 3 },
      { item: "heirloom", sell: 1 },
    ];
    inventory.defineItem({ name: "heirloom", sellable: false });
    await inventory.create("shop", { shop: { currency: "gold", account: "bank:{player}", offers } });
    await inventory.create("bank:ann");
    give("bank:ann", "gold", 20);
    for (const id of ["ann", "bob"]) give(id, "gold", 99);
    inventory.open("ann", "shop");
    await pass();
    expect(await ann.buy("shop", ann.get("shop").shop.offers[0], "ann", 2)).toEqual({ ok: true });
    expect(ann.get("shop").shop.balance).toBe(6);
    expect(inventory.buy("shop", "ann", "gem")).toMatchObject(refused("cannot-afford"));
    expect(inventory.buy("shop", "bob", "gem")).toMatchObject(refused("no-account"));
    expect(inventory.sell("shop", "ann", "gem").ok).toBe(true);
    expect([
      inventory.count("bank:ann"),
      inventory.count("ann", "gold"),
      inventory.count("ann", "gem"),
    ]).toEqual([9, 99, 1]);
    give("ann", "heirloom");
    expect(inventory.sell("shop", "ann", "heirloom")).toMatchObject(refused("not-traded"));
  });

  test("a mod's jobs count where it may write, until it stops; nor can it bill the game's accounts", async () => {
    const { inventory, script, host, logs } = await town(
      {},
      { credentials: () => ({ jobs: { police: 1 }, licences: ["car"] }) },
    );
    const offers = [{ item: "gem", buy: 0, jobs: { police: 2 }, licences: ["car", "arms"] }];
    await inventory.create("shop", { shop: { currency: "gold", offers } });
    const promote = 'inventory.setCredentials("ann", { jobs: { police: 3 }, licences: ["arms"] });';
    await script(
      "crook",
      `${promote} inventory.defineItem({ name: "chip" });
      try { inventory.create("s", { shop: { currency: "chip", account: "@/{player}", offers: [] } }); } catch (error) { console.log(error.code); }`,
    );
    expect(logs).toEqual(["not-permitted"]);
    expect(inventory.buy("shop", "ann", "gem")).toMatchObject(refused("not-qualified"));
    await script("jobs", promote, "inventory.write");
    expect(inventory.credentials("ann")).toEqual({ jobs: { police: 3 }, licences: ["car", "arms"] });
    expect(inventory.buy("shop", "ann", "gem").ok).toBe(true);
    await host.unload("jobs");
    expect(inventory.buy("shop", "ann", "gem")).toMatchObject(refused("not-qualified"));
  });
});
