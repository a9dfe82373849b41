import * as z from "zod";
import type { ChannelOptions, Player, Reply } from "../../../kernel/net/index.js";
import type { Draft } from "../ledger/draft.js";
import type { Ledger } from "../ledger/ledger.js";
import { move, update } from "../changes/moving.js";
import { tidy } from "../changes/packing.js";
import type { InventoryChannel } from "../shape.js";
import { refusal, refuse, type Result } from "../refusals.js";
import type { Scope } from "../ledger/scope.js";
import { limitSearch } from "./search.js";
import { position } from "../model/shapes.js";
import { buy, sell } from "../changes/shop.js";
import { use } from "../changes/using.js";
import { isClosable, type Opening, type Viewers } from "./viewers.js";
import { drop } from "../changes/dropping.js";
import { dataOf } from "../model/metadata.js";
import { withBags } from "../model/tree.js";

type Requests = NonNullable<ChannelOptions<InventoryChannel>["requests"]>;
type Check = (draft: Draft) => void;

const id = z.string().max(400);
const stackRequest = z.object({ inventory: id, item: id.startsWith("#") });

/** Mythic says `closeUi`, and qb-core `shouldClose`. */
function closesScreen({ containers, catalog }: Ledger, inventory: string, item: string): boolean {
  const container = containers.get(inventory);
  const stacks = container ? withBags(containers, container).flatMap(({ stacks }) => stacks) : [];
  const { closeUi, shouldClose } = dataOf(
    catalog.items.get(stacks.find(({ id }) => id === item)?.name ?? ""),
  );
  return (closeUi ?? shouldClose) === true;
}

/** What players may ask. A player reaches only what is open to them, and learns nothing of the rest. */
export function inventoryRequests(ledger: Ledger, viewers: Viewers): Requests {
  const scopeOf = (player: Player): Scope => ledger.game.forPlayer(player.id);
  const replyOf = (result: Result): Reply =>
    result.ok ? { ok: true } : { ok: false, reason: result.reason, message: result.message };

  /** Gives the check to make again in the plan, since hooks can close inventories and move bags. */
  function admit(player: Player, ids: readonly string[], searching = false): Result<{ check: Check }> {
    const openings = (): Set<Opening> | undefined => {
      const found = ids.map((id) => viewers.openingOf(player.id, id));
      const allowed = found.every(
        (opening) => opening && !opening.readOnly && (searching || !opening.search),
      );
      return allowed ? new Set(found as Opening[]) : undefined;
    };
    const asked = openings();
    if (!asked) return refusal("no-access");
    for (const opening of asked) {
      const refused = viewers.askAccess(opening);
      if (refused) return refused;
    }
    const check: Check = (draft) => {
      viewers.asking.add(player.id);
      for (const opening of openings() ?? refuse("no-access")) {
        if (!asked.has(opening)) refuse("changed");
        limitSearch(draft, opening);
      }
    };
    return { ok: true, check };
  }

  function run(
    player: Player,
    action: string,
    ids: readonly string[],
    plan: (draft: Draft) => unknown,
  ): Reply {
    const admitted = admit(player, ids, action === "move");
    if (!admitted.ok) return replyOf(admitted);
    const checked = (draft: Draft): void => {
      admitted.check(draft);
      plan(draft);
    };
    return replyOf(ledger.run(scopeOf(player), action, checked));
  }

  return {
    move: {
      payload: stackRequest.extend({
        to: id.optional(),
        at: position.optional(),
        count: z.number().optional(),
      }),
      handle: (player, { inventory, item, to = inventory, at, count }) =>
        run(player, "move", [inventory, to], (draft) =>
          move(draft, inventory, item, { to, at, count, swap: true }),
        ),
    },
    lock: {
      payload: stackRequest.extend({ locked: z.boolean() }),
      handle: (player, { inventory, item, locked }) =>
        run(player, "update", [inventory], (draft) => update(draft, inventory, item, { locked })),
    },
    use: {
      payload: stackRequest,
      perSecond: 10,
      handle(player, { inventory, item }) {
        const admitted = admit(player, [inventory]);
        if (!admitted.ok) return replyOf(admitted);
        const closes = closesScreen(ledger, inventory, item);
        const openings = (): Opening[] => [...(viewers.byPlayer.get(player.id)?.values() ?? [])];
        const before = closes ? openings() : [];
        const result = use(ledger, scopeOf(player), inventory, item, admitted.check);
        // The item's handler may have opened something, which the player must see.
        if (result.ok && closes && openings().every((one) => before.includes(one)))
          viewers.setScreen(ledger.game, player.id, false);
        return replyOf(result);
      },
    },
    drop: {
      payload: stackRequest.extend({ count: z.number().optional() }),
      perSecond: 5,
      handle: (player, { inventory, item, count }) =>
        run(player, "drop", [inventory], (draft) => drop(draft, inventory, item, count)),
    },
    open: {
      payload: z.object({ inventory: id }),
      perSecond: 5,
      handle(player, { inventory }) {
        viewers.asking.add(player.id);
        ledger.host.fire(ledger.hooks.requested, { player: player.id, inventory });
        return viewers.openingOf(player.id, inventory) ? { ok: true } : replyOf(refusal("no-access"));
      },
    },
    screen: {
      payload: z.object({ shown: z.boolean() }),
      perSecond: 10,
      handle(player, { shown }) {
        viewers.asking.add(player.id);
        viewers.setScreen(ledger.game, player.id, shown);
      },
    },
    tidy: {
      payload: z.object({ inventory: id }),
      perSecond: 1,
      burst: 4,
      async handle(player, { inventory }) {
        const admitted = admit(player, [inventory]);
        if (!admitted.ok) return replyOf(admitted);
        const open = (draft: Draft): string => {
          admitted.check(draft);
          return draft.open(inventory);
        };
        return replyOf(await tidy(ledger, scopeOf(player), open));
      },
    },
    buy: {
      payload: z.object({
        shop: id,
        inventory: id,
        index: z.int(),
        name: id,
        price: z.number(),
        count: z.number(),
      }),
      handle: (player, { shop, inventory, index, name, price, count }) =>
        run(player, "buy", [shop, inventory], (draft) => {
          const offered = draft.get(shop)!.settings.shop?.offers[index]?.item;
          const paid = buy(draft, shop, inventory, index, count).price;
          if (offered !== name || paid !== price * count) refuse("changed", "The offer has changed.");
        }),
    },
    sell: {
      payload: stackRequest.extend({ shop: id, count: z.number() }),
      handle: (player, { shop, inventory, item, count }) =>
        run(player, "sell", [shop, inventory], (draft) => {
          // The payment goes to the whole inventory, not into the bag that the goods were in.
          sell(draft, shop, viewers.openingOf(player.id, inventory)!.id, item, count);
        }),
    },
    close: {
      payload: z.object({ inventory: id }),
      handle(player, { inventory }) {
        const opening = viewers.byPlayer.get(player.id)?.get(inventory);
        if (opening && !isClosable(ledger.containers, opening))
          return replyOf(refusal("no-access", "That stays open."));
        viewers.asking.add(player.id);
        if (opening) viewers.close(ledger.game, player.id, inventory);
        return { ok: true };
      },
    },
  };
}
