import { type ErrorCode, ModyardError } from "../../errors.js";
import type { Grant } from "../../kernel/mods/host.js";
import {
  type Fault,
  formatFault,
  type BaseHost,
  kernelOf,
  type ModPackage,
  type ModSource,
} from "../../kernel/mods/index.js";
import { type Refusal, refuse, type Reply } from "../../kernel/net/index.js";
import { quote } from "../../kernel/text/index.js";
import { grantedBy, type Library } from "./library.js";
import type { Listing } from "./listing.js";
import type { Runner } from "./runner.js";

const OK = { ok: true } as const;

function refusalOf(fault: Fault): Refusal & { fault: Fault } {
  return { ok: false, reason: fault.code, message: formatFault(fault), fault };
}

const sizeOf = ({ files }: ModPackage): number =>
  [...files.values()].reduce((sum, { length }) => sum + length, 0);

/** What can be done to a library. Each change is saved in one step; the runner then makes the host follow. */
export class Changes {
  constructor(
    private readonly host: BaseHost,
    private readonly library: Library,
    private readonly runner: Runner,
    private readonly listing: Listing,
  ) {}

  /** Reads a mod, if it could be installed. */
  async read(source: ModSource): Promise<Reply<{ mod: ModPackage }>> {
    const mod = await kernelOf(this.host).inspect(source);
    if (mod.errors[0]) return refusalOf(mod.errors[0]);
    if (this.isFixed(mod.id)) return this.unknown(mod.id);
    const { installedMods, installedBytes } = this.host.limits;
    const after = [...new Map(this.library.installed).set(mod.id, mod).values()];
    if (after.length > installedMods)
      return refuse(
        "over-quota",
        `At most ${installedMods} mods can be installed (installedMods). Remove one.`,
      );
    if (after.reduce((sum, other) => sum + sizeOf(other), 0) > installedBytes)
      return refuse(
        "over-quota",
        `Installed mods may come to ${installedBytes} bytes (installedBytes). Remove one.`,
      );
    return { ok: true, mod };
  }

  async install(source: ModSource, grant: Grant | undefined): Promise<Reply<{ id: string }>> {
    const { library } = this;
    const read = await this.read(source);
    if (!read.ok) return read;
    const { mod } = read;
    const undecided = library.undecided(mod).map(quote).join(", ");
    if (undecided && !grant)
      return refuse("needs-grant", `"${mod.id}" asks for ${undecided}. Grant or decline that.`);
    const decisions = library.decide(mod, grant ? grantedBy(grant, mod.manifest!) : library.granted(mod));
    let takeBack: () => void;
    try {
      // Stored before it runs, so that a mod for which there is no room migrates nothing.
      takeBack = await library.ledger.keep(mod, source, () => {
        if (!library.get(mod.id)) library.ledger.order = [...new Set([...this.ids(), mod.id])];
        library.ledger.choose(mod.id, decisions);
      });
    } catch (error) {
      if (!(error instanceof ModyardError) || error.code === "closed") throw error;
      const why = error.code === "store-full" ? "The store is out of space." : error.message;
      return refuse(error.code as ErrorCode, `"${mod.id}" was not installed. ${why}`);
    }
    const fault = await this.runner.update(mod, decisions.granted);
    if (fault) {
      takeBack();
      return refusalOf(fault);
    }
    library.installed.set(mod.id, mod);
    return { ok: true, id: mod.id };
  }

  remove(id: string): Reply {
    const { installed, bundled, ledger } = this.library;
    if (!installed.delete(id)) {
      return bundled.has(id)
        ? refuse("not-managed", `${quote(id)} came with the game. Disable it instead.`)
        : this.unknown(id);
    }
    ledger.discard(id);
    if (bundled.has(id)) ledger.choose(id, { granted: [] });
    else ledger.forget(id);
    return OK;
  }

  enable(id: string, enabled: boolean): Reply {
    if (!this.library.get(id)) return this.unknown(id);
    this.library.ledger.choose(id, { enabled });
    return OK;
  }

  grant(id: string, permissions: readonly string[]): Reply {
    const mod = this.library.get(id);
    if (!mod) return this.unknown(id);
    this.library.ledger.choose(id, this.library.decide(mod, permissions));
    return OK;
  }

  /** Fixed mods are passed over, so that the ids of a whole list can be given. */
  order(ids: readonly string[]): Reply {
    const stranger = ids.find((id) => !this.library.get(id) && !this.isFixed(id));
    if (stranger !== undefined) return this.unknown(stranger);
    this.library.ledger.order = [...new Set([...ids.filter((id) => this.library.get(id)), ...this.ids()])];
    return OK;
  }

  async restart(id: string): Promise<Reply> {
    if (!this.library.get(id)) return this.unknown(id);
    if (!this.runner.has(id)) {
      await this.runner.apply();
      const obstacle = this.runner.obstacles.get(id);
      if (obstacle) return refusalOf(obstacle);
      return this.runner.has(id) ? OK : refuse("not-running", `${quote(id)} is disabled, or awaits a grant.`);
    }
    const outcome = await this.host.reload(id);
    return outcome.ok ? OK : refusalOf(outcome.fault);
  }

  /** With those of mods that the game lacks today, which keep their places should they come back. */
  private ids(): string[] {
    return [...this.library.ledger.order, ...this.library.all().map(({ id }) => id)];
  }

  private isFixed(id: string): boolean {
    return this.listing.fixed().some((mod) => mod.id === id);
  }

  private unknown(id: string): Refusal {
    return this.isFixed(id)
      ? refuse("not-managed", `The game loads ${quote(id)} itself.`)
      : refuse("unknown-mod", `No mod has the id ${quote(id)}.`);
  }
}
