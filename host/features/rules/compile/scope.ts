import type { Graph, Value } from "./graph.js";

/**
 * The worlds in which a part of a rule is being evaluated. Every option of a selector is computed in every
 * world, so state asks its scope where it may change. Most options hold no state, and their mask is never made.
 */
export class Scope {
  private mask: Value | undefined;

  constructor(
    private readonly graph: Graph,
    readonly parent?: Scope,
    private readonly condition?: () => Value,
  ) {}

  get active(): Value {
    return (this.mask ??= this.parent
      ? this.graph.and(this.parent.active, this.condition!())
      : this.graph.yes);
  }

  where(condition: () => Value): Scope {
    return new Scope(this.graph, this, condition);
  }
}
