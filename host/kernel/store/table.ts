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

  keys(prefix = ""): string[] {
    return [...this.texts.keys()].filter((key) => key.startsWith(prefix)).sort();
  }

  set(key: string, value: Data): void {
    this.setText(key, encodeValue(value));
  }

  delete(key: string): boolean {
    const had = this.has(key);
    this.setText(key, undefined);
    return had;
  }

  getText(key: string): string | undefined {
    return this.texts.get(key);
  }

  setText(key: string, text: string | undefined): void {
    const old = this.texts.get(key);
    if (text === old) return;
    const changes = this.writer.changes();
    const stored = storedKey(key);
    let undo = changes.undo.get(this.name);
    if (!undo) {
      const before = new Map<string, string | undefined>();
      undo = { before, run: () => before.forEach((text, key) => this.remember(key, text)) };
      changes.undo.set(this.name, undo);
    }
    if (!undo.before.has(key)) undo.before.set(key, old);
    if (undo.before.get(key) === text) {
      // Back as it was: forgetting it keeps a batch from growing with every key that comes and goes.
      undo.before.delete(key);
      changes.forget(this.name, stored);
    } else changes.set(this.name, stored, text);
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
