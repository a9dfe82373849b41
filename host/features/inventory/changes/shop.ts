import { add, checkMetadata, missing, remove } from "./add-remove.js";
import type { Draft } from "../ledger/draft.js";
import { contains, dataOf } from "../model/metadata.js";
import { isStackId } from "../model/names.js";
import { refuse } from "../refusals.js";
import { checkCount, first, select, SOUND, total } from "../ledger/select.js";
import { MAX_COUNT, type Offer } from "../model/settings.js";
import type { Container, Stack } from "../model/stack.js";
import { outermost } from "../model/tree.js";
import type { Credentials } from "../ledger/options.js";
import { plainestFirst } from "../ledger/plainest.js";

/** Offers of the same goods, such as one to buy and one to sell, share a stock. Other goods have their own. */
function goodsOf({ item, metadata, quality = 100 }: Offer): string {
  const plain = quality === 100 && Object.keys(metadata ?? {}).length === 0;
  return plain ? item : `${item}\n${quality}\n${JSON.stringify(metadata ?? {})}`;
}

export function stockOf(shop: Container, offer: Offer): number | undefined {
  if (offer.stock === undefined) return undefined;
  return shop.stock?.get(goodsOf(offer)) ?? offer.stock;
}

/** What is left of the limited offers, by item. */
export function stockByItem(shop: Container): Map<string, number> {
  const limited = shop.settings.shop!.offers.filter(({ stock }) => stock !== undefined);
  const totals = new Map<string, number>();
  for (const offer of new Map(limited.map((offer) => [goodsOf(offer), offer])).values()) {
    totals.set(offer.item, (totals.get(offer.item) ?? 0) + stockOf(shop, offer)!);
  }
  return totals;
}

export function buyPrice(offer: Offer, listPrice: number | undefined): number | undefined {
  return (
    offer.buy ?? (offer.sell === undefined && listPrice !== undefined ? Math.ceil(listPrice) : undefined)
  );
}

export function qualifies({ jobs, licences = [] }: Offer, held: Credentials | undefined): boolean {
  const grades = held?.jobs ?? {};
  const employed = ([job, least]: [string, number]): boolean =>
    Object.hasOwn(grades, job) && grades[job]! >= least;
  return (
    (!jobs || Object.entries(jobs).some(employed)) && licences.every((name) => held?.licences?.includes(name))
  );
}

/** Offers hold full names, which must not be taken for the caller's own. */
const exactly = (name: string): string => (/^[@#]/.test(name) ? name : `@/${name}`);

/** The id of the inventory from which a player pays in this shop, if that is not the one that takes the goods. */
export function accountOf({ settings }: Container, player: string): string | undefined {
  return settings.shop?.account?.replaceAll("{player}", () => player);
}

class Deal {
  readonly count: number;
  readonly customer: string;
  readonly currency: string;
  private readonly shop: Container;
  private readonly player: string | undefined;

  constructor(
    private readonly draft: Draft,
    shop: string,
    inventory: string,
    count: number | undefined,
  ) {
    this.shop = draft.get(draft.open(shop))!;
    this.customer = draft.open(inventory);
    this.player =
      draft.scope.player ?? outermost(draft, draft.get(this.customer)!).settings.owner ?? undefined;
    this.count = checkCount(count);
    this.currency = exactly((this.shop.settings.shop ?? refuse("not-traded")).currency);
  }

  get offers(): readonly Offer[] {
    return this.shop.settings.shop!.offers;
  }

  /** The full id of the inventory that holds the customer's money. */
  purse(): string {
    const { draft, shop, player } = this;
    if (shop.settings.shop!.account === undefined) return this.customer;
    const account = player === undefined ? undefined : draft.find(exactly(accountOf(shop, player)!), "write");
    return account?.id ?? refuse("no-account");
  }

  /** The first of the suitable offers that the customer qualifies for. */
  offer(suits: (offer: Offer, index: number) => boolean): Offer {
    const { draft, customer, player } = this;
    const offers = this.offers.filter(suits);
    if (offers.length === 0) refuse("not-traded");
    const held = player === undefined ? undefined : draft.ledger.register.of(player, this.shop.id);
    const holdsItems = ({ items = {} }: Offer): boolean => {
      const needs = Object.fromEntries(Object.entries(items).map(([item, count]) => [exactly(item), count]));
      return Object.keys(missing(draft, customer, needs)).length === 0;
    };
    return offers.find((offer) => qualifies(offer, held) && holdsItems(offer)) ?? refuse("not-qualified");
  }

  restock(offer: Offer, more: number): void {
    const stock = stockOf(this.shop, offer);
    if (stock === undefined) return;
    if (stock + more < 0) refuse("out-of-stock");
    const shop = this.draft.edit(this.shop.id);
    shop.stock = new Map(shop.stock).set(goodsOf(offer), Math.min(stock + more, MAX_COUNT));
  }
}

/** `item` is a name, or an offer's index. */
export function buy(
  draft: Draft,
  shop: string,
  inventory: string,
  item: string | number,
  count?: number,
): { price: number; ids: string[] } {
  const deal = new Deal(draft, shop, inventory, count);
  const priceOf = (offer: Offer): number | undefined =>
    buyPrice(offer, draft.ledger.catalog.items.get(offer.item)?.price);
  const name = typeof item === "string" ? draft.scope.item(item) : undefined;
  const offer = deal.offer(
    (offer, index) => (offer.item === name || index === item) && priceOf(offer) !== undefined,
  );
  const price = priceOf(offer)! * deal.count;
  deal.restock(offer, -deal.count);
  const purse = deal.purse();
  if (total(select(draft, draft.get(purse)!, deal.currency)) < price) refuse("cannot-afford");
  if (price > 0) remove(draft, exactly(purse), deal.currency, price);
  const { metadata, quality } = offer;
  return { price, ...add(draft, inventory, exactly(offer.item), deal.count, { metadata, quality }) };
}

export function sell(
  draft: Draft,
  shop: string,
  inventory: string,
  item: string,
  count?: number,
): { price: number } {
  const deal = new Deal(draft, shop, inventory, count);
  const stack = isStackId(item) ? first(draft, deal.customer, item).stack : undefined;
  const name = stack?.name ?? draft.scope.item(item);
  if (dataOf(draft.ledger.catalog.items.get(name)).sellable === false) refuse("not-traded");
  const sound = plainestFirst(draft, select(draft, draft.get(deal.customer)!, item, SOUND));
  const buying = deal.offers.filter((offer) => offer.item === name && offer.sell !== undefined);
  const wants = new Map(buying.map((offer) => [offer, checkMetadata(draft, offer.metadata).fields]));
  const takes = (offer: Offer, { metadata }: Stack): boolean => {
    draft.spend(20 + (metadata.text.length >> 1));
    return contains(metadata.fields, wants.get(offer));
  };
  // The plainest stack that the shop buys decides the offer, whichever offer is listed first.
  const sold = stack ?? sound.find((one) => buying.some((offer) => takes(offer, one.stack)))?.stack;
  const offer = deal.offer((offer) => wants.has(offer) && (!sold || takes(offer, sold)));
  const filter = { ...SOUND, metadata: offer.metadata };
  if (stack && sound.length === 0) refuse("broken");
  const price = offer.sell! * deal.count;
  remove(draft, inventory, item, deal.count, filter, false);
  deal.restock(offer, deal.count);
  if (price > 0) add(draft, exactly(deal.purse()), deal.currency, price);
  return { price };
}
