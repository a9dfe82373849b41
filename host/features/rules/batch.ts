import type { CoreInstance } from "../../kernel/wasm-core/index.js";
import { localCore } from "../../kernel/wasm-core/load.js";
import { Machine } from "../../kernel/wasm-core/rules/machine.js";
import { tilingFor } from "../../kernel/wasm-core/rules/tiling.js";
import { fail } from "../../errors.js";
import { defaultLimits } from "../../limits.js";
import { type Diagnostic, formatPath, type Path, quote } from "../../kernel/text/index.js";
import { compileSource, unusable } from "./check.js";
import { type Compiled, type FieldValue, readRegister } from "./compile/compile.js";
import type { Fact } from "./language/facts.js";
import { languageOf } from "./language/language.js";
import type { Field } from "./read/shapes.js";
import type { RuleFacts, RuleOptions } from "./rules.js";
import { FactStore } from "./run/fact-store.js";
import { keyOf } from "./run/layers.js";
import { checkRange, settled } from "./run/options.js";
import type { RuleVocabulary } from "./vocabulary.js";
import { numberOf } from "./run/fact-values.js";

interface RuleColumn {
  /** Copies every world's value: a number, or 1 or 0 for a boolean. */
  read(into?: Float32Array): Float32Array;
  /** One world's value, of any type. */
  at(world: number): FieldValue;
}

/** One rule file in many worlds at once, four to an instruction. World n is what one world gives with `seed + n`. */
export interface RuleBatch<Vocabulary extends RuleVocabulary = RuleVocabulary> {
  readonly worlds: number;
  readonly diagnostics: readonly Diagnostic[];
  /** Sets facts in every world alike. */
  set(facts: Partial<RuleFacts<Vocabulary>>): void;
  /** A handle that gives a number or boolean fact its own value in each world. */
  fact(name: keyof RuleFacts<Vocabulary> & string): { set(values: ArrayLike<number>): void };
  /** Any field that holds an expression, such as "Waves", 0, "Interval". */
  output(...path: Path): RuleColumn;
  step(): void;
  close(): void;
}

const MOST_WORLDS = 2 ** 20;
const MOST_BYTES = 2 ** 29;

class Batch {
  private readonly store: FactStore;
  private machine: Machine | undefined;
  /** What each input was last filled with. A fact that has a value for each world has none. */
  private readonly filled = new Map<Compiled["inputs"][number], number | undefined>();
  private fields: Map<string, [Field, register: number]> | undefined;

  constructor(
    private readonly core: CoreInstance,
    private readonly compiled: Compiled,
    vocabulary: RuleVocabulary,
    readonly diagnostics: readonly Diagnostic[],
    readonly worlds: number,
    seed: number,
  ) {
    this.store = new FactStore(languageOf(vocabulary).facts);
    this.machine = new Machine(core, compiled.program, tilingFor(compiled.program, worlds));
    this.machine.reset(seed, worlds);
    for (const input of compiled.inputs) this.filled.set(input, undefined);
  }

  set(facts: object): void {
    for (const [name, value] of Object.entries(facts)) {
      const fact = this.store.facts.get(name);
      if (value === undefined) continue;
      this.store.set(fact, value);
      const input = this.inputOf(fact);
      if (input && !this.filled.has(input)) this.filled.set(input, undefined);
    }
  }

  fact(name: string): { set(values: ArrayLike<number>): void } {
    const fact = this.store.facts.get(name);
    if (fact.type !== "number" && fact.type !== "boolean")
      fail(
        "bad-fact",
        `Only numbers and booleans can differ by world, and ${quote(name)} is a ${fact.type}.`,
      );
    const input = this.inputOf(fact);
    return {
      set: (values) => {
        if (values.length !== this.worlds)
          fail("bad-fact", `Expected a value for each of ${this.worlds} worlds, not ${values.length}.`);
        // A typed array holds only numbers. Anything else would be made one by the copy.
        if (!ArrayBuffer.isView(values)) values = Array.from(values, (value) => numberOf(fact, value));
        if (!input) return;
        this.filled.delete(input);
        this.core.f32.set(values, this.open().placeOf(input.register));
      },
    };
  }

  output(...path: Path): RuleColumn {
    this.fields ??= new Map(
      [...this.compiled.fields].map(([field, { register }]) => [keyOf(field.path), [field, register]]),
    );
    const [{ type }, register] =
      this.fields.get(keyOf(path)) ?? fail("unknown-output", `The file has no value at ${formatPath(path)}.`);
    return {
      at: (world) =>
        readRegister(this.open(), register, type, checkRange("world", world, 0, this.worlds - 1, true)),
      read: (into = new Float32Array(this.worlds)) => {
        if (type === "string" || type === "list")
          fail("bad-option", `${formatPath(path)} is a ${type}: read it a world at a time.`);
        const machine = this.open();
        const place = machine.placeOf(register);
        if (machine.isColumn(register)) into.set(this.core.f32.subarray(place, place + this.worlds));
        else into.fill(machine.number(register), 0, this.worlds);
        return into;
      },
    };
  }

  step(): void {
    const machine = this.open();
    for (const [input, last] of this.filled) {
      const value = this.store.read(input);
      if (Object.is(value, last)) continue;
      machine.fill(input.register, value);
      this.filled.set(input, value);
    }
    machine.step(this.store.now);
    this.store.advance();
  }

  close(): void {
    this.machine?.free();
    this.machine = undefined;
  }

  private inputOf(fact: Fact): Compiled["inputs"][number] | undefined {
    return this.compiled.inputs.find((input) => input.fact === fact);
  }

  private open(): Machine {
    return this.machine ?? fail("closed", "This batch was closed.");
  }
}

/** Rejects with `bad-rules` if the file as a whole cannot be used. */
export async function createRuleBatch<const Vocabulary extends RuleVocabulary>(
  source: string | Uint8Array,
  vocabulary: Vocabulary,
  options: RuleOptions & { worlds: number },
): Promise<RuleBatch<Vocabulary>> {
  const { stepSeconds, seed } = settled(options);
  const { compiled, diagnostics } = compileSource(source, languageOf(vocabulary), defaultLimits, {
    stepSeconds,
    mode: "batch",
  });
  if (!compiled) return unusable("rule file", diagnostics);
  const room = Math.min(MOST_WORLDS, Math.floor(MOST_BYTES / 4 / compiled.program.columns));
  const worlds = checkRange("For this file, worlds", options.worlds, 1, room, true);
  return new Batch(await localCore(), compiled, vocabulary, diagnostics, worlds, seed);
}
