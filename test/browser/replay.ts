import { addJobs, addRecordings, createHost, type ModSource } from "modyard";
import { toBase64 } from "../../host/kernel/net/base64.js";
import game from "../../examples/mine/game.js";

/** Plays the example game, and gives a hash of all that happened in it. The same file runs on Node and in a page. */
export async function replay(mods: ModSource[], ticks: number, seed: number) {
  const host = await createHost({ hooks: game.hooks, seed });
  const record: unknown[] = [];
  for (const name of ["log", "fault", "warning", "state"] as const)
    host.watch(name, (event) => record.push(host.ticks, event));
  const mine = await game.setup(host);
  await host.load(mods, { grant: "all" });
  while (host.ticks < ticks) {
    await host.idle();
    host.tick(50);
    mine.afterTick(50);
    if (host.ticks % 100 === 0)
      record.push(JSON.stringify([[...mine.miners.values()], [...mine.bugs], mine.rules.outputs()]));
  }
  const states = host.mods().map(({ id, state, fuel, memoryBytes }) => ({ id, state, fuel, memoryBytes }));
  record.push(states, mine.cave.tiles, mine.tally, mine.inventory.items("cart"));
  await host.close();
  const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(JSON.stringify(record)));
  return { hash: [...new Uint8Array(digest)].join(), states, killed: mine.tally.killed };
}

/** Plays the example game, and gives the recording of each mod that has a script, with what became of it. */
export async function record(mods: ModSource[], ticks: number) {
  const host = await createHost({ hooks: game.hooks, seed: 1 });
  const logs: { mod: string; text: string }[] = [];
  host.watch("log", (line) => logs.push(line));
  for (const name of ["fault", "warning"] as const) host.watch(name, () => {});
  const mine = await game.setup(host);
  addJobs(host);
  const recordings = addRecordings(host);
  for (const { name } of mods) await recordings.start(name!);
  await host.load(mods, { grant: "all" });
  while (host.ticks < ticks) {
    await host.idle();
    host.tick(50);
    mine.afterTick(50);
  }
  const scripted = host.mods().filter(({ manifest }) => manifest?.main);
  const recorded = scripted.map(({ id, state, fuel, fault }) => ({
    ...{ id, state, fuel, ...(fault && { fault }) },
    file: toBase64(recordings.file(id)),
    logs: logs.filter(({ mod }) => mod === id).map(({ text }) => text),
  }));
  await host.close();
  return recorded;
}
