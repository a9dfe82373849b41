import { foldCase } from "../../../kernel/wasm-core/rules/program.js";
import type { Path } from "../../../kernel/text/index.js";
import { fieldsOf, type Output } from "../read/shapes.js";
import { slotAt } from "../read/slots.js";
import type { RuleOrigin, RuleOutput, RuleOverride, RuleValue } from "../rules.js";
import type { RuleGroup } from "../vocabulary.js";
import { outputValue, poolValue } from "./values.js";
import type { World } from "./world.js";

/** A file in force. Its variables and state are its own. */
export interface Layer {
  readonly origin: RuleOrigin;
  /** Higher ranks win. */
  readonly rank: number;
  readonly world: World;
  /** Told of each step, with the events that it set off; gives how many of them may go out. It must not re-enter. */
  readonly meter?: (events: number) => number;
}

/** The files that set one path, lowest first. */
export interface Stack {
  readonly path: Path;
  readonly sources: { layer: Layer; output: Output }[];
}

const isVariable = (path: Path): boolean => path[0] === "Vars";

export function keyOf(path: Path): string {
  return isVariable(path) ? JSON.stringify(path) : foldCase(JSON.stringify(path));
}

/** Decides which file's value is in force at each path. */
export class Layers {
  all: Layer[] = [];
  private merged: Map<string, Stack> | undefined;

  constructor(private readonly modules: RuleGroup) {}

  get stacks(): ReadonlyMap<string, Stack> {
    if (this.merged) return this.merged;
    const stacks = new Map<string, Stack>();
    for (const layer of this.all) {
      for (const output of layer.world.compiled.file.outputs) {
        const key = keyOf(output.path);
        if (!stacks.has(key)) stacks.set(key, { path: output.path, sources: [] });
        stacks.get(key)!.sources.push({ layer, output });
      }
    }
    return (this.merged = stacks);
  }

  replace(old: Layer | undefined, layer: Layer | undefined): void {
    const layers = old ? this.all.map((other) => (other === old ? layer : other)) : [...this.all, layer];
    this.all = layers.filter((other) => other !== undefined).sort((a, b) => a.rank - b.rank);
    this.merged = undefined;
  }

  stackAt(given: Path): Stack {
    const { path } = slotAt(this.modules, given) ?? { path: given };
    return this.stacks.get(keyOf(path)) ?? { path, sources: [] };
  }

  isPool(path: Path): boolean {
    return slotAt(this.modules, path)?.slot.type === "pool";
  }

  /** Whether the value can change without a file being loaded. */
  changes({ sources }: Stack): boolean {
    return sources.some(({ layer, output }) =>
      fieldsOf(output.shape).some((field) => !layer.world.compiled.fields.get(field)?.fixed),
    );
  }

  /** About the fuel that `valueOf` is worth. */
  costOf({ sources }: Stack): number {
    const read = sources.at(-1)?.output.type === "pool" ? sources : sources.slice(-1);
    return read.reduce((sum, { layer, output }) => sum + layer.world.costOf(output.shape), 0);
  }

  valueOf({ path, sources }: Stack): RuleValue | undefined {
    const top = sources.at(-1);
    if (top && top.output.type !== "pool") return outputValue(top.layer.world, top.output);
    const slot = slotAt(this.modules, path)?.slot;
    const fallback = slot && "default" in slot ? slot.default : undefined;
    if (slot?.type !== "pool") return Array.isArray(fallback) ? [...fallback] : fallback;
    return poolValue(
      (fallback ?? []) as string[],
      sources.map(({ layer, output }) => outputValue(layer.world, output)),
    );
  }

  describe(stack: Stack): RuleOutput {
    return { path: stack.path, value: this.valueOf(stack), ...stack.sources.at(-1)?.layer.origin };
  }

  /** Pools add up, variables are a file's own, and each file may have its title. */
  overrides(): RuleOverride[] {
    return [...this.stacks.values()].flatMap(({ path, sources }) => {
      const isLabel = path.length === 1 && (path[0] === "Name" || path[0] === "Description");
      if (sources.length < 2 || isLabel || isVariable(path) || sources[0]!.output.type === "pool") return [];
      return sources.slice(1).flatMap(({ layer, output }, i) => {
        const position = layer.world.compiled.file.report.lines.positionAt(output.place.keyOffset);
        const loser = sources[i]!.layer;
        return loser === layer
          ? []
          : [{ path, winner: { ...layer.origin, ...position }, loser: loser.origin }];
      });
    });
  }
}
