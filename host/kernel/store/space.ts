import type { Text } from "./changes.js";
import { decodeValue, encodeValue, escapeKey, storedKey, unescapeKey } from "./format.js";
import type { PlainSpace } from "./journal.js";
import { keysThrough, readThrough } from "./reading.js";
import type { Writer } from "./writer.js";

/** The text of each record whose key starts with `prefix`. Call it in turn. */
export async function readTexts(writer: Writer, space: string, prefix: string): Promise<Map<string, string>> {
  const keys = await keysThrough(writer, space, escapeKey(prefix));
  const texts = await readThrough(writer, space, keys);
  const found = new Map<string, string>();
  keys.forEach((key, index) => texts[index] !== undefined && found.set(unescapeKey(key), texts[index]));
  return found;
}

export class StoredSpace<Data> implements PlainSpace<Data> {
  constructor(
    protected readonly writer: Writer,
    protected readonly name: string,
  ) {}

  async read(key: string): Promise<Data | undefined> {
    const keys = [storedKey(key)];
    const [text] = await this.writer.turns.request(() => readThrough(this.writer, this.name, keys));
    return text === undefined ? undefined : decodeValue<Data>(text, this.name, key);
  }

  async readAll(prefix = ""): Promise<Map<string, Data>> {
    const texts = await this.writer.turns.request(() => readTexts(this.writer, this.name, prefix));
    return new Map([...texts].map(([key, text]) => [key, decodeValue<Data>(text, this.name, key)]));
  }

  async keys(prefix = ""): Promise<string[]> {
    const keys = await this.writer.turns.request(() =>
      keysThrough(this.writer, this.name, escapeKey(prefix)),
    );
    return keys.map(unescapeKey);
  }

  put(key: string, value: Data): void {
    this.change(key, encodeValue(value));
  }

  putLazy(key: string, snapshot: () => Data): void {
    this.change(key, () => encodeValue(snapshot()));
  }

  delete(key: string): void {
    this.change(key, undefined);
  }

  flush(): Promise<void> {
    return this.writer.drainSpace(this.name);
  }

  withdraw(key: string): Promise<boolean> {
    return this.writer.turns.request(async () => this.writer.withdraw(this.name, storedKey(key)));
  }

  protected change(key: string, text: Text): void {
    this.writer.changes().set(this.name, storedKey(key), text);
  }
}
