import { escaped, SETS, unescaped } from "./escapes.js";

type Pair = [name: string, value: string];

const decoded = (text: string): string => unescaped(text.replaceAll("+", " "));
const encoded = (text: string): string => escaped(text, SETS.form).replaceAll("%20", "+");

function pairsOf(query: string): Pair[] {
  const fields = query.replace(/^\?/, "").split("&").filter(Boolean);
  return fields.map((field) => {
    const at = field.search(/=|$/);
    return [decoded(field.slice(0, at)), decoded(field.slice(at + 1))];
  });
}

/** Makes parameters follow a URL's query, and tell it of each change. Only URL has this. */
export let tie: (params: URLSearchParams, query: string, changed: (query: string) => void) => void;

export class URLSearchParams {
  #pairs: Pair[];
  #changed: ((query: string) => void) | undefined;

  static {
    tie = (params, query, changed) => {
      params.#pairs = pairsOf(query);
      params.#changed = changed;
    };
  }

  constructor(from: unknown = "") {
    if (typeof from !== "object" || from === null) this.#pairs = pairsOf(String(from));
    else {
      const given =
        Symbol.iterator in from ? [...(from as Iterable<Iterable<unknown>>)] : Object.entries(from);
      this.#pairs = given.map((pair) => [...pair].map(String) as Pair);
      if (this.#pairs.some((pair) => pair.length !== 2))
        throw new TypeError("Each query pair must be a name and a value.");
    }
  }

  get size(): number {
    return this.#pairs.length;
  }

  get [Symbol.toStringTag](): string {
    return "URLSearchParams";
  }

  append(name: unknown, value: unknown): void {
    this.#pairs.push([String(name), String(value)]);
    this.#become(this.#pairs);
  }

  delete(name: unknown, value?: unknown): void {
    this.#become(this.#pairs.filter((pair) => !matches(pair, name, value)));
  }

  get(name: unknown): string | null {
    return this.#pairs.find((pair) => matches(pair, name))?.[1] ?? null;
  }

  getAll(name: unknown): string[] {
    return this.#pairs.filter((pair) => matches(pair, name)).map((pair) => pair[1]);
  }

  has(name: unknown, value?: unknown): boolean {
    return this.#pairs.some((pair) => matches(pair, name, value));
  }

  set(name: unknown, value: unknown): void {
    const first = this.#pairs.find((pair) => matches(pair, name));
    if (!first) return this.append(name, value);
    first[1] = String(value);
    this.#become(this.#pairs.filter((pair) => pair === first || !matches(pair, name)));
  }

  sort(): void {
    this.#become(this.#pairs.sort(([a], [b]) => Number(a > b) - Number(a < b)));
  }

  forEach(visit: (value: string, name: string, params: this) => void, self?: unknown): void {
    for (const [name, value] of this) visit.call(self, value, name, this);
  }

  *entries(): Generator<Pair> {
    for (let i = 0; i < this.#pairs.length; i++) yield [...this.#pairs[i]!];
  }

  *keys(): Generator<string> {
    for (const [name] of this) yield name;
  }

  *values(): Generator<string> {
    for (const [, value] of this) yield value;
  }

  [Symbol.iterator](): Generator<Pair> {
    return this.entries();
  }

  toString(): string {
    return this.#pairs.map((pair) => pair.map(encoded).join("=")).join("&");
  }

  #become(pairs: Pair[]): void {
    this.#pairs = pairs;
    this.#changed?.(this.toString());
  }
}

function matches(pair: Pair, name: unknown, value?: unknown): boolean {
  return pair[0] === String(name) && (value === undefined || pair[1] === String(value));
}
