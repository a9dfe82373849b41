// The two objects that a game touches for each fact and value at each step. Numbers take one memory access.
import type { CoreInstance } from "../../../kernel/wasm-core/index.js";
import type { Path } from "../../../kernel/text/index.js";
import type { Fact } from "../language/facts.js";
import type { FactStore } from "./fact-store.js";
import type { Layers, Stack } from "./layers.js";

const NOWHERE = -1;

export class FactHandle {
  private readonly scalars: Float32Array;
  private readonly index: number;

  constructor(
    private readonly store: FactStore,
    private readonly fact: Fact,
  ) {
    this.scalars = store.scalars;
    this.index = fact.type === "number" ? fact.index : NOWHERE;
  }

  set(value: unknown): void {
    if (this.index >= 0 && typeof value === "number") this.scalars[this.index] = value;
    else this.store.set(this.fact, value);
  }
}

export class OutputHandle {
  private place = NOWHERE;
  private stack: Stack;

  constructor(
    private readonly core: CoreInstance,
    private readonly layers: Layers,
    path: Path,
  ) {
    this.stack = { path, sources: [] };
    this.bind();
  }

  get value(): unknown {
    return this.place >= 0 ? this.core.f32[this.place] : this.slowValue();
  }

  /** Call whenever the files change. */
  bind(): void {
    this.stack = this.layers.stackAt(this.stack.path);
    const { layer, output } = this.stack.sources.at(-1) ?? {};
    const field =
      layer?.world.isLive && output?.type === "number" && output.shape.kind === "field" && output.shape;
    this.place = field
      ? layer.world.machine.placeOf(layer.world.compiled.fields.get(field)!.register)
      : NOWHERE;
  }

  private slowValue(): unknown {
    const value = this.layers.valueOf(this.stack);
    return typeof value === "number" ? Math.fround(value) : value;
  }
}
