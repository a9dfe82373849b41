// One process of a game on Colyseus. Each room has a mod with a chest that all its players can use.
import { pathToFileURL } from "node:url";
import { addInventory, z } from "modyard";
import { createRooms } from "modyard/colyseus";

const { folder, port, redis, database } = JSON.parse(process.argv[2]);
const colyseus = await import(pathToFileURL(`${folder}/server.js`).href);
const report = (fields) => console.log(JSON.stringify(fields));
const rooms = createRooms({ database, onWarning: ({ code }) => report({ warning: code }) });

const chest = {
  "mod.json": JSON.stringify({
    id: "chest",
    version: "1.0.0",
    api: 1,
    permissions: ["storage", "inventory", "players"],
  }),
  "main.js": `import { hooks, inventory, storage } from "modyard/mod";
    inventory.create("chest", { slots: 100 });
    hooks.on("players.joined", ({ player }) => {
      storage.set("visits", (storage.get("visits") ?? 0) + 1);
      inventory.open(player, "chest");
    });`,
};

class State extends colyseus.Schema {}
colyseus.defineTypes(State, { joins: "number" });

class Arena extends colyseus.Room {
  async onCreate({ keep }) {
    this.autoDispose = !keep;
    this.state = Object.assign(new State(), { joins: 0 });
    const { host, server, carry, player } = await rooms.open(this, { limits: { writeDelayMs: 10 } });
    host.watch("fault", ({ message }) => console.error(message));
    const inventory = addInventory(host);
    inventory.defineItem({ name: "gold", stack: 50 });
    inventory.defineItem({ name: "sword", stack: 1 });
    carry(inventory, {
      settings: { slots: 100 },
      created(id, owner) {
        inventory.add(id, "gold", 100);
        for (const n of [1, 2, 3]) inventory.add(id, "sword", 1, { metadata: { serial: owner + n } });
      },
    });
    await host.load([{ files: chest }], { grant: "all" });

    const give = (from, { to, item }) => inventory.send(`player:${from.id}`, `player:${to}`, item, 1);
    server.channel("game", {
      requests: {
        give: { payload: z.any(), perSecond: 1000, handle: give },
        echo: { payload: z.any(), handle: (_player, text) => ({ ok: true, text }) },
      },
    });
    this.onMessage("who", (client) => client.send("who", { you: player(client), all: server.players() }));
    this.onMessage("kick", (_client, id) => server.remove(id, "Out you go."));
    this.onMessage("cut", (client) => client.ref.terminate());
    this.onMessage("banish", (client) => {
      client.ref.terminate();
      setTimeout(() => server.remove(player(client).id), 20);
    });
    this.setSimulationInterval((deltaMs) => host.tick(deltaMs), 50);
  }

  onAuth(_client, { token }) {
    return token ? { id: token, name: token.toUpperCase() } : true;
  }

  onJoin() {
    this.state.joins++;
  }
}

// Each as the manual of its version has it.
if (colyseus.CloseCode?.MAY_TRY_RECONNECT) {
  Arena.prototype.onDrop = function (client) {
    this.allowReconnection(client, 20);
  };
} else {
  Arena.prototype.onLeave = async function (client, consented) {
    if (!consented) await this.allowReconnection(client, 20).catch(() => {});
  };
}

const server = new colyseus.Server({
  transport: new colyseus.WebSocketTransport(),
  presence: new colyseus.RedisPresence(redis),
  driver: new colyseus.RedisDriver(redis),
  publicAddress: `127.0.0.1:${port}`,
  selectProcessIdToCreateRoom: async () => colyseus.matchMaker.processId,
  greet: false,
  logger: { debug() {}, info() {}, trace() {}, warn() {}, error: console.error },
});
server.define("arena", Arena);
server.onShutdown(() => rooms.close());
await server.listen(port, "127.0.0.1");
report({ ready: true });
