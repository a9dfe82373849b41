import { fail } from "../../errors.js";
import { saveHook } from "../../kernel/hooks/built-in.js";
import { type BaseHost, kernelOf } from "../../kernel/mods/index.js";
import { readSave, saveBytes, type SavedMod } from "../../kernel/store/index.js";
import type { SaveComparison, Saves } from "./saves.js";
import { isPlayers } from "./spaces.js";

function loadedMods(host: BaseHost): SavedMod[] {
  return host
    .mods()
    .flatMap(({ id, state, manifest }) =>
      manifest && state !== "refused" ? { id, version: manifest.version } : [],
    );
}

function compare(saved: readonly SavedMod[], loaded: readonly SavedMod[]): SaveComparison {
  const lacking = (these: readonly SavedMod[], among: readonly SavedMod[]): SavedMod[] =>
    these.filter(({ id }) => !among.some((other) => other.id === id));
  const changed = saved.flatMap(({ id, version }) => {
    const now = loaded.find((other) => other.id === id)?.version ?? version;
    return now === version ? [] : { id, saved: version, loaded: now };
  });
  return { missing: lacking(saved, loaded), changed, added: lacking(loaded, saved) };
}

/** Gives a host its saves. */
export function addSaves(host: BaseHost): Saves {
  const kernel = kernelOf(host);
  const { journal } = kernel;
  const underWay = new Set<Promise<unknown>>();
  let inTick = false;
  let closed = false;
  kernel.extend({
    beforeAnswers: () => void (inTick = true),
    afterTick: () => void (inTick = false),
    async close() {
      closed = true;
      await Promise.allSettled(underWay);
    },
  });

  async function save(): Promise<Uint8Array<ArrayBuffer>> {
    if (closed) fail("closed", "The host is closed.");
    // Half of a tick, or of a mod's call, is no state to come back to.
    if (inTick || kernel.active) await Promise.resolve();
    kernel.tellMods(saveHook);
    for (const extension of kernel.extensions) extension.saving?.();
    const [mods, moment] = [loadedMods(host), journal.moment()];
    try {
      return await (await import("./transfer.js")).saveOf(moment, journal.server, mods);
    } finally {
      moment.end();
    }
  }

  async function restore(given: Uint8Array | ArrayBuffer): Promise<void> {
    const bytes = saveBytes(given);
    await kernel.restartMods(async (stopMods) => {
      let takingUp: Promise<unknown> | undefined;
      await (
        await import("./transfer.js")
      ).putBack(journal, bytes, {
        keeps: isPlayers,
        before: stopMods,
        after: () =>
          void (takingUp = Promise.all(kernel.extensions.map(async (feature) => feature.restored?.()))),
      });
      await takingUp;
      await journal.flush();
    });
  }

  return {
    save() {
      const saving = save();
      const over = (): boolean => underWay.delete(saving);
      underWay.add(saving);
      saving.then(over, over);
      return saving;
    },
    restore,
    compareSave: (bytes) => compare(readSave(bytes).mods, loadedMods(host)),
  };
}
