import type { Dispose, Mod } from "../../../sandbox/capability.js";
import { decodeTrusted, encode } from "../../../sandbox/codec.js";
import type { Callback, Value } from "../../../sandbox/schemas.js";
import { fail } from "../../errors.js";
import type { Limits } from "../../limits.js";
import type { Author } from "../../kernel/mods/for-features/author.js";
import { Watchers } from "../../kernel/mods/for-features/watchers.js";
import { addressOf } from "./exports.js";

const FUEL_PER_CHAR = 2;
/** No mod can have this id. */
const GAME = "@game";

/** One mod's values, as text: every reader gets a copy, and a change is easy to tell. */
interface Shelf {
  readonly texts: Map<string, string>;
  chars: number;
}

/** The values that mods share. */
export class SharedValues {
  private readonly shelves = new Map<string, Shelf>([[GAME, { texts: new Map(), chars: 0 }]]);
  private readonly watchers = new Watchers();

  constructor(private readonly limits: Limits) {}

  share(mod: Mod, key: string, value: Value): void {
    const shelf = this.shelfOf(mod);
    const text = value === undefined ? undefined : encode(value);
    const old = shelf.texts.get(key);
    mod.charge((text?.length ?? 0) * FUEL_PER_CHAR);
    if (text === old) return;
    const chars = shelf.chars + (text?.length ?? 0) - (old?.length ?? 0);
    if (text === undefined) shelf.texts.delete(key);
    else {
      this.checkRoom(text.length, shelf.texts.size + Number(old === undefined), chars);
      shelf.texts.set(key, text);
    }
    shelf.chars = chars;
    this.watchers.mark(addressOf(mod.id, key));
  }

  /** The game has no quota, but no value may be more than a mod can take. */
  shareForGame(key: string, value: Value): void {
    const { texts } = this.shelves.get(GAME)!;
    const text = value === undefined ? undefined : encode(value);
    if (text === texts.get(key)) return;
    this.checkRoom(text?.length ?? 0, 0, 0);
    if (text === undefined) texts.delete(key);
    else texts.set(key, text);
    this.watchers.mark(addressOf(GAME, key));
  }

  read(id: string, key: string): Value {
    const text = this.shelves.get(id)?.texts.get(key);
    return text === undefined ? undefined : (decodeTrusted(text) as Value);
  }

  watch(author: Author, id: string, key: string, listener: Callback<[Value], unknown>): Dispose {
    return this.watchers.add(addressOf(id, key), () => author.request(listener, this.read(id, key)));
  }

  deliver(): void {
    this.watchers.deliver();
  }

  private checkRoom(valueChars: number, count: number, chars: number): void {
    const { exchangeChars, sharedValuesPerMod, sharedCharsPerMod } = this.limits;
    if (valueChars > exchangeChars)
      fail("bad-value", `A shared value has at most ${exchangeChars} characters as JSON (exchangeChars).`);
    if (count > sharedValuesPerMod)
      fail("over-quota", `A mod may share ${sharedValuesPerMod} values (sharedValuesPerMod).`);
    if (chars > sharedCharsPerMod)
      fail("over-quota", `A mod may share ${sharedCharsPerMod} characters in all (sharedCharsPerMod).`);
  }

  private shelfOf(mod: Mod): Shelf {
    const known = this.shelves.get(mod.id);
    if (known) return known;
    const shelf: Shelf = { texts: new Map(), chars: 0 };
    this.shelves.set(mod.id, shelf);
    mod.own(() => {
      this.shelves.delete(mod.id);
      for (const key of shelf.texts.keys()) this.watchers.mark(addressOf(mod.id, key));
    });
    return shelf;
  }
}
