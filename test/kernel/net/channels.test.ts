import fc from "fast-check";
import { z } from "modyard";
import { describe, expect, test, vi } from "vitest";
import { rawLink, settle, startGame } from "./game.js";

describe("state", () => {
  test("a client gets a snapshot of what is shared and what is its own, and nothing of another's", async () => {
    const { server, join } = await startGame();
    const world = server.channel("world", {
      joined: ({ id }, channel) => channel.set(id, "secret", `${id}'s`),
    });
    world.share("weather", "rain");
    const [ann, bob] = [await join("ann"), await join("bob")];
    expect(Object.fromEntries(ann.channel("world").state)).toEqual({ weather: "rain", secret: "ann's" });
    expect(Object.fromEntries(bob.channel("world").state)).toEqual({ weather: "rain", secret: "bob's" });
  });

  test("a tick sends one message, with the last value of only the keys that changed", async () => {
    const { server, tick } = await startGame();
    const world = server.channel("world");
    world.share("still", 1);
    const link = rawLink(server, "ann");
    await tick();
    link.received.length = 0;
    world.share("still", 1);
    world.set("ann", "gold", 1);
    world.set("ann", "gold", 2);
    await tick(50, 3);
    expect(link.received).toEqual([{ type: "update", state: [["world", [["gold", 2]]]] }]);
  });

  test("a joining player is not sent again what the snapshot held", async () => {
    const { server, tick } = await startGame();
    const world = server.channel("world");
    rawLink(server, "ann");
    world.share("weather", "rain");
    const bob = rawLink(server, "bob");
    await tick();
    expect(bob.received.map(({ type }) => type)).toEqual(["snapshot"]);
  });

  test("a value is copied when it is set, and __proto__ is a key like any other", async () => {
    const { server, join, tick } = await startGame();
    const world = server.channel("world");
    const ann = await join("ann");
    const value = { gold: 1 };
    world.set("ann", "__proto__", value);
    value.gold = 2;
    await tick();
    expect(ann.channel("world").get("__proto__")).toEqual({ gold: 1 });
  });

  test("changes reach players while the game is paused", async () => {
    const { server, join } = await startGame();
    const ann = await join("ann");
    server.channel("world").share("paused", true);
    await vi.waitFor(() => expect(ann.channel("world").get("paused")).toBe(true));
  });

  test("listeners see every channel's changes at once, and one that throws stops no other", async () => {
    const { server, join, tick } = await startGame();
    const [first, second] = [server.channel("first"), server.channel("second")];
    const ann = await join("ann");
    const report = vi.spyOn(console, "error").mockImplementation(() => undefined);
    const seen = [];
    ann.channel("first").subscribe(() => JSON.parse("{"));
    ann.channel("first").subscribe((keys) => seen.push([...keys], ann.channel("second").get("b")));
    first.share("a", 1);
    second.share("b", 2);
    await tick();
    expect(seen).toEqual([["a"], 2]);
    expect(report).toHaveBeenCalledOnce();
    report.mockRestore();
  });

  test("after any changes, requests and reconnections, each client holds what it should", async () => {
    const { server, join } = await startGame({ requestsPerSecond: 1e6, messagesPerSecond: 1e6 });
    const ids = ["ann", "bob"];
    const step = fc.record({
      op: fc.constantFrom("set", "set", "share", "share", "flush", "request", "reconnect"),
      id: fc.constantFrom(...ids),
      key: fc.constantFrom("a", "b", "c"),
      value: fc.constantFrom(undefined, null, 0, 1, "x"),
    });
    const clients = { ann: await join("ann"), bob: await join("bob") };
    let runs = 0;
    const property = fc.asyncProperty(fc.array(step, { maxLength: 40, size: "max" }), async (steps) => {
      const name = `run${runs++}`;
      const channel = server.channel(name, { requests: { ping: { handle() {} } } });
      const model = { shared: {}, ann: {}, bob: {} };
      const write = (layer, key, value) => (value === undefined ? delete layer[key] : (layer[key] = value));
      const check = (id) => {
        const expected = new Map(Object.entries({ ...model.shared, ...model[id] }));
        expect(clients[id].channel(name).state).toEqual(expected);
        expect(channel.view(id)).toEqual(expected);
      };
      for (const { op, id, key, value } of steps) {
        if (op === "set") channel.set(id, key, value);
        if (op === "share") channel.share(key, value);
        if (op === "set" || op === "share") write(model[op === "set" ? id : "shared"], key, value);
        if (op === "flush") server.flush();
        if (op === "reconnect") clients[id] = await join(id);
        if (op === "request") await clients[id].channel(name).request("ping");
        if (op === "reconnect" || op === "request") check(id);
      }
      server.flush();
      await settle();
      ids.forEach(check);
    });
    await fc.assert(property, { seed: 6, numRuns: 60 });
  });
});

