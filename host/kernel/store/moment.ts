import { nextTurn } from "../../../sandbox/next-turn.js";
import { fail } from "../../errors.js";
import { textOf } from "./changes.js";
import { PARCELS, unescapeKey } from "./format.js";
import type { Moment, Replacement } from "./journal.js";
import type { Records, StoredRecord } from "./store.js";
import type { StoredTable } from "./table.js";
import { pacer } from "./timing.js";
import type { Writer } from "./writer.js";

const PAGE_RECORDS = 500;

/** What a journal has open. */
export interface Holdings {
  readonly spaces: ReadonlySet<string>;
  readonly tables: ReadonlyMap<string, StoredTable<unknown>>;
  forgetLeases(): void;
}

/** The store is held as it is, and what was unwritten is copied; the two together stay one state for as long as needed. */
export class HeldMoment implements Moment {
  readonly end: () => void;
  private readonly unwritten = new Map<string, Map<string, string | undefined>>();

  constructor(
    private readonly writer: Writer,
    private readonly holdings: Holdings,
  ) {
    for (const { spaces } of writer.unwritten()) {
      for (const [space, texts] of spaces) {
        const copy = this.unwritten.get(space) ?? new Map<string, string | undefined>();
        for (const [key, text] of texts) copy.set(key, textOf(text));
        this.unwritten.set(space, copy);
      }
    }
    this.end = writer.holdWrites();
  }

  async *pages(): AsyncGenerator<StoredRecord[]> {
    const { writer } = this;
    const pace = pacer();
    await this.checkAlone();
    for (const space of await this.spaces()) {
      const unwritten = this.unwritten.get(space) ?? new Map<string, string | undefined>();
      const stored = await writer.turns.request(() => writer.connection.keys(space, ""));
      const keys = [...stored.filter((key) => !unwritten.has(key)), ...unwritten.keys()];
      for (let at = 0; at < keys.length; at += PAGE_RECORDS) {
        await pace();
        const page = keys.slice(at, at + PAGE_RECORDS);
        const texts = await writer.turns.request(() => writer.connection.read(space, page));
        yield page.flatMap((key, index): StoredRecord[] => {
          const text = unwritten.has(key) ? unwritten.get(key) : texts[index];
          return text === undefined ? [] : [[space, key, text]];
        });
      }
    }
    await this.checkAlone();
  }

  async replace({ records, keeps, before, after }: Replacement): Promise<void> {
    const { writer, holdings } = this;
    await this.checkAlone(true);
    const differing = await this.differences(records);
    await writer.turns.take(async () => {
      // Whoever has just read the old state gets to take it up first, and so has it taken away with the rest.
      await nextTurn();
      before();
      const changes = writer.changes();
      const touched = [this.unwritten, ...writer.unwritten().map(({ spaces }) => spaces)];
      for (const [space, keys] of [...differing, ...touched.flatMap((spaces) => keysBySpace(spaces))]) {
        const [texts, table] = [records.get(space), holdings.tables.get(space)];
        for (const key of keeps(space) ? [] : keys) {
          if (table) table.setText(unescapeKey(key), texts?.get(key));
          else changes.set(space, key, texts?.get(key));
        }
      }
      holdings.forgetLeases();
      after();
    });
  }

  /** By space, the keys whose records are not as in `records`. Going back a little so costs a small write. */
  private async differences(records: Records): Promise<Map<string, Set<string>>> {
    const differing = new Map<string, Set<string>>();
    for (const [space, texts] of records) differing.set(space, new Set(texts.keys()));
    for await (const page of this.pages()) {
      for (const [space, key, text] of page) {
        if (records.get(space)?.get(key) === text) differing.get(space)!.delete(key);
        else differing.set(space, (differing.get(space) ?? new Set<string>()).add(key));
      }
    }
    return differing;
  }

  private async spaces(): Promise<string[]> {
    const { writer } = this;
    const listed = await writer.turns.request(async () => writer.connection.spaces?.());
    if (!listed) {
      const message =
        "The store has no `spaces`, so saves cover only the features and mods that this host has had.";
      writer.warn("bad-option", message);
    }
    return [...new Set([...(listed ?? [PARCELS, ...this.holdings.spaces]), ...this.unwritten.keys()])].sort();
  }

  private async checkAlone(fence = false): Promise<void> {
    const { cluster } = this.writer.connection;
    if (!cluster) return;
    const others = await this.writer.turns.request(async () => cluster.others?.(fence));
    if (others?.length === 0) return;
    const who = others ? `The server "${others[0]}" shares` : "Other servers may share";
    fail("store-busy", `${who} the store. A save is of a store that one host has to itself.`);
  }
}

function keysBySpace(spaces: ReadonlyMap<string, ReadonlyMap<string, unknown>>): [string, string[]][] {
  return [...spaces].map(([space, texts]) => [space, [...texts.keys()]]);
}
