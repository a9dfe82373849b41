import { once } from "node:events";
import { connect, createServer } from "node:net";
import { createClient, webSocketTransport } from "modyard/client";
import { serveWebSockets } from "modyard/node";
import { expect, onTestFinished, test, vi } from "vitest";
import { WebSocket } from "ws";
import { startGame } from "./game.js";

const SNAPSHOT = {
  type: "snapshot",
  version: 1,
  session: 1,
  player: { id: "ann", name: "Ann" },
  maxChars: 1000,
};

/** A client on fake timers, whose host is the test. */
function scriptedLink() {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const link = { sent: [], attempts: 1, onSend() {} };
  link.client = createClient({
    listen: (listener) => (link.say = (message) => listener.message(JSON.stringify(message))),
    send: (text) => link.sent.push(JSON.parse(text)) && queueMicrotask(() => link.onSend(JSON.parse(text))),
    close() {},
    reconnect: () => link.attempts++,
  });
  return link;
}

test("a link that goes silent ends its requests within 30 s, and is made anew", async () => {
  const link = scriptedLink();
  link.say(SNAPSHOT);
  const answered = vi.fn();
  void link.client.channel("world").request("dig").then(answered);
  await vi.advanceTimersByTimeAsync(30_000);
  expect(answered).toHaveBeenCalledWith(expect.objectContaining({ reason: "disconnected" }));
  expect([link.client.status, link.attempts]).toEqual(["reconnecting", 2]);
  link.say(SNAPSHOT);
  expect(link.client.status).toBe("connected");
});

test("an attempt that is never answered is given up within 30 s", async () => {
  const link = scriptedLink();
  await vi.advanceTimersByTimeAsync(30_000);
  expect([link.client.problem.message, link.attempts]).toEqual(["The host does not answer.", 2]);
  link.client.close();
  expect(vi.getTimerCount()).toBe(0);
});

test("a host that has no news, and knows only the first release's messages, keeps its client", async () => {
  const link = scriptedLink();
  link.onSend = ({ type, id }) =>
    type === "request" &&
    link.say({ type: "update", replies: [[id, { ok: false, reason: "unknown-request" }]] });
  link.say(SNAPSHOT);
  await vi.advanceTimersByTimeAsync(600_000);
  expect([link.client.status, link.attempts]).toEqual(["connected", 1]);
});

const MAP = "é😀".repeat(100_000);

/** A host with a snapshot of 600 KB, behind a relay that passes 20 KB when told to. Only intervals are faked. */
async function slowLink() {
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
  onTestFinished(() => void vi.useRealTimers());
  const { server } = await startGame();
  server.channel("map").share("cells", MAP);
  const service = await serveWebSockets(server, { identify: () => ({ id: "ann" }) });
  const link = { attempts: 0, waiting: Buffer.alloc(0), answers: 0 };
  const relay = createServer((near) => {
    const far = connect(Number(new URL(service.url).port), "127.0.0.1");
    link.attempts++;
    link.near = near;
    near.on("data", (data) => far.write(data, () => link.answers++));
    far.once("data", (handshake) => {
      near.write(handshake);
      far.on("data", (data) => (link.waiting = Buffer.concat([link.waiting, data])));
    });
    for (const socket of [near, far])
      socket.on("error", () => {}).on("close", () => near.destroy() && far.destroy());
  });
  await once(relay.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => (link.near.destroy(), relay.close(), service.close()));
  link.url = `ws://127.0.0.1:${relay.address().port}`;
  /** Passes a piece each two seconds of the fake clock. */
  link.trickle = async () => {
    const pause = () => new Promise((resolve) => setTimeout(resolve, 5));
    while (link.waiting.length < 600_000) await pause();
    while (link.waiting.length > 0) {
      const answers = link.answers;
      link.near.write(link.waiting.subarray(0, 20_000));
      link.waiting = link.waiting.subarray(20_000);
      for (let tries = 0; link.answers === answers && tries < 40; tries++) await pause();
      vi.advanceTimersByTime(2_000);
    }
  };
  return Object.assign(link, { server });
}

test("a snapshot that takes a minute to arrive is life to both ends", async () => {
  const link = await slowLink();
  const client = createClient(webSocketTransport(link.url, { WebSocket }));
  onTestFinished(() => client.close());
  await link.trickle();
  expect([await client.ready, link.attempts, client.channel("map").get("cells") === MAP]).toEqual([
    { ok: true },
    1,
    true,
  ]);
});

test("a client of the first release gets a slow snapshot whole, and is not dropped", async () => {
  const link = await slowLink();
  const socket = new WebSocket(link.url);
  socket.on("open", () => socket.send('{"type":"hello","version":1}'));
  const first = once(socket, "message");
  await link.trickle();
  expect(socket.readyState).toBe(WebSocket.OPEN);
  expect(JSON.parse((await first)[0]).state.find(([name]) => name === "map")[1][0][1] === MAP).toBe(true);
});
