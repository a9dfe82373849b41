import { once } from "node:events";
import { createServer } from "node:http";
import { addChat, addHud } from "modyard";
import { chatOf, createClient, hudOf, webSocketTransport } from "modyard/client";
import { serveWebSockets } from "modyard/node";
import { expect, onTestFinished, test, vi } from "vitest";
import { WebSocket } from "ws";
import { settle, startGame } from "./game.js";

const until = (check) => vi.waitFor(check, { timeout: 20_000, interval: 10 });

async function identify(request) {
  await settle();
  const id = new URL(request.url, "ws://localhost").searchParams.get("id");
  return id ? { id, position: [0, 0] } : undefined;
}

async function startOnline(limits = {}, options = {}) {
  const game = await startGame(limits);
  const service = await serveWebSockets(game.server, { identify, ...options });
  onTestFinished(() => service.close());

  /** A real client, with all that it was sent and its latest socket. */
  async function dial(id) {
    const line = { wire: [] };
    class Tapped extends WebSocket {
      constructor(url) {
        super(url);
        line.socket = this;
        this.on("message", (data) => line.wire.push(String(data)));
      }
    }
    line.client = createClient(webSocketTransport(`${service.url}?id=${id}`, { WebSocket: Tapped }));
    onTestFinished(() => line.client.close());
    await line.client.ready;
    return Object.assign(line, { chat: chatOf(line.client), hud: hudOf(line.client) });
  }
  return { ...game, service, dial, chat: addChat(game.host), hud: addHud(game.host) };
}

test("it listens on loopback unless told otherwise", async () => {
  const { service } = await startOnline();
  expect(service.url).toMatch(/^ws:\/\/127\.0\.0\.1:\d+\/$/);
});

test("nobody receives a whisper that is not theirs, or the name of an anonymous speaker", async () => {
  const { dial, chat, server } = await startOnline();
  chat.defineClass({ id: "rumour", prefix: "/rumour", anonymous: true });
  const [ann, bob, eve] = [await dial("annabel"), await dial("bob"), await dial("eve")];
  await ann.chat.say("/w bob swordfish");
  await ann.chat.say("/rumour the vault is open");
  server.flush();
  await until(() => expect([bob, eve].map(({ chat }) => chat.messages.length)).toEqual([2, 1]));
  eve.socket.terminate();
  await until(() => expect(eve.wire.filter((text) => text.includes('"snapshot"'))).toHaveLength(2));
  expect(bob.chat.messages[0].line).toBe("annabel → bob: swordfish");
  expect(eve.wire.join()).toContain("Someone: the vault is open");
  expect(eve.wire.join()).not.toMatch(/swordfish|annabel/);
});

test("forged requests change nothing", async () => {
  const { dial, hud, server, tick } = await startOnline();
  const used = [];
  const onSelect = (player) => used.push(player);
  const [ann, eve] = [await dial("ann"), await dial("eve")];
  hud.setPrompt({ id: "far", position: [4, 0], options: [{ label: "Open", onSelect }] });
  hud.setPrompt({ id: "private", to: "ann", position: [0, 0], options: [{ label: "Open", onSelect }] });
  hud.setPrompt({ id: "locked", position: [0, 0], options: [{ label: "Open", enabled: false, onSelect }] });
  hud.setPrompt({ id: "slow", position: [0, 0], options: [{ label: "Open", holdMs: 5_000, onSelect }] });
  hud.defineMenu({ id: "shop", title: "Shop", items: [{ label: "Buy", onSelect }] });
  hud.openMenu("ann", "shop");
  hud.startAction("ann", { label: "Digging", durationMs: 60_000, onCancel: onSelect });
  await tick();
  await until(() => expect(ann.hud.frame().prompts).toHaveLength(4));
  const state = ann.client.channel("modyard.hud").state;
  const before = new Map(state);

  const { session } = JSON.parse(eve.wire[0]);
  let id = 0;
  const forge = (name, payload, channel = "modyard.hud") =>
    eve.socket.send(
      JSON.stringify({ type: "request", session, id: ++id, player: "ann", channel, name, payload }),
    );
  for (const prompt of ["/far", "/private", "/locked", "/slow"]) {
    const { serial } = state.get(`prompt:${prompt}`);
    forge("press", { prompt, serial, option: 0, player: "ann", position: [4, 0], elapsedMs: 1e9 });
  }
  forge("choose", { serial: state.get("menu").serial, index: 0, player: "ann" });
  forge("closeMenu", state.get("menu").serial);
  forge("cancelAction", state.get("action:").serial);
  forge("say", { text: "I am Ann", speaker: "ann" }, "modyard.chat");
  eve.socket.send(Buffer.from([1, 2, 3]));
  eve.socket.send(JSON.stringify({ type: "snapshot", player: { id: "ann" } }));
  forge("release");
  const reasons = () =>
    eve.wire.flatMap((text) => JSON.parse(text).replies ?? []).map(([, { reason = "ok" }]) => reason);
  await until(() => expect(reasons()).toHaveLength(id));
  expect(reasons().join(" ")).toBe(
    "too-far not-offered not-offered ok not-offered not-offered not-offered bad-request ok",
  );

  await ann.hud.dismiss(0);
  expect(state).toEqual(before);
  expect(ann.chat.messages).toEqual([]);
  expect(used).toEqual([]);
  expect(server.players().map((player) => player.id)).toEqual(["ann", "eve"]);
});

