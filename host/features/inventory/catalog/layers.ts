import type { Dispose } from "../../../../sandbox/capability.js";

/**
 * Values by name, where the latest hides the earlier until it is taken away. While a mod reloads, its old and new
 * runs have both registered, and either may be the one that goes.
 */
export class Layers<Value> {
  private readonly layers = new Map<string, { by: unknown; value: Value }[]>();

  constructor(private readonly changed: () => void) {}

  get(name: string): Value | undefined {
    return this.layers.get(name)?.at(-1)?.value;
  }

  /** What `by` has under this name, even if it is hidden. */
  of(name: string, by: unknown): Value | undefined {
    return this.layers.get(name)?.find((layer) => layer.by === by)?.value;
  }

  has(name: string): boolean {
    return this.layers.has(name);
  }

  names(): string[] {
    return [...this.layers.keys()];
  }

  /** Replaces what `by` has under this name. */
  set(name: string, value: Value, by: unknown): Dispose {
    const layer = { by, value };
    const others = this.layers.get(name)?.filter((other) => other.by !== by) ?? [];
    this.layers.set(name, [...others, layer]);
    this.changed();
    return () => {
      const rest = this.layers.get(name)?.filter((other) => other !== layer) ?? [];
      if (rest.length > 0) this.layers.set(name, rest);
      else this.layers.delete(name);
      this.changed();
    };
  }
}
