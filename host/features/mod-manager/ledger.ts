import { zipSync } from "fflate";
import * as z from "zod";
import { ModyardError } from "../../errors.js";
import type { Kernel, ModPackage, ModSource } from "../../kernel/mods/index.js";
import { asRefusal, type PlainSpace, type Table } from "../../kernel/store/index.js";
import { fromBase64, toBase64 } from "../../kernel/net/base64.js";

const choicesSchema = z.object({
  enabled: z.boolean().optional(),
  granted: z.array(z.string()).default([]),
  declined: z.array(z.string()).default([]),
});
const orderSchema = z.array(z.string());

/** What people have decided about one mod. */
export type Choices = z.output<typeof choicesSchema>;

const ORDER = "order";
/** A mod whose manifest is broken goes by its source's name, which may be of any length. */
const keyOf = (id: string): string => `mod/${id.slice(0, 256)}`;

const isDamage = (error: unknown): boolean => error instanceof ModyardError && error.code === "store-damaged";

/** All that the manager keeps in the store. */
export class Ledger {
  private readonly zips: PlainSpace<unknown>;
  private readonly reported = new Set<string>();
  private table: Table<unknown> | undefined;

  constructor(private readonly kernel: Kernel) {
    this.zips = kernel.journal.space("manager-zips");
  }

  /** Makes the rest usable, and gives the installed mods by id. */
  async open(): Promise<Map<string, ModSource>> {
    this.table = await this.kernel.journal.table("manager");
    const sources = new Map<string, ModSource>();
    for (const name of await this.zips.keys()) {
      const text = await this.zipText(name);
      const zip = typeof text === "string" && fromBase64(text);
      sources.set(
        name,
        zip ? { name, zip } : { name, unreadable: "The mod is damaged in the store. Install it again." },
      );
    }
    return sources;
  }

  /** A record that cannot be read may have said that the mod must not run. */
  choices(id: string): Choices {
    const none = { granted: [], declined: [] };
    return this.read(keyOf(id), choicesSchema, none, { ...none, enabled: false });
  }

  choose(id: string, changes: Partial<Choices>): void {
    const { enabled, ...rest } = { ...this.choices(id), ...changes };
    this.table!.set(keyOf(id), enabled === undefined ? rest : { enabled, ...rest });
  }

  get order(): string[] {
    return this.read(ORDER, orderSchema, [], []);
  }

  set order(ids: readonly string[]) {
    this.table!.set(ORDER, ids);
  }

  /**
   * Stores a mod together with what `decide` changes, and resolves when that is durable, with the function that
   * takes it all back. If the store does not take it, it has been taken back already.
   */
  async keep(mod: ModPackage, source: ModSource, decide: () => void): Promise<() => void> {
    const { zips, table } = this;
    const oldZip = await this.zipText(mod.id);
    const oldTexts = [ORDER, keyOf(mod.id)].map((key) => [key, table!.getText(key)] as const);
    const putBack = (withdrawn = false): void => {
      for (const [key, text] of oldTexts) table!.setText(key, text);
      if (withdrawn) return;
      if (oldZip === undefined) zips.delete(mod.id);
      else zips.put(mod.id, oldZip);
    };
    zips.put(mod.id, toBase64("zip" in source ? source.zip : zipSync(Object.fromEntries(mod.files))));
    decide();
    try {
      await zips.flush();
    } catch (error) {
      // Writing the old zip again could fail for lack of room too.
      putBack(asRefusal(error) !== undefined && (await zips.withdraw(mod.id)));
      throw error;
    }
    return () => putBack();
  }

  discard(id: string): void {
    this.zips.delete(id);
  }

  forget(id: string): void {
    this.table!.delete(keyOf(id));
    this.order = this.order.filter((other) => other !== id);
  }

  private zipText(id: string): Promise<unknown> {
    return this.zips.read(id).catch((error: unknown) => {
      if (!isDamage(error)) throw error;
    });
  }

  private read<Data>(key: string, schema: z.ZodType<Data>, absent: Data, damaged: Data): Data {
    if (!this.table?.has(key)) return absent;
    try {
      return schema.parse(this.table.get(key));
    } catch (cause) {
      const message = `The mod manager's record "${key}" is damaged, and is not used.`;
      if (!this.reported.has(key)) this.kernel.warn({ code: "store-damaged", message, cause });
      this.reported.add(key);
      return damaged;
    }
  }
}
