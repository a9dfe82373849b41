import { ModyardError } from "../../../errors.js";
import type { RunningMod } from "../../../kernel/mods/index.js";
import { imageUrl } from "../../../kernel/net/index.js";
import { newLot } from "../changes/add-remove.js";
import { describeItem } from "../api/describe.js";
import type { Draft } from "../ledger/draft.js";
import type { Ledger } from "../ledger/ledger.js";
import { select, total } from "../ledger/select.js";
import { modOf, unqualified } from "../model/names.js";
import type { InventoryView, ItemLook, OfferView, SentInventory, SentItem } from "../shape.js";
import { refusalFrom } from "../refusals.js";
import { defined, type Offer, slotCount } from "../model/settings.js";
import { accountOf, buyPrice, qualifies, stockOf } from "../changes/shop.js";
import { type Container, fromUnits, type Stack } from "../model/stack.js";
import { isClosable, type Opening } from "./viewers.js";

export type ImageKey = `image:${string}`;

const LOOK_FUEL = 1_000;

/** Mods' image files as `data:` URLs, each made once. */
export class Images {
  private readonly urls = new WeakMap<RunningMod, Map<string, string | undefined>>();

  constructor(private readonly ledger: Ledger) {}

  urlOf(item: string, image: string): string | undefined {
    const { kernel, limits } = this.ledger;
    const owner = modOf(item);
    const mod = owner === undefined ? undefined : kernel.running().find(({ id }) => id === owner);
    if (!mod?.files.has(image) || !/\.(png|jpe?g|gif|webp|svg)$/i.test(image)) return undefined;
    const urls = this.urls.get(mod) ?? new Map<string, string | undefined>();
    this.urls.set(mod, urls);
    if (urls.has(image)) return urls.get(image);
    urls.set(image, undefined);
    try {
      urls.set(image, imageUrl(mod, image, limits));
    } catch (error) {
      if (!(error instanceof ModyardError)) throw error;
      mod.report({ code: error.code, message: error.message, file: image });
    }
    return urls.get(image);
  }
}

/** Describes what one player has open, as it is sent to them. */
export class Sight {
  /** `images` has those that the player holds, by key. `send` is given each that they lack. */
  constructor(
    private readonly draft: Draft,
    private readonly files: Images,
    private readonly images: Map<ImageKey, string>,
    private readonly send: (key: ImageKey, url: string) => void,
  ) {}

  item(id: string, stack: Stack): SentItem {
    const { catalog } = this.draft.ledger;
    const type = catalog.items.get(stack.name);
    const { at, count, locked, bag, decay, quality } = stack;
    return defined({
      ...this.look(stack),
      ...{ id: stack.id, inventory: id, at, count, locked, bag, decay },
      quality: !decay && (quality < 100 || type?.uses) ? quality : undefined,
      price: type?.price,
      usable: type !== undefined && catalog.isUsable(type),
      defined: type !== undefined,
      equip: type?.equip ?? [],
    });
  }

  inventory(container: Container, opening: Opening): SentInventory {
    const { id, parent, settings } = container;
    const { ledger } = this.draft;
    const { search, player, order } = opening;
    const taken = [...(search?.taken.values() ?? [])].reduce((sum, count) => sum + count, 0);
    return defined({
      ...{
        id,
        parent,
        order,
        label: (parent === undefined ? opening.label : undefined) ?? settings.label,
        kind: settings.kind,
        grid: settings.grid,
      },
      slots: settings.grid ? undefined : slotCount(settings),
      rotate: settings.rotate ?? true,
      equipment: settings.equipment ?? [],
      weight: fromUnits(container.weight),
      maxWeight: settings.maxWeight ?? undefined,
      sealed: settings.sealed ?? false,
      own: this.draft.get(opening.id)!.settings.owner === player,
      access: opening.readOnly ? "view" : search ? "take" : "full",
      takesLeft: search?.total === undefined ? undefined : search.total - taken,
      closable: parent === undefined && isClosable(this.draft, opening),
      ground: ledger.piles.has(opening.id) || undefined,
      droppable: (ledger.options.ground && !ledger.piles.has(opening.id)) || undefined,
      shop: this.shop(container, player),
    });
  }

  private shop(container: Container, player: string): InventoryView["shop"] {
    const { shop } = container.settings;
    const currency = shop && this.sample({ item: shop.currency });
    if (!shop || !currency) return undefined;
    const { catalog, register } = this.draft.ledger;
    const credentials = register.of(player, container.id);
    const offers = shop.offers.flatMap((offer, index): OfferView[] => {
      const look = this.sample(offer);
      if (!look) return [];
      const { sell, jobs, licences } = offer;
      const items = Object.entries(offer.items ?? {}).map(([name, count]) => {
        return { name, count, label: catalog.items.get(name)?.label ?? unqualified(name) };
      });
      const buy = buyPrice(offer, catalog.items.get(offer.item)!.price);
      const terms = {
        buy,
        sell,
        jobs,
        licences,
        stock: stockOf(container, offer),
        items: offer.items && items,
      };
      return [defined({ ...look, ...terms, index, qualified: qualifies(offer, credentials) })];
    });
    const account = accountOf(container, player);
    if (account === undefined) return { currency, offers };
    const purse = this.draft.get(account);
    return { currency, offers, balance: purse ? total(select(this.draft, purse, shop.currency)) : 0 };
  }

  /** Undefined for an item that cannot be made now. */
  private sample({ item, metadata }: Offer): ItemLook | undefined {
    if (!this.draft.ledger.catalog.items.has(item)) return undefined;
    try {
      return this.look(newLot(this.draft, item, 1, { metadata }));
    } catch (thrown) {
      refusalFrom(thrown);
      return undefined;
    }
  }

  private look(stack: Stack): ItemLook {
    const type = this.draft.ledger.catalog.items.get(stack.name);
    const { name, label, description, image, weight, width, height } = describeItem(this.draft, "", stack);
    this.draft.spend(LOOK_FUEL + (description?.length ?? 0));
    return defined({
      ...{ name, label, description, image, weight, width, height },
      imageUrl: image && this.image(name, image),
      category: type?.category,
      rarity: type?.rarity,
      stack: type?.stack ?? stack.count,
      metadata: stack.metadata.fields,
    });
  }

  private image(item: string, image: string): ImageKey | undefined {
    const url = this.files.urlOf(item, image);
    const key = `image:${modOf(item)}/${image}` as const;
    if (url === undefined) return undefined;
    if (this.images.get(key) === url) return key;
    const held = [...this.images.values()].reduce((sum, { length }) => sum + length, 0);
    if (held + url.length > this.draft.ledger.limits.itemImageChars) return undefined;
    this.draft.spend(url.length);
    this.images.set(key, url);
    this.send(key, url);
    return key;
  }
}