test("events reach those named, in order", async () => {
  const { server, join, tick } = await startGame();
  const world = server.channel("world");
  const heard = { ann: [], bob: [] };
  for (const id in heard) (await join(id)).channel("world").on("boom", (size) => heard[id].push(size));
  world.emit(["ann", "nobody"], "boom", 1);
  world.broadcast("boom", 2);
  world.broadcast("hush", 3);
  await tick();
  expect(heard).toEqual({ ann: [1, 2], bob: [2] });
});

describe("requests", () => {
  async function startBank(limits = {}, overrides = {}) {
    const game = await startGame(limits);
    const deposits = [];
    const bank = game.server.channel("bank", {
      requests: {
        deposit: {
          payload: z.object({ gold: z.int().positive() }),
          handle(player, { gold }) {
            deposits.push([player.id, gold]);
            bank.set(player.id, "last", gold);
            return { ok: true, receipt: deposits.length };
          },
          ...overrides,
        },
      },
    });
    const client = await game.join("ann");
    const deposit = (gold) => client.channel("bank").request("deposit", { gold });
    return { ...game, client, deposits, deposit };
  }

  test("the reply comes with the changes that the request made", async () => {
    const { client, deposit } = await startBank();
    expect(await deposit(5)).toEqual({ ok: true, receipt: 1 });
    expect(client.channel("bank").get("last")).toBe(5);
  });

  test("a bad payload is refused with its place, as are an unknown name and too much", async () => {
    const { client, deposit, deposits } = await startBank();
    expect(await deposit(-5)).toMatchObject({
      reason: "bad-request",
      message: expect.stringContaining("gold"),
    });
    expect(await deposit(5n)).toMatchObject({ reason: "bad-request" });
    expect(await deposit("x".repeat(20_000))).toMatchObject({ reason: "too-large" });
    for (const name of ["rob", "constructor", "__proto__"]) {
      expect(await client.channel("bank").request(name)).toMatchObject({ reason: "unknown-request" });
    }
    expect(deposits).toEqual([]);
  });

  test.each(["RangeError", "InternalError"])(
    "a payload that fills the stack is refused (%s)",
    async (name) => {
      const overflow = name === "RangeError" ? new RangeError() : Object.assign(new Error(), { name });
      const payload = z.custom(() => {
        throw overflow;
      });
      const { deposit } = await startBank({}, { payload });
      expect(await deposit(1)).toMatchObject({
        reason: "bad-request",
        message: "payload: nested too deeply",
      });
    },
  );

  test("one request's larger size limit is not another's, even if its channel opens late", async () => {
    const { server, client, deposit, tick } = await startBank();
    server.channel("files", { requests: { put: { payload: z.string(), maxChars: 1e6, handle() {} } } });
    await tick();
    expect(await client.channel("files").request("put", "x".repeat(900_000))).toEqual({ ok: true });
    expect(await deposit("x".repeat(20_000))).toMatchObject({ reason: "too-large" });
  });

  test("a repeated, stale or early request changes nothing", async () => {
    const { server, deposits } = await startBank();
    const old = rawLink(server, "bob");
    old.request(2, "bank", "deposit", { gold: 1 });
    old.request(2, "bank", "deposit", { gold: 2 });
    old.request(1, "bank", "deposit", { gold: 3 });
    const fresh = rawLink(server, "bob", { hello: false });
    const { session } = old.received[0];
    const request = { type: "request", id: 9, channel: "bank", name: "deposit", payload: { gold: 4 } };
    old.write({ ...request, session });
    fresh.write({ ...request, session: session + 1 });
    fresh.write({ type: "hello", version: 1 });
    fresh.write({ ...request, session });
    expect(deposits).toEqual([["bob", 1]]);
  });

  test("the rate limit is each player's own, outlasts a reconnection, and refills", async () => {
    const { join, tick, deposit } = await startBank({}, { perSecond: 0.01, burst: 2 });
    const depositAs = async (id) => (await join(id)).channel("bank").request("deposit", { gold: 1 });
    const replies = await Promise.all([deposit(1), deposit(1), deposit(1)]);
    expect(replies.map(({ reason }) => reason)).toEqual([undefined, undefined, "rate-limited"]);
    expect(await depositAs("ann")).toMatchObject({ reason: "rate-limited" });
    expect(await depositAs("bob")).toMatchObject({ ok: true });
    await tick(200_000);
    expect(await depositAs("ann")).toMatchObject({ ok: true });
  });

  test("a flood ends that link and no other", async () => {
    const { server, deposit } = await startBank({ messagesPerSecond: 10 });
    const link = rawLink(server, "bob");
    for (let sent = 0; sent < 100; sent++) link.write("junk");
    expect(link.received.at(-1)).toMatchObject({ type: "close", reason: "flooding" });
    expect(await deposit(1)).toMatchObject({ ok: true });
  });

  test("asynchronous replies find their requests, and only so many may wait", async () => {
    const answers = [];
    const handle = (_player, { gold }) =>
      new Promise((resolve) => answers.push(() => resolve({ ok: true, gold })));
    const { deposit } = await startBank({ pendingRequests: 2 }, { handle });
    const waiting = [deposit(1), deposit(2)];
    expect(await deposit(3)).toMatchObject({ reason: "rate-limited" });
    answers.reverse().forEach((answer) => answer());
    expect((await Promise.all(waiting)).map(({ gold }) => gold)).toEqual([1, 2]);
  });

  test.each([
    ["throws", () => JSON.parse("password")],
    ["rejects", async () => JSON.parse("password")],
    ["gives what JSON cannot carry", () => ({ ok: true, password: 1n })],
  ])("a handler that %s is reported to the game, and the player learns nothing", async (_, handle) => {
    const { deposit, warnings } = await startBank({}, { handle });
    const reply = await deposit(1);
    expect(reply).toMatchObject({ ok: false, reason: "host-error" });
    expect(JSON.stringify(reply)).not.toContain("password");
    expect(warnings).toMatchObject([{ code: "host-error", message: expect.stringContaining('"deposit"') }]);
  });
});