test("a reconnected client's view equals the host's", async () => {
  const { dial, server, chat, hud, tick } = await startOnline();
  const world = server.channel("world");
  world.share("doomed", 1);
  world.share("steady", { same: true });
  const ann = await dial("ann");
  const steady = ann.client.channel("world").get("steady");
  const statuses = [];
  ann.client.subscribe(() => statuses.push(ann.client.status));
  const lost = ann.client.channel("world").request("anything");
  ann.socket.terminate();
  expect(await lost).toMatchObject({ reason: "disconnected" });

  world.share("doomed", undefined);
  world.set("ann", "gold", 7);
  chat.send("While you were out", { to: "ann" });
  hud.setBar({ id: "health", player: "ann", value: 0.5 });
  await tick();
  await until(() => expect(statuses).toEqual(["reconnecting", "connected"]));
  expect(ann.client.channel("world").state).toEqual(world.view("ann"));
  expect([...world.view("ann").keys()]).toEqual(["steady", "gold"]);
  expect(ann.client.channel("world").get("steady")).toBe(steady);
  expect(ann.chat.messages).toMatchObject([{ line: "While you were out" }]);
  expect(ann.hud.frame().bars).toMatchObject([{ value: 0.5 }]);
  expect(await ann.chat.say("back")).toEqual({ ok: true });
});

test("a client finds a restarted host by itself", async () => {
  const first = await startOnline();
  const ann = await first.dial("ann");
  await ann.chat.say("before");
  const port = Number(new URL(first.service.url).port);
  await first.host.close();
  await first.service.close();
  const second = await startOnline({}, { port });
  await until(() => expect(second.server.player("ann")?.connected).toBe(true));
  await until(() => expect(ann.client.status).toBe("connected"));
  await ann.chat.say("after");
  expect(ann.chat.messages.map(({ text }) => text)).toEqual(["after"]);
});

test("a client that stops reading is sent a bounded amount, delays nobody, and catches up", async () => {
  const { dial, server } = await startOnline({ unreadChars: 200_000 });
  const world = server.channel("world");
  const [slow, quick] = [await dial("slow"), await dial("quick")];
  slow.socket.pause();
  for (let round = 0; round < 200; round++) {
    const arrived = new Promise((resolve) => quick.socket.once("message", resolve));
    world.share("map", String(round).padEnd(50_000));
    server.flush();
    await arrived;
  }
  slow.socket.resume();
  await until(() => expect(slow.client.channel("world").get("map")?.trim()).toBe("199"));
  expect(slow.wire.join().length).toBeLessThan(400_000);
  expect(quick.wire.join().length).toBeGreaterThan(10_000_000);
});

test("a peer that no longer answers pings is disconnected", async () => {
  const { service, server } = await startOnline({}, { heartbeatMs: 200 });
  const socket = new WebSocket(`${service.url}?id=ann`, { autoPong: false });
  await once(socket, "open");
  socket.send(JSON.stringify({ type: "hello", version: 1 }));
  await once(socket, "close");
  await until(() => expect(server.player("ann").connected).toBe(false));
});

test("a frame past the size limit ends that link only", async () => {
  const { dial } = await startOnline();
  const [ann, bob] = [await dial("ann"), await dial("bob")];
  ann.socket.send("x".repeat(1_000_000));
  expect((await once(ann.socket, "close"))[0]).toBe(1009);
  expect(await bob.chat.say("still here")).toEqual({ ok: true });
});

test("whom the game does not identify is refused for good", async () => {
  const { dial, server } = await startOnline();
  const { client } = await dial("");
  expect([client.status, client.problem.reason]).toEqual(["closed", "not-admitted"]);
  expect(server.players()).toEqual([]);
});

test("a failure to identify is reported, and the client tries again", async () => {
  const errors = [];
  const flaky = (request) => (errors.length === 0 ? Promise.reject(new Error("down")) : identify(request));
  const { dial } = await startOnline({}, { identify: flaky, onError: (error) => errors.push(error.message) });
  expect((await dial("ann")).client.status).toBe("connected");
  expect(errors).toEqual(["down"]);
});

test("pages of other origins are refused unless listed, on a shared HTTP server and path", async () => {
  const httpServer = createServer();
  await once(httpServer.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void httpServer.close());
  const { service } = await startOnline(
    {},
    { httpServer, path: "/play", origins: ["https://portal.example"] },
  );
  const attempt = (origin, url = service.url) =>
    new Promise((resolve) => {
      const socket = new WebSocket(`${url}?id=ann`, { origin });
      socket.on("open", () => resolve("open")).on("error", ({ message }) => resolve(message.slice(-3)));
    });
  expect(await attempt("http://localhost:5173")).toBe("open");
  expect(await attempt("https://portal.example")).toBe("open");
  expect(await attempt("https://other.example")).toBe("403");
  expect(await attempt("null")).toBe("403");
  expect(await attempt(undefined, `${service.url}/else`)).toBe("404");
});
