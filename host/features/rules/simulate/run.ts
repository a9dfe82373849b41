import type { CoreInstance } from "../../../kernel/wasm-core/index.js";
import type { Compiled } from "../compile/compile.js";
import { pathOf } from "../read/place.js";
import type { Language } from "../language/language.js";
import { timeOf } from "../run/decimal.js";
import { FactStore } from "../run/fact-store.js";
import { firedIn, occurrenceOf } from "../run/values.js";
import { World } from "../run/world.js";
import { Player } from "./player.js";
import type { Scenario } from "./scenario.js";
import type { RuleSimulation } from "./simulation.js";

export interface Mission {
  language: Language;
  compiled: Compiled;
  scenario: Scenario;
  seed: number;
  steps: number;
}

/** Plays one run in the single-world mode, pausing after each step. The world is freed when the loop ends. */
export function* playOnce(
  core: CoreInstance,
  { language, compiled, scenario, seed, steps }: Mission,
): Generator<{ world: World; time: number }> {
  const { stepSeconds } = compiled.program;
  const store = new FactStore(language.facts);
  const player = new Player(scenario, store, stepSeconds);
  const world = new World(core, compiled, store, seed);
  try {
    for (; store.now < steps; store.advance()) {
      player.play();
      world.step();
      yield { world, time: timeOf(store.now, stepSeconds) };
    }
  } finally {
    world.free();
  }
}

/** What went off at the step that the world has just run, by the file's own keys. */
export function eventsOf(world: World, time: number, emitters = firedIn(world)): RuleSimulation["firstRun"] {
  return emitters.map((emitter) => {
    const { kind, event } = occurrenceOf(world, emitter, { file: "" }, time);
    const { file, ...rest } = event;
    return { kind, ...rest, path: pathOf(emitter.place) } as RuleSimulation["firstRun"][number];
  });
}
