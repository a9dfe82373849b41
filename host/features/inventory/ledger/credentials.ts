import * as z from "zod";
import type { Dispose } from "../../../../sandbox/capability.js";
import type { Kernel } from "../../../kernel/mods/index.js";
import type { Credentials, InventoryOptions } from "./options.js";
import type { Scope } from "./scope.js";

const MOST = 32;
const PLAYERS_PER_MOD = 2_000;
const title = z.string().max(64);

export const credentialsSchema = z
  .strictObject({
    jobs: z
      .record(title, z.number())
      .refine((jobs) => Object.keys(jobs).length <= MOST, `at most ${MOST} are allowed`)
      .optional()
      .describe("The grade held in each job or gang."),
    licences: z.array(title).max(MOST).optional(),
  })
  .meta({ title: "ShopCredentials" });

/** Players' jobs and licences: those of the game's option, and those that the game and running mods have set. */
export class Register {
  private readonly byPlayer = new Map<string, Map<Scope, { held: Credentials; end: Dispose }>>();

  constructor(
    private readonly kernel: Kernel,
    private readonly options: InventoryOptions,
  ) {}

  /** Replaces what the caller has set for this player. */
  set(scope: Scope, player: string, held: Credentials | null): void {
    this.byPlayer.get(player)?.get(scope)?.end();
    if (!held) return;
    const { mod } = scope;
    const giveBack = mod && this.kernel.reserve(mod, "players with credentials", PLAYERS_PER_MOD);
    const given = this.byPlayer.get(player) ?? new Map();
    const forget = (): void => {
      giveBack?.();
      if (given.delete(scope) && given.size === 0) this.byPlayer.delete(player);
    };
    this.byPlayer.set(player, given.set(scope, { held, end: mod ? mod.own(forget) : forget }));
  }

  /** All together, with the highest grade in each job. A mod's count only in a shop that it may change. */
  of(player: string, shop: string): Required<Credentials> {
    const set = [...(this.byPlayer.get(player) ?? [])].filter(([scope]) => scope.may("write", shop));
    const all = [this.options.credentials?.(player) ?? {}, ...set.map(([, { held }]) => held)];
    const grades = all.flatMap(({ jobs }) => Object.entries(jobs ?? {})).sort(([, a], [, b]) => a - b);
    return {
      jobs: Object.fromEntries(grades),
      licences: [...new Set(all.flatMap(({ licences }) => licences ?? []))],
    };
  }
}
