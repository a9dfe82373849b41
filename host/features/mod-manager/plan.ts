import { obstacle } from "../../kernel/mods/ordering/admission.js";
import type { Fault, Manifest, ModPackage } from "../../kernel/mods/index.js";
import { loadOrder } from "../../kernel/mods/ordering/order.js";
import type { Library } from "./library.js";

export interface Plan {
  /** The mods that are to run, in load order. */
  running: ModPackage[];
  /** Why each of the other enabled mods cannot. */
  obstacles: Map<string, Fault>;
}

/**
 * Works out what a fresh start would run, beside the `fixed` mods that the game loaded itself. Following it after
 * every change means that a restart of the game changes nothing.
 */
export function plan(library: Library, fixed: readonly Manifest[]): Plan {
  const all = library.all();
  const obstacles = new Map<string, Fault>();
  const candidates: Manifest[] = [];
  for (const mod of all.filter(({ id }) => library.isEnabled(id))) {
    const taken = fixed.some(({ id }) => id === mod.id);
    const fault = taken
      ? { code: "duplicate-id", message: `A mod "${mod.id}" is running already.` }
      : mod.errors[0];
    if (fault) obstacles.set(mod.id, fault);
    else if (library.undecided(mod).length === 0) candidates.push(mod.manifest!);
  }
  const known = all.map(({ id }) => id);
  const { ids, cycles } = loadOrder(candidates, known);
  const running: ModPackage[] = [];
  for (const id of ids) {
    const mod = library.get(id)!;
    const cycle = cycles.get(id);
    const fault = cycle
      ? { code: "dependency-cycle", message: `It depends on itself: ${cycle.join(" → ")}.` }
      : obstacle(mod, [...fixed, ...running.map(({ manifest }) => manifest!)], new Set(known));
    if (fault) obstacles.set(id, fault);
    else running.push(mod);
  }
  return { running, obstacles };
}
