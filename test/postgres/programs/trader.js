// A server that trades at random: it takes players over, moves and sends their things, and banks their gold.
import { setTimeout as sleep } from "node:timers/promises";
import { openWorld, PLAYERS } from "./world.js";

const [url, schema, server, seed] = process.argv.slice(2);
const report = (fields) => console.log(JSON.stringify(fields));
const { host, inventory } = await openWorld(url, schema, server);
host.watch("fault", ({ message }) => console.error(message));
host.watch("warning", ({ code }) => report({ warning: code }));

let state = Number(seed);
const below = (limit) => ((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) % 65521) % limit;
const player = () => PLAYERS[below(PLAYERS.length)];
const goods = () =>
  [
    ["gold", 1 + below(30)],
    ["gold", 1],
    ["sword", 1],
    ["pouch", 1],
  ][below(4)];

const ACTIONS = {
  load: () => inventory.load(player()),
  unload: () => below(4) === 0 && inventory.unload(player()),
  transfer: () => inventory.transfer(player(), player(), ...goods()),
  send: () => inventory.send(player(), player(), ...goods()),
  deposit: () => inventory.transfer(player(), "@bank/till", "gold", 1 + below(9)),
  withdraw: () => inventory.transfer("@bank/till", player(), "gold", 1 + below(9)),
};

let trading = true;
process.stdin.resume().on("end", () => (trading = false));
report({ ready: true });

// Each action has a loop of its own, so that changes go on while others wait for the database.
const loops = Object.entries(ACTIONS).map(async ([action, act]) => {
  while (trading) {
    const result = await act();
    if (result.ok) report({ did: result.delivered === false ? "post" : action });
    if (action === "deposit") host.tick(50);
    await sleep(action === "load" ? 20 : 3);
  }
});
await Promise.all(loops);
await host.close().catch((error) => report({ warning: error.code }));
