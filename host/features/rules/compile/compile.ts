import type { Machine } from "../../../kernel/wasm-core/rules/machine.js";
import type { Emitter, Field, RuleFile } from "../read/shapes.js";
import type { RuleType } from "../vocabulary.js";
import { assemble, type Assembly } from "./assemble.js";
import { firingOf } from "./emitters.js";
import { CONSTANT, TooComplex, type Value } from "./graph.js";
import { Lowering, type LoweringOptions } from "./lowering.js";
import type { Mode } from "./schedule.js";

export type FieldValue = number | boolean | string | string[];

export interface CompileOptions extends LoweringOptions {
  /** One world by default. */
  mode?: Mode;
  /** Adds results of the caller's own. Each must be `readable`. */
  extend?(lowering: Lowering, firings: ReadonlyMap<Emitter, Value>): Value[];
}

export interface Compiled extends Assembly {
  readonly file: RuleFile;
  /** The fields without errors. `work` is a measure of what reading one takes. */
  readonly fields: ReadonlyMap<Field, { register: number; fixed: boolean; work: number }>;
  /** The register that is 1 at the steps when an emitter goes off. */
  readonly firings: ReadonlyMap<Emitter, number>;
  /** How many fields and emitters the host may have to look at after each step. */
  readonly changing: number;
  /** How much of its allowance compiling took. */
  readonly spent: number;
}

/** The value as results are read: a boolean is 1 or 0. */
export function readable({ graph }: Lowering, value: Value, type: RuleType): Value {
  return graph.steady(type === "boolean" ? graph.count(value) : value);
}

export function isFixed({ texts }: Lowering, value: Value): boolean {
  return texts.about(value)?.fixed ?? value.op === CONSTANT;
}

export function readRegister(machine: Machine, register: number, type: RuleType, world = 0): FieldValue {
  return type === "boolean" ? machine.number(register, world) !== 0 : machine[type](register, world);
}

function compileWithin(file: RuleFile, options: CompileOptions): Compiled {
  const lowering = new Lowering(file, options);
  const { graph, texts } = lowering;
  const fields = file.fields.flatMap((field) => {
    const lowered = lowering.field(field);
    if (!lowered) return [];
    const value = readable(lowering, lowered, field.type);
    return {
      field,
      value,
      fixed: isFixed(lowering, value),
      work: texts.about(value) ? texts.willWrite(value) : 1,
    };
  });
  const firings = new Map(
    file.emitters.map((emitter) => [emitter, readable(lowering, firingOf(emitter, lowering), "boolean")]),
  );
  const extra = options.extend?.(lowering, firings) ?? [];
  const assembly = assemble(
    graph,
    texts,
    [...fields.map(({ value }) => value), ...firings.values(), ...extra],
    options.mode ?? "world",
  );
  const { registerOf } = assembly;
  return {
    ...assembly,
    file,
    fields: new Map(
      fields.map(({ field, value, fixed, work }) => [field, { register: registerOf(value), fixed, work }]),
    ),
    firings: new Map([...firings].map(([emitter, value]) => [emitter, registerOf(value)])),
    changing: firings.size + fields.filter(({ fixed }) => !fixed).length,
    spent: graph.spent,
  };
}

/** Undefined, with an error in the file's report, if the file could not be read or is past the allowance. */
export function compile(file: RuleFile, options: CompileOptions): Compiled | undefined {
  if (!file.shape) return undefined;
  try {
    return compileWithin(file, options);
  } catch (error) {
    if (!(error instanceof TooComplex)) throw error;
    const limit = Math.max(0, Math.floor(options.allowance)).toLocaleString("en-US");
    file.report.refuse(
      "rules-too-complex",
      `The rules are too complex: they take more than ${limit} operations, or nest texts too deeply.`,
    );
    return undefined;
  }
}
