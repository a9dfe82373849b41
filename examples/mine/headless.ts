/** `npm start`: two bots play a minute of the game with the example mods, as fast as the machine can. */
import { fileURLToPath } from "node:url";
import { createHost } from "modyard";
import { buildMods } from "modyard/node";
import game from "./game.js";

const TICK_MS = 50;
const MINUTE_MS = 60_000;

const host = await createHost({ hooks: game.hooks, seed: 1, profile: true });
const mine = await game.setup(host);

function say(who: string, text: string): void {
  console.log(`${(host.timeMs / 1000).toFixed(1).padStart(5)} s  ${who.padEnd(14)} ${text}`);
}

host.watch("log", ({ mod, text }) => say(mod, text));
host.watch("state", ({ mod, state }) => state === "stopped" && say(mod, "is stopped, and the game plays on"));
host.watch("fault", ({ mod, code, file, line }) => say(mod, `failed: ${code} at ${file}:${line}`));
mine.rules.watch("message", ({ mod, sender, text }) => say(mod ?? "rules", `${sender}: ${text}`));
mine.rules.watch("wave", ({ mod, name, difficulty }) => {
  say(
    mod ?? "rules",
    `sends "${name}": size ${Math.round(difficulty)}, at ${mine.rules.get("BugSpeed").toFixed(2)}× speed`,
  );
});

console.log("A minute in the mine\n");
await host.load(await buildMods(fileURLToPath(new URL("mods", import.meta.url))), { grant: "all" });
while (host.timeMs < MINUTE_MS) {
  await host.idle();
  host.tick(TICK_MS);
  mine.afterTick(TICK_MS);
}
const answer = host.commands.run("mutate LUCK");
say("console", `> mutate LUCK: ${answer.ok ? answer.output : answer.message}`);

const { waves, spawned, removed, killed, dug } = mine.tally;
console.log(
  `\n${[...mine.miners.values()].map(({ name }) => name).join(" and ")} dug ${dug} ore and hauled ${mine.haul()} in worth.`,
);
console.log(
  `${waves} waves brought ${spawned} bugs, of which they killed ${killed}; mods kept ${removed} more away.\n`,
);

const row = (...[id, state, fuel, memory, did]: string[]): string =>
  `${id!.padEnd(14)} ${state!.padEnd(8)} ${fuel!.padStart(10)} ${memory!.padStart(7)}  ${did}`;
console.log(row("mod", "state", "fuel", "memory", "calls"));
for (const { id, state, fuel, memoryBytes } of host.mods()) {
  const calls = host.profile().filter(({ mod, name }) => mod === id && name !== "(load)");
  const did =
    calls.map(({ name, calls: count }) => `${name} ×${count}`).join(", ") || "none: it has only a rule file";
  console.log(row(id, state, fuel.toLocaleString("en"), `${Math.round(memoryBytes / 1024)} KB`, did));
}
for (const { id, state, fault } of host.mods()) {
  if (state !== "running")
    console.log(`\n${id} was ${state} (${fault?.file}:${fault?.line}): ${fault?.message}`);
}
await host.close();
