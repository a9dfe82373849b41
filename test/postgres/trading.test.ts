import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { startProgram } from "../kernel/store/program.js";
import { cableTo } from "./cable.js";
import { useDatabase } from "./database.js";
import { LEASE_MS, openWorld, PLAYERS } from "./programs/world.js";

const database = useDatabase();
const trader = new URL("programs/trader.js", import.meta.url);
const counter = new URL("../kernel/store/programs/counter.js", import.meta.url);
const ROUNDS = Number(process.env.MODYARD_TRADING_ROUNDS ?? 2);
const TOTALS = { gold: 200 * PLAYERS.length, sword: PLAYERS.length, pouch: PLAYERS.length };

async function newWorld() {
  const schema = database.newSchema();
  const { host, inventory } = await openWorld(database.url, schema, "maker");
  for (const id of PLAYERS) {
    await inventory.create(id, { slots: 60 });
    const [pouch] = inventory.add(id, "pouch").ids;
    inventory.add(id, "sword", 1, { metadata: { maker: id } });
    inventory.add(id, "gold", 180);
    inventory.add(pouch, "gold", 20);
  }
  await host.close();
  return schema;
}

/** Counts all that the database holds at one instant: in inventories, bags, parcels and the banks' storage. */
async function audit(schema) {
  const totals = { gold: 0, sword: 0, pouch: 0 };
  const count = ({ stacks = [] }) => {
    for (const stack of stacks) {
      totals[stack.name] += stack.count;
      count(stack.contents ?? {});
    }
  };
  for (const { space, value } of await database.query(`SELECT space, value FROM ${schema}.records`)) {
    if (space.startsWith("storage/bank")) totals.gold += Number(value);
    else count(JSON.parse(value));
  }
  return totals;
}

test(
  "two servers trade while they are killed, paused and cut off, and the totals stay exact",
  async () => {
    const schema = await newWorld();
    const runs = [];
    const start = async (server) => {
      server.run = startProgram(trader, server.cable.url, schema, server.name, String(runs.length + 1));
      runs.push(server.run);
      await server.run.reported("ready");
    };
    const servers = await Promise.all(
      ["east", "west"].map(async (name) => ({ name, cable: await cableTo(database.url) })),
    );
    await Promise.all(servers.map(start));

    const auditFor = async (ms) => {
      for (const end = Date.now() + ms; Date.now() < end; await sleep(50))
        expect(await audit(schema)).toEqual(TOTALS);
    };
    const mishaps = {
      async kill(server) {
        await server.run.kill();
        await start(server);
      },
      async pause({ run }) {
        run.child.kill("SIGSTOP");
        await auditFor(LEASE_MS * 2.5);
        run.child.kill("SIGCONT");
      },
      async outage({ cable }) {
        cable.unplug();
        await auditFor(LEASE_MS * 2.5);
        cable.plugIn();
      },
      async lostAnswer({ cable }) {
        cable.loseAnswerTo("stacks");
        await auditFor(300);
        cable.loseAnswerTo(undefined);
        cable.plugIn();
      },
      async cuts() {
        for (let cut = 0; cut < 10; cut++) {
          servers[cut % 2].cable.cut();
          await sleep(23);
        }
      },
    };
    let turn = 0;
    for (let round = 0; round < ROUNDS; round++) {
      for (const mishap of Object.values(mishaps)) {
        await auditFor(700);
        await mishap(servers[turn++ % 2]);
      }
    }
    for (const { run } of servers) run.child.stdin.end();
    for (const run of runs) expect(await run.ended).toMatchObject({ errors: "" });
    expect(await audit(schema)).toEqual(TOTALS);

    const happened = new Set(
      runs.flatMap(({ reports }) => reports.map(({ did, warning }) => did ?? warning)),
    );
    expect([...happened]).toEqual(
      expect.arrayContaining(["transfer", "post", "deposit", "lease-lost", "store-unavailable"]),
    );

    const { host, inventory } = await openWorld(database.url, schema, "maker");
    for (const id of PLAYERS) expect(await inventory.load(id)).toMatchObject({ ok: true });
    const makers = PLAYERS.flatMap((id) => inventory.items(id, "sword")).map((sword) => sword.metadata.maker);
    await host.close();
    expect(makers.sort()).toEqual(PLAYERS);
    expect(await database.query(`SELECT key FROM ${schema}.records WHERE space = 'parcels'`)).toEqual([]);
    expect(await audit(schema)).toEqual(TOTALS);
  },
  60_000 * ROUNDS,
);

test("a program that is done exits by itself, with everything saved", async () => {
  const schema = database.newSchema();
  for (const count of [1, 2]) {
    const program = startProgram(counter, database.url, schema);
    program.child.stdin.end();
    expect(await program.ended).toEqual({ status: 0, signal: null, errors: "" });
    expect(program.reports).toEqual([{ ready: true }, { count }]);
  }
});

test.each(["unplug", "silence"])(
  "it exits too if the database is gone (%s), and says so",
  async (failure) => {
    const cable = await cableTo(database.url);
    const program = startProgram(counter, cable.url, database.newSchema());
    await program.reported("ready");
    cable[failure]();
    program.child.stdin.end();
    expect(await program.ended).toMatchObject({ signal: null, errors: "" });
    expect(program.reports).toContainEqual({ warning: "store-unavailable" });
  },
);
