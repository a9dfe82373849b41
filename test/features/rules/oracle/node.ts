/* eslint-disable @typescript-eslint/no-explicit-any -- the tree is as untyped as its JSON */
import { keyOf, type OracleWorld } from "./world.js";

export type Type = "number" | "boolean" | "string" | "list";
export type Path = readonly (string | number)[];
export type Rule = () => any;
export type Builders = Record<string, (node: Node, world: OracleWorld) => Rule>;

export const NOTHING = { number: 0, boolean: false, string: "", list: [] };
export const f32 = Math.fround;
export const least = (a: number, b: number) => (b < a ? b : a);
export const most = (a: number, b: number) => (a < b ? b : a);

/** One mutator's JSON, while its part of the tree is built. */
export class Node {
  constructor(
    readonly oracle: { resets: (() => void)[]; build(json: unknown, type: Type, path: Path): Rule },
    readonly json: Record<string, any>,
    readonly type: Type,
    readonly path: Path,
  ) {}

  get key() {
    return keyOf(this.path);
  }

  raw(name: string) {
    return this.json[Object.keys(this.json).findLast((key) => key.toLowerCase() === name.toLowerCase())!];
  }

  maybe(name: string, type = this.type): Rule | undefined {
    const json = this.raw(name);
    return json === undefined ? undefined : this.oracle.build(json, type, [...this.path, name]);
  }

  option(name: string, type = this.type): Rule {
    return this.maybe(name, type) ?? (() => NOTHING[type]);
  }

  number(name: string, fallback = 0): Rule {
    return this.maybe(name, "number") ?? (() => fallback);
  }

  flag(name: string, fallback = false): Rule {
    return this.maybe(name, "boolean") ?? (() => fallback);
  }

  array(name: string, type = this.type): Rule[] {
    return (this.raw(name) ?? []).map((json, i) => this.oracle.build(json, type, [...this.path, name, i]));
  }

  /** The keys other than these. */
  others(...known: string[]) {
    const taken = ["mutate", ...known.map((name) => name.toLowerCase())];
    return Object.keys(this.json).filter((key) => !taken.includes(key.toLowerCase()));
  }

  state<State extends object>(initial: () => State): State {
    const state = initial();
    this.oracle.resets.push(() => Object.assign(state, initial()));
    return state;
  }

  /** Gives 1 when its argument has turned true, and -1 when it has turned false. */
  edges() {
    const state = this.state(() => ({ last: false }));
    return (value: boolean) => {
      const edge = +value - +state.last;
      state.last = value;
      return edge;
    };
  }
}
