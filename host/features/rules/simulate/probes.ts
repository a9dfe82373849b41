// What a simulation adds to a program in order to observe it.
import { foldCase } from "../../../kernel/wasm-core/rules/program.js";
import { type CompileOptions, isFixed, readable } from "../compile/compile.js";
import { CONSTANT, type Value } from "../compile/graph.js";
import type { Lowering } from "../compile/lowering.js";
import type { Scope } from "../compile/scope.js";
import type { Call, Expression } from "../language/expression.js";
import type { Emitter, Field } from "../read/shapes.js";

export interface BranchProbe {
  selector: Call;
  option: Expression;
  /** 1 once the option was chosen, and once its selector was reached. */
  taken: Value;
  reached: Value;
}

export class Probes {
  /** A number or boolean field; or whether a string or list field has an `entry`. */
  readonly series: { field: Field; entry?: string; value: Value }[] = [];
  readonly events: { emitter: Emitter; fires: Value; count: Value }[] = [];
  readonly branches: BranchProbe[] = [];
  readonly options: Pick<CompileOptions, "extend" | "onOption">;

  constructor(findsBranches: boolean) {
    const seen: [Call, Expression, Scope][] = [];
    this.options = {
      onOption: (selector, option, scope) => void (findsBranches && seen.push([selector, option, scope])),
      extend: (lowering, firings) => {
        for (const field of lowering.file.fields) this.watchField(lowering, field);
        for (const [emitter, fires] of firings)
          this.events.push({ emitter, fires, count: total(lowering, fires) });
        const everOf = memo((mask: Value) => ever(lowering, mask));
        for (const [selector, option, scope] of seen) {
          this.branches.push({
            selector,
            option,
            taken: everOf(scope.active),
            reached: everOf(scope.parent!.active),
          });
        }
        return [
          ...this.series.map(({ value }) => value),
          ...this.events.map(({ count }) => count),
          ...this.branches.flatMap(({ taken, reached }) => [taken, reached]),
        ];
      },
    };
  }

  private watchField(lowering: Lowering, field: Field): void {
    const value = lowering.field(field);
    if (!value || isFixed(lowering, value)) return;
    if (field.type === "number" || field.type === "boolean") {
      return void this.series.push({ field, value: readable(lowering, value, field.type) });
    }
    const names = new Map(lowering.texts.namesIn(value).names.map((name) => [foldCase(name), name]));
    for (const entry of names.values()) {
      const has = readable(lowering, lowering.texts.has(value, entry), "boolean");
      if (has.op !== CONSTANT) this.series.push({ field, entry, value: has });
    }
  }
}

function memo<Key, Result>(make: (key: Key) => Result): (key: Key) => Result {
  const made = new Map<Key, Result>();
  return (key) => made.get(key) ?? made.set(key, make(key)).get(key)!;
}

function total({ graph }: Lowering, amount: Value): Value {
  const cell = graph.cell("total");
  const next = graph.add(cell, amount);
  graph.commit(cell, next);
  return next;
}

function ever({ graph }: Lowering, mask: Value): Value {
  if (mask.op === CONSTANT) return graph.count(mask);
  const cell = graph.cell("ever");
  const next = graph.select(mask, graph.one, cell);
  graph.commit(cell, next);
  return next;
}
