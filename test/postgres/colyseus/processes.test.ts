import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { addInventory, createHost } from "modyard";
import { colyseusTransport, createClient, inventoryOf } from "modyard/client";
import { postgresStore } from "modyard/node";
import { beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { startProgramOn } from "../../kernel/store/program.js";
import { namedBlocks } from "../../package/blocks.js";
import { writeFiles } from "../../package/install.js";
import { root } from "../../support/cli.js";
import { typeErrors } from "../../support/type-check.js";
import { freePort, useDatabase } from "../database.js";
import { canRun, install, VERSIONS } from "./install.js";

const database = useDatabase();
const PLAYERS = ["ann", "bob", "cat", "dan", "eve", "fay"];
const EVERYTHING = { gold: 600, swords: PLAYERS.flatMap((id) => [1, 2, 3].map((n) => id + n)) };
const eventually = (check) => vi.waitFor(check, { timeout: 40_000, interval: 20 });

async function startRedis() {
  const port = await freePort();
  const args = ["--port", String(port), "--bind", "127.0.0.1", "--save", ""];
  const child = spawn("redis-server", args, { cwd: tmpdir() });
  onTestFinished(() => void child.kill("SIGKILL"));
  await new Promise((resolve, reject) => {
    child.on("error", () => reject(new Error("Install Debian's package redis-server.")));
    child.stdout.on("data", (text) => /Ready to accept/.test(text) && resolve(undefined));
  });
  return `redis://127.0.0.1:${port}`;
}

function tally(stacks) {
  return {
    gold: stacks.reduce((sum, { name, count }) => sum + (name === "gold" ? count : 0), 0),
    swords: stacks.flatMap(({ metadata }) => metadata?.serial ?? []).sort(),
  };
}

for (const engine of VERSIONS) {
  const why = canRun(engine) ? "" : ` (skipped: it needs Node ${engine.node}, or micromamba)`;
  describe.skipIf(why)(`Colyseus ${engine.version}${why}`, () => {
    let installed, Sdk;
    beforeAll(async () => {
      installed = await install(engine);
      Sdk = (await import(pathToFileURL(`${installed.folder}/sdk.js`).href)).Client;
    }, 300_000);

    async function startGame() {
      const [schema, redis] = [database.newSchema(), await startRedis()];
      const start = async () => {
        const port = await freePort();
        const settings = { ...installed, port, redis, database: { url: database.url, schema, leaseMs: 400 } };
        const run = startProgramOn(
          installed.node,
          new URL("arena.js", import.meta.url),
          JSON.stringify(settings),
        );
        await run.reported("ready");
        return { run, sdk: new Sdk(`ws://127.0.0.1:${port}`) };
      };
      const [east, west] = await Promise.all([start(), start()]);
      return { schema, east, west };
    }

    async function enter(sdk, joining, reconnects = false) {
      const seat = { room: await joining, left: false };
      seat.room.onLeave(() => (seat.left = true));
      if (seat.room.reconnection)
        Object.assign(seat.room.reconnection, { enabled: reconnects, minUptime: 0 });
      const reconnect = async (token) => (seat.room = await sdk.reconnect(token));
      const options = reconnects && engine.version === "0.16" ? { reconnect } : {};
      seat.client = createClient(colyseusTransport(seat.room, options));
      onTestFinished(() => seat.client.close());
      seat.inventory = inventoryOf(seat.client);
      seat.ask = (name, payload) => seat.client.channel("game").request(name, payload);
      await seat.client.ready;
      return seat;
    }

    async function checkOnePlayersDay({ east, west }) {
      const ann = await enter(east.sdk, east.sdk.create("arena", { token: "ann" }), true);
      const { roomId } = ann.room;
      const who = () => new Promise((resolve) => (ann.room.onMessage("who", resolve), ann.room.send("who")));
      expect(ann.client.player).toEqual({ id: "ann", name: "ANN" });
      expect(ann.inventory.open.map(({ id }) => id).sort()).toEqual(["@chest/chest", "player:ann"]);
      await eventually(() => expect(ann.room.state.joins).toBe(1));
      await expect(east.sdk.joinById(roomId, {})).rejects.toThrow(/lasting id/);

      // Far more than Colyseus takes in one message, with surrogate pairs at every offset.
      const text = "€😀".repeat(5_000);
      expect(await ann.ask("echo", text)).toEqual({ ok: true, text });

      ann.room.send("cut");
      await eventually(() => expect(ann.client.status).toBe("reconnecting"));
      await eventually(() => expect(ann.client.status).toBe("connected"));
      expect(await ann.ask("echo", "back")).toEqual({ ok: true, text: "back" });
      expect(await who()).toMatchObject({ you: { id: "ann", connected: true }, all: [{ id: "ann" }] });

      const bob = await enter(west.sdk, west.sdk.joinById(roomId, { token: "bob" }));
      const bobAgain = await enter(west.sdk, west.sdk.joinById(roomId, { token: "bob" }));
      await eventually(() => expect([bob.left, bob.client.problem?.reason]).toEqual([true, "replaced"]));
      expect(bobAgain.inventory.get("player:bob").items).toHaveLength(5);
      ann.room.send("kick", "bob");
      await eventually(() =>
        expect([bobAgain.left, bobAgain.client.problem?.message]).toEqual([true, "Out you go."]),
      );

      // One who is removed while away does not get back in.
      const bobAway = await enter(east.sdk, east.sdk.joinById(roomId, { token: "bob" }), true);
      bobAway.room.send("banish");
      await eventually(() => expect(bobAway.client.status).toBe("closed"));

      // She joins a room in the other process without leaving this one.
      const there = await enter(west.sdk, west.sdk.create("arena", { token: "ann" }));
      expect(there.inventory.get("player:ann").items).toHaveLength(5);
      await eventually(() => expect(ann.client.problem?.message).toBe("You have joined another room."));
      await there.room.leave();
      expect(there.client.status).toBe("closed");
    }

    test("its rooms have the types that Modyard asks for", () => {
      const file = path.join(installed.folder, `types-${process.pid}.ts`);
      onTestFinished(() => rmSync(file));
      writeFileSync(
        file,
        `import type { Client, Room } from "@colyseus/core";
        import type { Room as Joined } from "${engine.sdk}";
        import type { ColyseusClient, ColyseusRoom } from "${root}/host/engines/colyseus/engine.js";
        import { colyseusTransport } from "${root}/host/kernel/net/colyseus-transport.js";
        export const server = (room: Room, client: Client): [ColyseusRoom, ColyseusClient] => [room, client];
        export const client = (room: Joined) => colyseusTransport(room, { reconnect: async () => room });`,
      );
      expect(typeErrors([file], { skipLibCheck: true, lib: ["lib.es2023.d.ts", "lib.dom.d.ts"] })).toEqual(
        [],
      );
    });

    test("the manual's server and client work together", async () => {
      const [folder, port] = [mkdtempSync(path.join(installed.folder, "manual-")), await freePort()];
      onTestFinished(() => rmSync(folder, { recursive: true }));
      mkdirSync(path.join(folder, "node_modules"));
      symlinkSync(root, path.join(folder, "node_modules/modyard"));
      for (const { name, text } of namedBlocks("docs/games/colyseus.md")) {
        const here = text
          .replace(
            "url: process.env.DATABASE_URL",
            `url: "${database.url}", schema: "${database.newSchema()}"`,
          )
          .replace("listen(2567)", `listen(${port}, "127.0.0.1")`)
          .replace("localhost:2567", `127.0.0.1:${port}`)
          .replace('from "@colyseus/sdk"', `from "${engine.sdk}"`);
        writeFiles(folder, { [name]: here });
      }
      writeFiles(folder, {
        "mods/hello/mod.json": '{ "id": "hello", "version": "1.0.0", "api": 1 }',
        "accounts.js": 'export const accountOf = (token) => token && { id: "ann", name: "Ann" };',
        "both.js": `process.chdir(${JSON.stringify(folder)});
          const [print, lines] = [console.log, []];
          console.log = console.info = (...words) => lines.push(words.join(" "));
          await import("./server.js");
          await import("./client.js");
          print(JSON.stringify({ last: lines.at(-1) }));`,
      });
      const run = startProgramOn(installed.node, pathToFileURL(path.join(folder, "both.js")));
      expect(await run.reported("last")).toBe("Ann 20");
      await run.kill();
    });

    test("players join, reconnect, trade and move between two processes, one of which is killed", async () => {
      const game = await startGame();
      const { schema, east, west } = game;
      const rows = (table) => database.query(`SELECT * FROM ${schema}.${table}`);
      await checkOnePlayersDay(game);
      await eventually(async () => expect(await rows("servers")).toEqual([]));

      let places = [];
      for (const [index, id] of PLAYERS.entries()) {
        const process = index % 2 ? west : east;
        const { room } = await enter(
          process.sdk,
          process.sdk.create("arena", { token: id, keep: index < 4 }),
        );
        if (index < 4) places.push({ process, roomId: room.roomId });
        await room.leave();
      }
      const stored = async () =>
        tally((await rows("records")).flatMap(({ value }) => JSON.parse(value).stacks ?? []));
      await eventually(async () => expect(await stored()).toEqual(EVERYTHING));

      let [playing, seed] = [true, 1];
      const pick = (list) =>
        list[((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) >>> 16) % list.length];
      const done = { joins: 0, posts: 0, moves: 0 };
      const joinsOf = Object.fromEntries(PLAYERS.map((id) => [id, 0]));
      const play = async (id) => {
        while (playing) {
          const { process, roomId } = pick(places);
          const seat = await enter(process.sdk, process.sdk.joinById(roomId, { token: id })).catch(
            () => undefined,
          );
          if (seat?.client.status !== "connected") continue;
          done.joins++;
          joinsOf[id]++;
          for (let turn = 0; turn < 4; turn++) {
            const given = await seat.ask("give", { to: pick(PLAYERS), item: pick(["gold", "sword"]) });
            if (given.delivered === false) done.posts++;
            const [from, to] = turn % 2 ? ["@chest/chest", `player:${id}`] : [`player:${id}`, "@chest/chest"];
            const item = turn < 3 && pick(seat.inventory.get(from)?.items ?? []);
            if (item && (await seat.inventory.move(item, { to })).ok) done.moves++;
            await sleep(15);
          }
          // Sometimes the next room is joined first.
          if (!seat.left && (!playing || pick([true, true, false]))) await seat.room.leave();
        }
      };
      const auditUntil = async (enough) => {
        for (const deadline = Date.now() + 60_000; !enough(); await sleep(30)) {
          expect(await stored()).toEqual(EVERYTHING);
          expect(Date.now(), JSON.stringify(done)).toBeLessThan(deadline);
        }
      };
      const players = PLAYERS.map(play);
      onTestFinished(() => void (playing = false));
      await auditUntil(() => done.joins >= 30 && done.posts >= 20 && done.moves >= 20);

      await east.run.kill();
      places = places.filter(({ process }) => process === west);
      const before = { ...joinsOf };
      await auditUntil(() => PLAYERS.every((id) => joinsOf[id] >= before[id] + 2));
      playing = false;
      await Promise.all(players);

      // The process that is left removes what the dead one's rooms had, and at its own end what its own have.
      await eventually(async () => expect(await rows("servers")).toHaveLength(2));
      west.run.child.kill("SIGTERM");
      expect(await west.run.ended).toMatchObject({ status: 0 });
      for (const table of ["servers", "tenures", "leases"]) expect(await rows(table)).toEqual([]);
      const ofRooms = (await rows("records")).filter(({ space, key }) => (space + key).includes("@~"));
      expect(ofRooms).toEqual([]);

      const host = await createHost({ store: postgresStore(database.url, { schema }) });
      const inventory = addInventory(host);
      const ids = await inventory.list();
      for (const id of ids) expect(await inventory.load(id)).toMatchObject({ ok: true });
      const items = ids.flatMap((id) => inventory.items(id));
      await host.close();
      expect(tally(items)).toEqual(EVERYTHING);
      expect(new Set(items.map(({ id }) => id)).size).toBe(items.length);
      expect(ids.filter((id) => id.startsWith("unclaimed:chest:"))).not.toEqual([]);
    }, 180_000);
  });
}
