import type { Mod } from "../../../sandbox/capability.js";
import { fail } from "../../errors.js";
import type { BaseHost } from "../../kernel/mods/host.js";
import { kernelOf } from "../../kernel/mods/for-features/kernel.js";
import { type Run, storageCapability } from "./capability.js";
import { ModData } from "./mod-data.js";

/** Offers the `storage` capability: data that is private to each mod, and outlasts it. */
export function addStorage(host: BaseHost): void {
  const kernel = kernelOf(host);
  const { journal } = kernel;
  const runs = new WeakMap<Mod, Run>();
  /** By id, the data of mods whose latest run has not got through its start. */
  const unconfirmed = new Map<string, ModData>();
  /** The files of each version of a mod that has. */
  const proven = new WeakSet<object>();
  const runOf = (mod: Mod): Run =>
    runs.get(kernel.full(mod)) ??
    fail("not-permitted", `"${mod.id}" started without the permission "storage".`);

  host.offer(storageCapability(runOf, host.limits));
  kernel.extend({
    async prepare(mod) {
      // An update failed, and the version that it was to replace is coming back.
      if (proven.has(mod.files)) unconfirmed.get(mod.id)?.revert();
      unconfirmed.delete(mod.id);
      if (!mod.has("storage")) return;
      const versions = await journal.table<number>("storage-versions");
      const table = await journal.table(`storage/${mod.id}`);
      const data = new ModData(mod.id, table, versions, host.limits);
      runs.set(mod, { data, expects: 0 });
      unconfirmed.set(mod.id, data);
    },
    restored: () => unconfirmed.clear(),
    started(mod) {
      const run = runs.get(mod);
      if (!run || run.data.version <= run.expects) return;
      kernel.warn({
        mod: mod.id,
        code: "store-newer",
        message: `The data of "${mod.id}" has had migration ${run.data.version}, which ${mod.version} does not know.`,
      });
    },
  });
  host.watch("state", ({ mod: id, state }) => {
    if (state === "stopped") return;
    const mod = state === "running" && kernel.running().find((running) => running.id === id);
    if (mod) proven.add(mod.files);
    unconfirmed.get(id)?.confirm();
    unconfirmed.delete(id);
  });
  journal.onLost(() => {
    unconfirmed.clear();
    for (const mod of kernel.running()) {
      const run = runs.get(mod);
      if (!run || run.data.version >= run.expects) continue;
      mod.stop({
        code: "lease-lost",
        message: "Its migration was dropped before it was written. Reload it.",
      });
    }
  });
}
