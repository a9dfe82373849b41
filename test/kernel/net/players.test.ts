import { addChat, addHud, addServer, createHost } from "modyard";
import { chatOf, createClient } from "modyard/client";
import { expect, test } from "vitest";
import { rawLink, settle, startGame } from "./game.js";

const WATCHER = `
  hooks.on("players.joined", ({ player }) => console.log("joined", JSON.stringify(players.get(player))));
  hooks.on("players.left", ({ name }) => console.log("left", name, players.list().length));`;

test("mods with the permission learn who comes and goes, and where they are", async () => {
  const { load, join, logs } = await startGame();
  await load("watcher", ["players"], WATCHER);
  expect(await load("spy", [], `hooks.on("players.joined", () => {})`)).toMatchObject({
    fault: { code: "not-permitted" },
  });
  (await join("ann", { name: "Ann", position: [1, 2] })).close();
  await settle();
  expect(logs).toEqual(['joined {"id":"ann","name":"Ann","alive":true,"position":[1,2]}', "left Ann 0"]);
});

test("a player whose link breaks keeps their state for a while, and then leaves", async () => {
  const { server, tick } = await startGame({ reconnectMs: 1_000 });
  const calls = [];
  const note = (what) => () => calls.push(what);
  const world = server.channel("world", {
    joined: note("joined"),
    disconnected: note("disconnected"),
    left: note("left"),
  });
  rawLink(server, "ann").break();
  world.set("ann", "gold", 5);
  await tick(900);
  expect(server.player("ann").connected).toBe(false);
  const again = rawLink(server, "ann");
  expect(again.received[0].state).toEqual([["world", [["gold", 5]]]]);
  await tick(5_000);
  again.break();
  await tick(1_000);
  expect(calls).toEqual(["joined", "disconnected", "disconnected", "left"]);
  expect(rawLink(server, "ann").received[0].state).toBeUndefined();
});

test("reconnecting neither moves nor revives a player, and cannot be done without end", async () => {
  const { server, join } = await startGame();
  const spawn = { position: [0, 0], alive: true };
  await join("ann", spawn);
  server.update("ann", { position: [5, 5], alive: false });
  await join("ann", spawn);
  expect(server.player("ann")).toMatchObject({ position: [5, 5], alive: false });
  const answers = Array.from({ length: 200 }, () => rawLink(server, "ann").received[0].reason);
  expect(answers).toContain("flooding");
});

test("a link that never says hello is sent nothing, and is given up", async () => {
  const { server, tick } = await startGame({ reconnectMs: 1_000 });
  server.channel("world").share("weather", "rain");
  const link = rawLink(server, "ann", { hello: false });
  await tick(500, 2);
  expect(link.received).toMatchObject([{ type: "close" }]);
  expect(server.players()).toEqual([]);
});

test("a client learns why it was turned away", async () => {
  const { host, server, join } = await startGame({ players: 2 });
  const [first, bob] = [await join("ann"), await join("bob")];
  const second = await join("ann");
  expect(await (await join("cy")).ready).toMatchObject({ ok: false, reason: "server-full" });
  server.remove("bob", "Be nice.");
  await host.close();
  await settle();
  expect([first, bob, second].map(({ status, problem }) => [status, problem.reason])).toEqual([
    ["closed", "replaced"],
    ["closed", "removed"],
    ["closed", "closed"],
  ]);
  expect(bob.problem.message).toBe("Be nice.");
  expect(await chatOf(bob).say("hello")).toMatchObject({ reason: "disconnected" });
});

test("another version of the protocol is refused", async () => {
  const { server } = await startGame();
  const link = rawLink(server, "ann", { hello: false });
  link.write({ type: "hello", version: 2 });
  expect(link.received).toMatchObject([{ type: "close", reason: "wrong-version", retry: false }]);
});

test("what the game says of a player is checked, and a bad fact changes nothing", async () => {
  const { server, join } = await startGame();
  await join("ann", { position: [1, 2] });
  for (const position of [[NaN, 0], [1], [1, 2, 3, 4], { x: 1, y: 2 }, null]) {
    expect(() => server.update("ann", { alive: false, position })).toThrow(/position of player "ann"/);
  }
  expect(server.player("ann")).toMatchObject({ position: [1, 2], alive: true });
  expect(server.update("nobody", { alive: false })).toBe(false);
  expect(() => server.connect({ id: "" })).toThrow(/needs an id/);
});

test("features attach before or after the server and its players, and requests wait for the connection", async () => {
  const host = await createHost();
  addHud(host);
  const left = [];
  const server = addServer(host, { left: ({ id }) => left.push(id) });
  const chat = chatOf(createClient(server.connect({ id: "ann" })));
  addChat(host);
  expect(await chat.say("hello")).toEqual({ ok: true });
  expect(chat.messages).toMatchObject([{ line: "ann: hello" }]);
  expect(() => addServer(host)).toThrow(/already has a server/);
  await host.close();
  expect(left).toEqual(["ann"]);
});

test("a long name is never cut inside a character", async () => {
  const { load, join, logs } = await startGame();
  await load("watcher", ["players"], `hooks.on("players.joined", ({ name }) => console.log(name));`);
  await join("ann", { name: `a${"😀".repeat(500)}` });
  expect(logs).toEqual([expect.stringMatching(/^a(😀)+$/u)]);
});
