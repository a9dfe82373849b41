import { createHost, defineHook, type Host, type HostOptions, type ModSource, z } from "modyard";

export const damage = defineHook({
  name: "damage",
  kind: "modify",
  description: "A hit",
  event: z.object({ target: z.number(), amount: z.number(), critical: z.boolean() }),
});

export type Hit = z.output<typeof damage.event>;

export const DAMAGE_HANDLER = "(hit) => { hit.amount = hit.amount * (hit.critical ? 2 : 1) + hit.target; }";

/** So that one contest is not cut short by the budget of a tick that never ends. */
export const UNLIMITED = { callFuel: 1e9, tickFuel: 1e15 };

export function scriptMod(id: string, script: string): ModSource {
  const manifest = { id, version: "1.0.0", api: 1, permissions: ["storage"] };
  return { files: { "mod.json": JSON.stringify(manifest), "main.js": script } };
}

export function damageMod(id: string): ModSource {
  return scriptMod(id, `import { hooks } from "modyard/mod"; hooks.on("damage", ${DAMAGE_HANDLER});`);
}

/** A host that is ticking, with these mods running. */
export async function hostWith(mods: ModSource[], options: HostOptions = {}): Promise<Host> {
  const host = await createHost({ hooks: [damage], ...options });
  const failed = (await host.load(mods, { grant: "all" })).find(({ state }) => state !== "running");
  if (failed) throw new Error(failed.fault?.message);
  host.tick(16);
  return host;
}

export function randomHits(random: () => number): Hit[] {
  return Array.from({ length: 1024 }, () => ({
    target: Math.floor(random() * 64),
    amount: random() * 100,
    critical: random() < 0.2,
  }));
}

/** A contest between `host.fire` and a peer that takes a hit and gives the changed one. */
export async function dispatchContest(random: () => number, peer: (hit: Hit) => Hit, closePeer: () => void) {
  const host = await hostWith([damageMod("a")], { limits: UNLIMITED });
  const hits = randomHits(random);
  const ours = (hit: Hit) => host.fire(damage, hit);
  return {
    answers: () => ({ modyard: hits.map(ours), baseline: hits.map(peer) }),
    modyard(count: number) {
      let sum = 0;
      for (let i = 0; i < count; i++) sum += ours(hits[i & 1023]).amount;
      return sum;
    },
    baseline(count: number) {
      let sum = 0;
      for (let i = 0; i < count; i++) sum += peer(hits[i & 1023]).amount;
      return sum;
    },
    close() {
      closePeer();
      return host.close();
    },
  };
}
