import type { Value } from "../../../sandbox/schemas.js";
import { fail } from "../../errors.js";
import type { Limits } from "../../limits.js";
import { encodeValue, type Table } from "../../kernel/store/index.js";

/** The text that each key had before it was first changed. */
type Originals = Map<string, string | undefined>;

/** One mod's stored data, within its quota. */
export class ModData {
  private originals: Originals | undefined;
  private provisional = true;
  /** What undoes each migration that is not confirmed, the latest first. */
  private undos: (() => void)[] = [];

  constructor(
    private readonly id: string,
    readonly table: Table,
    private readonly versions: Table<number>,
    private readonly limits: Limits,
  ) {}

  /** The number of the last migration that ran, or 0. */
  get version(): number {
    return this.versions.get(this.id) ?? 0;
  }

  get migrating(): boolean {
    return this.originals !== undefined;
  }

  /** Gives the size of the value. Data that is over a quota which was since lowered can still be made smaller. */
  set(key: string, value: Value): number {
    const { storageCharsPerMod, storageKeysPerMod } = this.limits;
    const text = encodeValue(value);
    const old = this.table.getText(key);
    if (old === undefined && this.table.size >= storageKeysPerMod) {
      fail(
        "over-quota",
        `"${this.id}" may store ${storageKeysPerMod} keys (storageKeysPerMod). Delete some.`,
      );
    }
    const growth = old === undefined ? key.length + text.length : text.length - old.length;
    if (growth > 0 && this.table.chars + growth > storageCharsPerMod) {
      fail(
        "over-quota",
        `"${this.id}" may store ${storageCharsPerMod} characters (storageCharsPerMod), and this would make ${this.table.chars + growth}. Delete something.`,
      );
    }
    this.change(key, text);
    return text.length;
  }

  delete(key: string): boolean {
    const had = this.table.has(key);
    if (had) this.change(key, undefined);
    return had;
  }

  /** Moves to `version` if `step` returns; if it throws, puts back all that it changed. */
  migrate(version: number, step: () => void): void {
    const originals: Originals = (this.originals = new Map());
    const oldVersion = this.versions.getText(this.id);
    const undo = (): void => {
      for (const [key, text] of originals) this.table.setText(key, text);
      this.versions.setText(this.id, oldVersion);
    };
    try {
      step();
      this.versions.set(this.id, version);
      if (this.provisional) this.undos.unshift(undo);
    } catch (error) {
      undo();
      throw error;
    } finally {
      this.originals = undefined;
    }
  }

  /** Makes the migrations final, now that the mod has started. */
  confirm(): void {
    this.provisional = false;
    this.undos = [];
  }

  /** Undoes the migrations that were not confirmed. */
  revert(): void {
    for (const undo of this.undos.splice(0)) undo();
  }

  private change(key: string, text: string | undefined): void {
    if (this.originals?.has(key) === false) this.originals.set(key, this.table.getText(key));
    this.table.setText(key, text);
  }
}
