import { quote } from "../../../kernel/text/index.js";
import type { Ledger } from "../ledger/ledger.js";
import type { Result } from "../refusals.js";
import { storeRefusal, type Vault } from "./vault.js";

/**
 * Gives items back to their sender when the inventory that they were sent to is renamed or deleted first.
 *
 * Whoever posts a parcel, and whoever takes an id away, looks once that is written, so the later of the two sees
 * both. A look at every parcel, as a server starts, makes up for one that died in between.
 */
export class Returns {
  private suspects = new Set<string>();
  private suspectsAll = false;
  private looking = false;

  constructor(
    private readonly ledger: Ledger,
    private readonly residence: { vault: Vault; inTurn(id: string, work: () => Promise<Result>): unknown },
  ) {}

  /** Without an id, any inventory may be gone. */
  suspect(id?: string): void {
    if (id === undefined) this.suspectsAll = true;
    else this.suspects.add(id);
    if (this.looking) return;
    this.looking = true;
    void this.ledger.kernel.track(Promise.resolve().then(() => this.look()));
  }

  private async look(): Promise<void> {
    const { vault } = this.residence;
    try {
      while (this.suspectsAll || this.suspects.size > 0) {
        const ids = this.suspectsAll ? undefined : [...this.suspects];
        this.suspects = new Set();
        this.suspectsAll = false;
        for (const id of await vault.addressees(ids)) {
          if (!(await vault.exists(id))) await this.residence.inTurn(id, () => this.giveBack(id));
        }
      }
    } catch (thrown) {
      // The store reports its own failures, and the parcels are found by the next look.
      this.suspectsAll = true;
      storeRefusal(thrown);
    } finally {
      this.looking = false;
    }
  }

  private async giveBack(id: string): Promise<Result> {
    const { senders, stranded } = await this.residence.vault.returnParcels(id);
    for (const sender of senders) this.suspect(sender);
    if (stranded) {
      const message = `Items sent to ${quote(id)} wait for it to be made again: it is gone, and so is their sender.`;
      this.ledger.kernel.warn({ code: "parcel-waiting", message });
    }
    return { ok: true };
  }
}
