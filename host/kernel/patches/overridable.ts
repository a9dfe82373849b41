/** What a feature says of the game's own things, so that mods can patch them. It is apart, so that a game with no overrides does not bundle the merge. */
import type * as z from "zod";
import { fail } from "../../errors.js";
import type { BaseHost, RunningMod } from "../mods/index.js";

export type OverrideTable = "items" | "controls" | "chat" | "bars" | "menus";

export interface OverrideKind<Row extends object> {
  readonly name: OverrideTable;
  /** It must take every row of the game's as it is. */
  schema(): z.ZodObject;
  fold?(id: string): string;
  /** Fields that mods may read, and never change. */
  readonly fixed?: readonly (keyof Row & string)[];
  /** Whether games make rows as they go, so that a patch may rightly come before its row. */
  readonly late?: boolean;
  /** For fields that name something of the mod's: gives its full name, or throws. */
  readonly names?: { [Field in keyof Row]?: (mod: RunningMod, written: string) => string };
  ids(): Iterable<string>;
  original(id: string): Row | undefined;
  /** Says what is wrong with a patched row, beyond what the schema sees. */
  objection?(id: string, row: Row): string | undefined;
  /** `changes` has changed for this row. Gives the number of players who had to be told. */
  changed(id: string): number;
}

/** The side that `addOverrides` supplies. */
export interface Overrider {
  readonly permission: string;
  join(table: Overridable): void;
  touch(table: Overridable, id: string): void;
  isLocked(table: Overridable, id: string, field: string): boolean;
}

const registries = new WeakMap<BaseHost, { tables: Overridable[]; overrider?: Overrider }>();

export function overridablesOf(host: BaseHost): { tables: Overridable[]; overrider?: Overrider } {
  if (!registries.has(host)) registries.set(host, { tables: [] });
  return registries.get(host)!;
}

/** One kind of thing that the game defines. The feature keeps the originals, and lays `changes` over them. */
export class Overridable<Row extends object = Record<string, unknown>> {
  /** By row, the fields that differ from the game's. One that a mod removed is there, as undefined. */
  readonly changes = new Map<string, Partial<Row>>();
  private readonly registry: ReturnType<typeof overridablesOf>;

  constructor(
    host: BaseHost,
    readonly kind: OverrideKind<Row>,
  ) {
    this.registry = overridablesOf(host);
    this.registry.tables.push(this as never);
    this.registry.overrider?.join(this as never);
  }

  /** Call it when the game has defined, changed or removed a row. */
  touch(id: string): void {
    this.registry.overrider?.touch(this as never, id);
  }

  permits(mod: RunningMod): boolean {
    const { overrider } = this.registry;
    return overrider !== undefined && mod.has(overrider.permission);
  }

  /** Throws `not-permitted`. */
  require(mod: RunningMod): void {
    const { overrider } = this.registry;
    if (overrider) mod.require(overrider.permission);
    else fail("not-permitted", `This game does not open its own ${this.kind.name} to mods.`);
  }

  isLocked(id: string, field: string): boolean {
    return this.registry.overrider?.isLocked(this as never, id, field) ?? true;
  }
}
