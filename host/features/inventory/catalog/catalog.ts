import type { Outcome } from "../../../../sandbox/schemas.js";
import type { ItemType } from "./definition.js";
import { Layers } from "./layers.js";
import { deepFreeze } from "../model/metadata.js";
import { unqualified } from "../model/names.js";
import type { Settings } from "../model/settings.js";
import type { Stack } from "../model/stack.js";

export type UseHandler = (
  container: string,
  stack: Stack,
  player: string | undefined,
) => Outcome<unknown> & { mod?: string | undefined };

const RECENT_SETTINGS = 32;

/** What the game and the running mods have defined, by full name. */
export class Catalog {
  /** Rises with every change, so that inventories can catch up when they are next used. */
  revision = 0;
  readonly items = new Layers<ItemType>(() => this.revision++);
  readonly kinds = new Layers<Settings>(() => this.revision++);
  readonly useHandlers = new Layers<UseHandler>(() => this.revision++);
  /** What mods have put in the place of the game's items, for when those are given. */
  readonly substitutes = new Map<string, string>();
  private readonly recentSettings = new Map<string, Settings>();

  /** As the game defined it, without any mod's patch. */
  gameItem(name: string): ItemType | undefined {
    return this.items.of(name, undefined);
  }

  /** The item that is made when this one is given. A substitute is not substituted in its turn. */
  givenAs(name: string): string {
    const substitute = this.substitutes.get(name);
    return substitute !== undefined && this.items.has(substitute) ? substitute : name;
  }

  /** A frozen copy, shared with recent inventories that have equal settings. */
  shared(settings: Settings): Settings {
    const text = JSON.stringify(settings);
    let copy = this.recentSettings.get(text);
    if (!copy) {
      if (this.recentSettings.size >= RECENT_SETTINGS) this.recentSettings.clear();
      this.recentSettings.set(text, (copy = deepFreeze(JSON.parse(text) as Settings)));
    }
    return copy;
  }

  /** The item's own, or else that of its nearest base. */
  useHandler(type: ItemType): UseHandler | undefined {
    const name = [type.name, ...type.bases].find((name) => this.useHandlers.has(name));
    return name === undefined ? undefined : this.useHandlers.get(name);
  }

  isUsable(type: ItemType): boolean {
    return type.usable ?? Boolean(type.consumed || type.uses || this.useHandler(type));
  }

  /** Whether an entry of an allow, deny or limit list means this item: by its name, a base or its category. */
  covers(entry: string, item: string): boolean {
    if (entry === item) return true;
    const type = this.items.get(item);
    return type !== undefined && (type.bases.includes(entry) || type.category === unqualified(entry));
  }
}
