import { addGrid, addJobs, z } from "modyard";
import { colyseusTransport, createClient } from "modyard/client";
import { createRooms } from "modyard/colyseus";
import { expect, onTestFinished, test, vi } from "vitest";
import { StandInRoom } from "./stand-in.js";

function newRooms() {
  const rooms = createRooms();
  onTestFinished(() => rooms.close());
  return rooms;
}

test("rooms share their workers, and no job meets another room's file", async () => {
  const rooms = newRooms();
  const started = vi.fn();
  process.on("worker", started);
  onTestFinished(() => void process.off("worker", started));
  const open = async (n) => {
    const room = new StandInRoom();
    const { host } = await rooms.open(room, { workers: { count: 1 } });
    const logs = [];
    host.watch("log", ({ text }) => logs.push(text));
    addGrid(host);
    addJobs(host);
    const files = {
      "mod.json": '{ "id": "a", "version": "1.0.0", "api": 1, "permissions": ["grid", "jobs"] }',
      "main.js": `import { grid, jobs } from "modyard/mod";
        Promise.all([jobs.run("./job.js", "room"), grid.pack({ width: 2, height: 2 }, [[2, 2]])])
          .then(([room, packed]) => console.log(room, packed.ok));`,
      "job.js": `export const room = () => ${n};`,
    };
    await host.load([{ files }], { grant: "all" });
    return { room, host, logs };
  };
  const [first, ...others] = await Promise.all([0, 1, 2, 3].map(open));
  await first.host.idle();
  await first.room.disconnect();
  for (const { host } of others) await host.idle().then(() => host.tick(50));
  expect(others.map(({ logs }) => logs)).toEqual([["1 true"], ["2 true"], ["3 true"]]);
  expect(started).toHaveBeenCalledTimes(2);

  await rooms.close();
  expect(started.mock.calls.map(([worker]) => worker.threadId)).toEqual([-1, -1]);
});

test("a room's own methods run with the player there, and its host ends after them", async () => {
  const seen = [];
  const room = Object.assign(new StandInRoom(), {
    onJoin: (client) => void seen.push(["join", modded.player(client).name]),
    onLeave: (client, code) => void seen.push(["leave", modded.player(client).id, code]),
    onDispose: () => modded.host.tick(1),
  });
  const modded = await newRooms().open(room);
  await room.join({ id: 7, name: "Ann" });
  // However long a client takes to load, its seat is the room's to end.
  modded.host.tick(3_600_000);
  await room.disconnect();
  expect(seen).toEqual([
    ["join", "Ann"],
    ["leave", "7", 4000],
  ]);
  expect(() => modded.host.tick(1)).toThrow(/closed/);
});

test("those who cannot be players are refused, and leave no trace", async () => {
  const [rooms, room, strict] = [newRooms(), new StandInRoom(), new StandInRoom()];
  const { server } = await rooms.open(room, { limits: { players: 1 } });
  await expect(room.join({ id: { user: 1 } })).rejects.toThrow(/string or a number/);
  await room.join(undefined);
  await expect(room.join({ id: "bob" })).rejects.toThrow(/full/);
  expect(server.players().map(({ id }) => id)).toEqual(room.clients.map(({ sessionId }) => sessionId));
  await rooms.open(strict, { identify: () => undefined });
  await expect(strict.join({ id: "ann" })).rejects.toThrow(/did not let you in/);
});

test("pieces that are malformed or never end are dropped, and the link goes on", async () => {
  const room = new StandInRoom();
  const { server } = await newRooms().open(room);
  server.channel("game", { requests: { hello: { payload: z.unknown(), handle() {} } } });
  const joined = await room.join({ id: "ann" });
  const client = createClient(colyseusTransport(joined));
  await client.ready;
  for (const piece of [undefined, 5, {}, "", "+", ...Array(50).fill("+".repeat(1_000)), ".x"])
    joined.send("modyard", piece);
  expect(await client.channel("game").request("hello", 1)).toEqual({ ok: true });
  client.close();
  await vi.waitFor(() => expect([room.clients, server.players()]).toEqual([[], []]));
});

test("mistakes are named", async () => {
  const [rooms, room] = [newRooms(), new StandInRoom()];
  expect(() => createRooms({ databse: {} })).toThrow(/no option "databse"/);
  expect(() => createRooms({ database: { url: undefined } })).toThrow(/needs a URL/);
  expect(() => colyseusTransport(Promise.resolve())).toThrow(/await/);
  await expect(rooms.open({})).rejects.toThrow(/rooms.open\(this\)/);
  await expect(rooms.open(room, { name: "town" })).rejects.toThrow(/needs the `database`/);
  await expect(rooms.open(room, { hoks: [] })).rejects.toThrow(/hoks/);
  await rooms.open(room);
  await expect(rooms.open(room)).rejects.toThrow(/already has a host/);
});
