import { decodeValue, encodeValue, storedKey } from "./format.js";
import type { Table } from "./journal.js";
import type { Writer } from "./writer.js";

export class StoredTable<Data> implements Table<Data> {
  chars = 0;
  private readonly texts = new Map<string, string>();

  constructor(
    private readonly writer: Writer,
    private readonly name: string,
    texts: ReadonlyMap<string, string>,
  ) {
    for (const [key, text] of texts) this.remember(key, text);
  }

  get size(): number {
    return this.texts.size;
  }

  has(key: string): boolean {
    return this.texts.has(key);
  }

  get(key: string): Data | undefined {
    const text = this.texts.get(key);
    return text === undefined ? undefined : decodeValue<Data>(text, this.name, key);
  }

  keys(): string[] {
    return [...this.texts.keys()].sort();
  }

  set(key: string, value: Data): void {
    this.change(key, encodeValue(value));
  }

  delete(key: string): boolean {
    const had = this.has(key);
    this.change(key, undefined);
    return had;
  }

  private change(key: string, text: string | undefined): void {
    const old = this.texts.get(key);
    if (text === old) return;
    const changes = this.writer.changes();
    changes.set(this.name, storedKey(key), text);
    let undo = changes.undo.get(this);
    if (!undo) {
      const before = new Map<string, string | undefined>();
      undo = { before, run: () => before.forEach((text, key) => this.remember(key, text)) };
      changes.undo.set(this, undo);
    }
    if (!undo.before.has(key)) undo.before.set(key, old);
    this.remember(key, text);
  }

  private remember(key: string, text: string | undefined): void {
    const old = this.texts.get(key);
    if (old !== undefined) this.chars -= key.length + old.length;
    if (text === undefined) return void this.texts.delete(key);
    this.chars += key.length + text.length;
    this.texts.set(key, text);
  }
}
