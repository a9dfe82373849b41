import { hashOf, type Place } from "../read/place.js";
import type { Graph, Value } from "./graph.js";
import type { Scope } from "./scope.js";

/** The state of one node of a file. It changes only in the worlds where the node is evaluated. */
export class State {
  private unseen: Value | undefined;

  constructor(
    readonly graph: Graph,
    protected readonly place: Place,
    protected readonly scope: Scope,
  ) {}

  get key(): number {
    return hashOf(this.place);
  }

  get active(): Value {
    return this.scope.active;
  }

  /** True at the node's first evaluation. */
  get first(): Value {
    if (this.unseen) return this.unseen;
    const seen = this.cell("seen");
    this.graph.commit(seen, this.graph.or(seen, this.active));
    return (this.unseen = this.graph.not(seen));
  }

  nameOf(part: string): string {
    return `${(this.key >>> 0).toString(36)}.${part}`;
  }

  cell(part: string, initial = 0): Value {
    return this.graph.cell(this.nameOf(part), initial);
  }

  /** Stores `next` for the next evaluation, and gives it back. */
  keep(cell: Value, next: Value): Value {
    this.graph.commit(cell, this.graph.select(this.active, next, cell));
    return next;
  }

  /** What `value` was at the last evaluation. */
  previous(part: string, value: Value, initial = 0): Value {
    const cell = this.cell(part, initial);
    this.keep(cell, value);
    return cell;
  }

  rising(part: string, mask: Value): Value {
    return mask === this.graph.no ? mask : this.graph.unless(mask, this.previous(part, mask));
  }

  /** What `value` was when `updates` was last true, which may be now. */
  hold(part: string, updates: Value, value: Value, initial = 0): Value {
    const g = this.graph;
    const cell = this.cell(part, initial);
    const held = g.select(g.and(this.active, updates), value, cell);
    g.commit(cell, held);
    return held;
  }

  /** The seconds from a step to this one. */
  since(step: Value): Value {
    return this.graph.seconds(this.graph.subtract(this.graph.now, step));
  }
}
