import type { Input } from "../compile/graph.js";
import type { Fact, Facts } from "../language/facts.js";
import { type Amount, ANY_NAME, choiceOf, entriesOf, numberOf, truthOf } from "./fact-values.js";

/** How much a table's entry rose just before the step `at`, the last time that it did. */
interface Rise {
  at: number;
  by: number;
}

export type SavedFact =
  number | string | null | { entries: [string, Amount][]; rises: [string | null, Rise][] };

/** The facts of one world, which answers the inputs of any program. */
export class FactStore {
  /** The registers' values for facts without keys, by index. */
  readonly scalars: Float32Array;
  /** Changes whenever a keyed input may read otherwise. */
  version = 0;
  /** The step that will run next. */
  now = 0;
  /** What a table holds at the start did not rise to that. */
  begun = false;
  private risen = false;
  private readonly tables: Map<string, Amount>[];
  /** Those of a whole table are under no key. */
  private readonly rises: Map<string | undefined, Rise>[];
  private readonly totals: (number | undefined)[] = [];

  constructor(readonly facts: Facts) {
    this.scalars = Float32Array.from(facts.all, ({ initial }) => initial);
    this.tables = facts.all.map(() => new Map());
    this.rises = facts.all.map(() => new Map());
  }

  set(fact: Fact, value: unknown): void {
    const { scalars } = this;
    const { type, index } = fact;
    if (type === "number") scalars[index] = numberOf(fact, value);
    else if (type === "boolean") scalars[index] = Number(truthOf(fact, value));
    else if (type === "choice") scalars[index] = choiceOf(fact, value);
    else if (type !== "event") this.setEntries(fact, value);
    else if (!truthOf(fact, value)) scalars[index] = NaN;
    else if (Number.isNaN(scalars[index])) scalars[index] = this.now;
  }

  /** Adds to a number, or to a table's entries, which do not go below 0. Gives what was added to those. */
  add(fact: Fact, value: unknown, times = 1): Record<string, number> {
    if (!fact.keyed)
      this.scalars[fact.index] = (this.scalars[fact.index] || 0) + times * numberOf(fact, value);
    const entries = fact.keyed ? entriesOf(fact, value).entries : [];
    const added = entries.map(([key, amount]) => {
      const before = this.tables[fact.index]!.get(key)?.value ?? 0;
      const after = Math.max(0, before + times * (amount?.value ?? 0));
      this.put(fact, key, { value: after });
      return [key, after - before] as const;
    });
    return Object.fromEntries(added);
  }

  put(fact: Fact, key: string, amount: Amount | null): void {
    const table = this.tables[fact.index]!;
    const rise = (amount?.value ?? 0) - (table.get(key)?.value ?? 0);
    if (amount) table.set(key, amount);
    else table.delete(key);
    this.totals[fact.index] = undefined;
    this.version++;
    if (rise <= 0 || !this.begun || fact.type !== "table" || fact === this.facts.published) return;
    const rises = this.rises[fact.index]!;
    for (const under of [key, undefined]) {
      const last = rises.get(under);
      rises.set(under, { at: this.now, by: rise + (last?.at === this.now ? last.by : 0) });
    }
    this.risen = true;
  }

  read({ fact, key, part }: Input): number {
    if (!fact.keyed) return this.scalars[fact.index]!;
    if (part === "risen" || part === "roseAt") {
      const rise = this.rises[fact.index]!.get(key);
      return part === "roseAt" ? (rise?.at ?? -Infinity) : rise?.at === this.now ? rise.by : 0;
    }
    const table = this.tables[fact.index]!;
    const amount = table.get(key!) ?? (fact.type === "table" ? undefined : table.get(ANY_NAME));
    if (part === "present") return amount ? 1 : 0;
    if (part === "count") return amount ? this.countOf(fact, key!, amount) : 0;
    if (part !== "value") return amount?.[part] ?? amount?.value ?? 0;
    if (amount || fact.declared.type !== "table") return amount?.value ?? 0;
    if (key === undefined && table.size > 0) return this.totalOf(fact);
    const parts = fact.declared.sumOf ?? [];
    return parts.reduce((sum, name) => sum + this.read({ fact: this.facts.get(name), key, part }), 0);
  }

  /** Call after each step. */
  advance(): void {
    this.now++;
    this.begun = true;
    if (this.risen) this.version++;
    this.risen = false;
  }

  /** Back to step 0, with every fact as it is. */
  rewind(): void {
    for (const { type, index } of this.facts.all) if (type === "event") this.scalars[index]! *= 0;
    for (const rises of this.rises) rises.clear();
    this.now = 0;
    this.begun = false;
    this.version++;
  }

  /** What scripts have published is theirs to keep. */
  save(): Record<string, SavedFact> {
    const savedOf = ({ keyed, type, index, options }: Fact): SavedFact => {
      const scalar = this.scalars[index]!;
      if (type === "choice") return options[scalar - 1] ?? null;
      if (!keyed)
        return Number.isFinite(scalar)
          ? scalar
          : Number.isNaN(scalar)
            ? null
            : Math.sign(scalar) * Number.MAX_VALUE;
      return {
        entries: [...this.tables[index]!],
        rises: [...this.rises[index]!].map(([key, rise]) => [key ?? null, rise]),
      };
    };
    return Object.fromEntries(
      this.facts.all.filter(({ name }) => name).map((fact) => [fact.name, savedOf(fact)]),
    );
  }

  restore(saved: Record<string, SavedFact>, now: number): void {
    for (const { name, index, keyed, type, options } of this.facts.all) {
      const value = name && Object.hasOwn(saved, name) ? saved[name] : undefined;
      if (value === undefined) continue;
      if (type === "choice") this.scalars[index] = options.indexOf(value as string) + 1;
      else if (!keyed) this.scalars[index] = typeof value === "number" ? value : NaN;
      else if (value && typeof value === "object") {
        this.tables[index] = new Map(value.entries);
        this.rises[index] = new Map(value.rises.map(([key, rise]) => [key ?? undefined, rise]));
      }
    }
    this.totals.length = 0;
    this.now = now;
    this.begun = now > 0;
    this.risen = true;
    this.version++;
  }

  private setEntries(fact: Fact, value: unknown): void {
    const { entries, replaces } = entriesOf(fact, value);
    const table = this.tables[fact.index]!;
    // A table's names stay, at 0, so that "none are left" differs from "never said".
    if (replaces)
      for (const key of table.keys()) this.put(fact, key, fact.type === "table" ? { value: 0 } : null);
    for (const [key, amount] of entries) {
      const isTotal = key === ANY_NAME && fact.type === "table" && amount;
      const named = isTotal ? this.totalOf(fact) - (table.get(key)?.value ?? 0) : 0;
      this.put(fact, key, isTotal ? { value: Math.max(0, amount.value - named) } : amount);
    }
  }

  private totalOf({ index }: Fact): number {
    return (this.totals[index] ??= [...this.tables[index]!.values()].reduce(
      (sum, { value }) => sum + value,
      0,
    ));
  }

  private countOf({ declared }: Fact, key: string, amount: Amount): number {
    const counter =
      declared.type === "samples" && declared.countedBy ? this.facts.get(declared.countedBy) : undefined;
    const counted = counter && this.tables[counter.index]!.get(key)?.value;
    return counted === 0 ? 0 : (amount.count ?? counted ?? 1);
  }
}
