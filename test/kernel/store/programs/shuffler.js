// Once its input ends, moves gold between chests for ever, and keeps count in another inventory.
import { once } from "node:events";
import { setImmediate } from "node:timers/promises";
import { addInventory, createHost } from "modyard";
import { sqliteStore } from "modyard/node";
import { CHESTS, GOLD_EACH, moveAt } from "./moves.js";

const report = (fields) => console.log(JSON.stringify(fields));
await once(process.stdin.resume(), "end");
report({ opening: true });

const host = await createHost({ store: sqliteStore(process.argv[2]), limits: { writeDelayMs: 0 } });
host.watch("warning", ({ message }) => console.error(message));
const inventory = addInventory(host);
inventory.defineItem({ name: "gold", stack: 25 });
inventory.defineItem({ name: "notch", stack: 1_000_000 });
const chests = Array.from({ length: CHESTS }, (_, index) => `chest${index}`);
for (const id of [...chests, "tally"]) await inventory.create(id, { slots: 100 });
if (inventory.count("tally") === 0) {
  for (const chest of chests) inventory.add(chest, "gold", GOLD_EACH);
  inventory.add("tally", "notch");
}
const movesMade = () => inventory.count("tally") - 1;
report({ found: { moves: movesMade(), gold: chests.map((id) => inventory.count(id, "gold")) } });

for (;;) {
  const { from, to, count } = moveAt(movesMade());
  inventory.transfer(chests[from], chests[to], "gold", count);
  inventory.add("tally", "notch");
  const moves = movesMade();
  if (moves % 3 === 0) void host.flush().then(() => report({ flushed: moves }));
  await setImmediate();
}
