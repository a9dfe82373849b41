import { addInventory, addManager, createHost } from "modyard";

async function start(store) {
  const host = await createHost({ store });
  host.watch("warning", () => undefined);
  const [inventory, manager] = [addInventory(host), addManager(host)];
  inventory.defineItem({ name: "gold", stack: 1000 });
  await manager.load();
  await inventory.create("ann", { slots: 4 });
  return { host, inventory, manager };
}

/** Installs a mod of 3 MB in a store that has less room, plays on, and tells what the next start finds. */
export async function installTooLarge(store) {
  const noise = new Uint8Array(3_000_000);
  for (let at = 0; at < noise.length; at += 50_000) crypto.getRandomValues(noise.subarray(at, at + 50_000));
  const files = { "mod.json": '{ "id": "large", "version": "1.0.0", "api": 1 }', "noise.bin": noise };
  const first = await start(store);
  first.inventory.add("ann", "gold", 1);
  const { reason } = await first.manager.install({ files });
  first.inventory.add("ann", "gold", 99);
  await first.host.close();
  const { host, inventory, manager } = await start(store);
  const found = { reason, gold: inventory.count("ann", "gold"), installed: manager.list() };
  await host.close();
  return found;
}