describe("a client that stops reading", () => {
  test("is sent a bounded amount, and catches up with one snapshot", async () => {
    const { server, tick } = await startGame({ unreadChars: 10_000 });
    const world = server.channel("world");
    const link = rawLink(server, "ann");
    for (let round = 0; round < 500; round++) {
      world.set("ann", `key${round - 1}`, undefined);
      world.set("ann", `key${round}`, "x".repeat(1_000));
      server.flush();
    }
    expect(JSON.stringify(link.received).length).toBeLessThan(12_000);
    link.write({ type: "read", mark: link.received.findLast(({ mark }) => mark).mark });
    await tick();
    expect(link.received.at(-1)).toMatchObject({
      type: "snapshot",
      state: [["world", [...world.view("ann")]]],
    });
  });

  test("is not mistaken for one that is busy with a large snapshot", async () => {
    const { server, tick } = await startGame({ unreadChars: 10_000 });
    const world = server.channel("world");
    world.share("map", "x".repeat(50_000));
    const link = rawLink(server, "ann");
    world.share("weather", "rain");
    await tick();
    expect(link.received.map(({ type }) => type)).toEqual(["snapshot", "update"]);
  });

  test("is dropped once events pile up for it", async () => {
    const { server } = await startGame({ unreadChars: 10_000 });
    const world = server.channel("world");
    const link = rawLink(server, "ann");
    link.bufferedBytes = 100_000;
    for (let round = 0; round < 20; round++) {
      world.broadcast("boom", "x".repeat(1_000));
      server.flush();
    }
    expect(link.received.slice(1)).toMatchObject([{ type: "close", reason: "too-slow", retry: true }]);
  });
});
