import { openDB } from "idb";
import type { Mods } from "modyard/phaser";
import type { Arena } from "../game/arena.js";
import type { Run } from "../game/run.js";

/** The game's own state, and beside it all that mods have stored, of the same moment. */
export interface Slot {
  run: Run;
  mods: Uint8Array;
}

const database = openDB("neon-arena-slots", 1, { upgrade: (db) => void db.createObjectStore("slots") });

export const readSlot = async (number: number): Promise<Slot | undefined> =>
  (await database).get("slots", number);

export async function saveSlot({ host, world }: Mods<Arena>, number: number): Promise<void> {
  const slot: Slot = { run: structuredClone(world.run), mods: await host.save() };
  await (await database).put("slots", slot, number);
}

export async function loadSlot({ host, world, player }: Mods<Arena>, slot: Slot): Promise<void> {
  await host.restore(slot.mods);
  world.resume(player, structuredClone(slot.run));
}
