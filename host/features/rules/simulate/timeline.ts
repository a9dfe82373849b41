import type { Timeline } from "../../../kernel/wasm-core/rules/missions.js";
import { fail } from "../../../errors.js";
import { FactStore } from "../run/fact-store.js";
import { Player } from "./player.js";
import type { Mission } from "./run.js";

const MOST_CHANGES = 4_000_000;

/** A scenario is the same in every run, so it is played once here, and workers only copy numbers. */
export function timelineOf({ language, compiled, scenario, steps }: Omit<Mission, "seed">): Timeline {
  const store = new FactStore(language.facts);
  const player = new Player(scenario, store, compiled.program.stepSeconds);
  const last = new Float32Array(compiled.inputs.length);
  const changes = { steps: [] as number[], registers: [] as number[], values: [] as number[] };
  for (let version = -1; store.now < steps; store.advance()) {
    const happened = player.play();
    const tablesChanged = version !== store.version;
    if (!happened && !tablesChanged) continue;
    version = store.version;
    compiled.inputs.forEach((input, i) => {
      const value = input.fact.keyed && !tablesChanged ? last[i]! : Math.fround(store.read(input));
      if (Object.is(value, last[i])) return;
      changes.steps.push(store.now);
      changes.registers.push(input.register);
      changes.values.push((last[i] = value));
    });
    if (changes.steps.length > MOST_CHANGES)
      fail(
        "bad-option",
        `The scenario changes facts more than ${MOST_CHANGES} times. Shorten it, or take longer steps.`,
      );
  }
  return {
    steps: Int32Array.from(changes.steps),
    registers: Int32Array.from(changes.registers),
    values: Float32Array.from(changes.values),
  };
}
