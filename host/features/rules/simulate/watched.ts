// The variables that a file marks with "Watch".
import type { CoreInstance } from "../../../kernel/wasm-core/index.js";
import type { Field, RuleFile } from "../read/shapes.js";
import { type Mission, playOnce } from "./run.js";
import type { RuleSimulation } from "./simulation.js";

const CHANGES_LISTED = 1000;

export interface Watched {
  name: string;
  field: Field;
  /** It may be an expression, like any field. */
  watch: Field;
}

export function watchedIn({ fields, variables }: RuleFile): Watched[] {
  return fields.flatMap((watch) => {
    const [module, name, last] = watch.path;
    const field = module === "Vars" && last === "Watch" ? variables.get(String(name)) : undefined;
    const isOff = !watch.expression || (watch.expression.kind === "literal" && !watch.expression.value);
    return field && !isOff ? [{ name: String(name), field, watch }] : [];
  });
}

/** Plays one run, and notes each value that a variable takes while it is watched. */
export function followWatched(core: CoreInstance, mission: Mission): RuleSimulation["watched"] {
  const all = watchedIn(mission.compiled.file).map((one) => ({
    ...one,
    changes: [] as RuleSimulation["watched"][number]["changes"],
  }));
  for (const { world, time } of all.length > 0 ? playOnce(core, mission) : []) {
    for (const { field, watch, changes } of all) {
      if (changes.length === CHANGES_LISTED || !world.valueOf(watch)) continue;
      const value = world.valueOf(field);
      if (JSON.stringify(value) !== JSON.stringify(changes.at(-1)?.value)) changes.push({ time, value });
    }
  }
  return all.map(({ name, changes }) => ({ name, changes }));
}
