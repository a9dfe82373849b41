import { addServer } from "modyard";
import { createClient, inventoryOf, webSocketTransport } from "modyard/client";
import { serveWebSockets } from "modyard/node";
import { expect, onTestFinished, test, vi } from "vitest";
import { WebSocket } from "ws";
import { world } from "./world.js";

const until = (check) => vi.waitFor(check, { timeout: 20_000, interval: 10 });

/** Two players on real sockets, each with an inventory, and a chest that both have open. */
async function online() {
  const test = await world({ limits: { requestsPerSecond: 1_000 } });
  const { inventory } = test;
  const server = addServer(test.host);
  const identify = (request) => ({ id: new URL(request.url, "ws://localhost").searchParams.get("id") });
  const service = await serveWebSockets(server, { identify });
  onTestFinished(() => service.close());
  await inventory.create("chest", { slots: 4 });

  async function dial(id: string) {
    await inventory.create(`of-${id}`, { owner: id });
    for (const open of [`of-${id}`, "chest"]) inventory.open(id, open);
    const line = { wire: [], sent: [] };
    class Tapped extends WebSocket {
      constructor(url) {
        super(url);
        line.socket = this;
        this.on("message", (data) => line.wire.push(String(data)));
      }

      send(text) {
        line.sent.push(text);
        super.send(text);
      }
    }
    const client = createClient(webSocketTransport(`${service.url}?id=${id}`, { WebSocket: Tapped }));
    onTestFinished(() => client.close());
    await client.ready;
    return Object.assign(line, { client, view: inventoryOf(client) });
  }
  return { ...test, server, ann: await dial("ann"), eve: await dial("eve") };
}

test("two players who grab one item get one item", async () => {
  const { inventory, server, give, ann, eve } = await online();
  for (let round = 1; round <= 10; round++) {
    const id = give("chest", "anvil");
    server.flush();
    await until(() => expect([ann, eve].map(({ view }) => view.get("chest").items[0]?.id)).toEqual([id, id]));
    const grab = ({ view }) => view.move(view.get("chest").items[0], { to: view.open[0].id });
    const replies = await Promise.all((round % 2 ? [ann, eve] : [eve, ann]).map(grab));
    expect(replies.map(({ message }) => message).sort()).toEqual(["That is no longer there.", undefined]);
    expect(inventory.count("of-ann") + inventory.count("of-eve")).toBe(round);
  }
});

test("nobody receives an inventory that is not open to them", async () => {
  const { inventory, server, give, ann, eve } = await online();
  await inventory.create("vault");
  give("vault", "watch");
  give(give("of-ann", "pouch"), "gem", 1, { metadata: { word: "swordfish" } });
  inventory.close("eve", "chest");
  give("chest", "bread");
  give("of-eve", "bandage");
  server.flush();
  await until(() => expect([ann, eve].map(({ view }) => view.open[0].items.length)).toEqual([1, 1]));
  eve.socket.terminate();
  await until(() => expect(eve.wire.filter((text) => text.includes('"snapshot"'))).toHaveLength(2));
  expect(ann.wire.join()).toContain("swordfish");
  expect(ann.wire.join()).not.toMatch(/vault|watch|of-eve/);
  expect(eve.wire.join()).not.toMatch(/swordfish|pouch|bread|vault|of-ann/);
});

test("forged and repeated requests change nothing", async () => {
  const { inventory, give, eve } = await online();
  await inventory.create("shop", { shop: { currency: "gold", offers: [{ item: "gem", buy: 0, sell: 5 }] } });
  const pouch = give("of-ann", "pouch");
  const [hers, mine] = [give(pouch, "bandage"), give("of-eve", "gem", 6)];
  const channel = eve.client.channel("modyard.inventory");
  await channel.request("move", { inventory: "of-eve", item: mine, to: "chest", count: 1 });
  const honest = eve.sent.findLast((text) => text.includes('"move"'));
  const everything = () =>
    ["of-ann", "of-eve", "chest"].map((id) => [inventory.get(id), inventory.items(id)]);
  const before = everything();

  const own = { inventory: "of-eve", item: mine };
  const forgeries = [
    ["no-access", "move", { inventory: "of-ann", item: pouch, to: "of-eve" }],
    ["no-access", "move", { inventory: pouch, item: hers, to: "of-eve" }],
    ["no-access", "move", { inventory: "nowhere", item: hers }],
    ["no-access", "move", { ...own, to: pouch }],
    ["no-access", "move", { ...own, to: "@/of-ann" }],
    ["unknown-item", "move", { inventory: "of-eve", item: hers, player: "ann" }],
    ["bad-count", "move", { ...own, to: "chest", count: -5 }],
    ["bad-count", "move", { ...own, to: "chest", count: 0.5 }],
    ["not-enough", "move", { ...own, to: "chest", count: 6 }],
    ["bad-request", "move", { ...own, to: "chest", count: "3" }],
    ["bad-request", "move", { ...own, item: "*" }],
    ["bad-position", "move", { ...own, at: { slot: 1e9 } }],
    ["bad-position", "move", { ...own, at: { overflow: true } }],
    ["no-access", "use", { inventory: pouch, item: hers }],
    ["no-access", "lock", { inventory: pouch, item: hers, locked: true }],
    ["no-access", "tidy", { inventory: "of-ann" }],
    ["no-access", "buy", { shop: "shop", inventory: "of-eve", index: 0, name: "gem", price: 0, count: 1 }],
    ["no-access", "sell", { ...own, shop: "shop", count: 1 }],
    ["not-traded", "sell", { ...own, shop: "chest", count: 1 }],
  ];
  eve.socket.send(honest);
  const reasons = [];
  for (const [, name, payload] of forgeries) reasons.push((await channel.request(name, payload)).reason);
  expect(reasons).toEqual(forgeries.map(([reason]) => reason));
  await channel.request("close", { inventory: "of-ann" });
  expect((await channel.request("add", { inventory: "of-eve", item: "gold" })).ok).toBe(false);
  expect(everything()).toEqual(before);
});

test("after reconnecting, a client's view equals the host's", async () => {
  const { inventory, server, give, ann } = await online();
  const pouch = give("of-ann", "pouch");
  give("chest", "gem", 15);
  give("of-ann", "watch");
  server.flush();
  await until(() => expect(ann.view.get(pouch)).toBeDefined());
  ann.socket.terminate();
  await until(() => expect(ann.client.status).toBe("reconnecting"));
  inventory.transfer("chest", pouch, "gem", 12);
  inventory.remove("of-ann", "watch");
  inventory.close("ann", "chest");
  server.flush();
  await until(() => expect(ann.client.status).toBe("connected"));

  const brief = (items) => items.map(({ id, name, count, at, weight }) => ({ id, name, count, at, weight }));
  expect(ann.view.open.map(({ id, weight }) => [id, weight])).toEqual([["of-ann", 2.2]]);
  expect(brief([...ann.view.open[0].items, ...ann.view.get(pouch).items])).toEqual(
    brief(inventory.items("of-ann")),
  );
});
