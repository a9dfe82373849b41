import { distanceBetween, netOf, type Position, positionSchema } from "../../../kernel/net/index.js";
import { deleteInventory } from "../changes/add-remove.js";
import { DEFAULT_REACH } from "../changes/dropping.js";
import type { Ledger } from "../ledger/ledger.js";
import { PILE } from "../model/names.js";
import { warnOfLoss } from "../persistence/recovery.js";
import type { Residence } from "../persistence/residence.js";
import type { Viewers } from "./viewers.js";

const LOOK_EVERY_MS = 250;
const PILES_SHOWN = 3;

/** The piles of dropped items. Each is a saved inventory of the game's, which is open for the players who are near. */
export class Ground {
  private loaded = false;
  private dueAtMs = 0;

  constructor(
    private readonly ledger: Ledger,
    private readonly residence: Residence,
    private readonly viewers: Viewers,
  ) {
    ledger.kernel.extend({ restored: () => void (this.loaded = false) });
    ledger.watchers.push((id) => {
      if (!id.startsWith(PILE)) return;
      const data = ledger.containers.get(id)?.settings.data as { position?: unknown } | undefined;
      const position: Position | undefined = positionSchema.safeParse(data?.position).data;
      if (position) ledger.piles.set(id, position);
      else ledger.piles.delete(id);
      if (position) residence.kept.add(id);
    });
  }

  tick(): void {
    const { ledger } = this;
    const { host, containers, piles, game } = ledger;
    if (!this.loaded)
      void ledger.kernel.track(this.load()).catch((why: unknown) => warnOfLoss(ledger, "The ground", why));
    if (host.timeMs < this.dueAtMs) return;
    for (const id of [...piles.keys()])
      if (containers.get(id)?.stacks.length === 0)
        ledger.run(game, "delete", (draft) => deleteInventory(draft, id));
    this.dueAtMs = host.timeMs + LOOK_EVERY_MS;
    if (piles.size > 0) for (const { id, position } of netOf(host).players()) this.showNearest(id, position);
  }

  private async load(): Promise<void> {
    const { ledger, residence } = this;
    const { server } = ledger.kernel.journal;
    this.loaded = true;
    const ids = await residence.vault.ids(server === undefined ? PILE : `${PILE}${server}.`);
    await Promise.all(ids.map((id) => residence.open(ledger.game, id, undefined, false)));
  }

  private showNearest(player: string, position: Position | undefined): void {
    const { piles, game, options } = this.ledger;
    const { reach = DEFAULT_REACH } = options.ground!;
    const away = (id: string): number => distanceBetween(piles.get(id), position);
    const near = [...piles.keys()]
      .filter((id) => away(id) <= reach)
      .sort((a, b) => away(a) - away(b))
      .slice(0, PILES_SHOWN);
    const open = [...(this.viewers.byPlayer.get(player)?.keys() ?? [])].filter((id) => piles.has(id));
    for (const id of open) if (!near.includes(id)) this.viewers.close(game, player, id);
    for (const id of near) if (!open.includes(id)) this.viewers.open(game, player, id);
  }
}
