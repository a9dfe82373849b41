/** Whose each space of the store is, and what it is called where servers share one. See docs/games/storage.md. */
import { escapeKey, PARCELS, type StoredRecord } from "../../kernel/store/index.js";

const INVENTORIES = "inventories";
const PLAYERS = /^(input\.keys|player-settings\/.*|manager|manager-zips)(@.*)?$/;
const SHARED = /^(inventories|parcels|input\.keys|player-settings\/.*)$/;

/** Whether a space is the player's and not the world's, and so does not go back in time. */
export const isPlayers = (space: string): boolean => PLAYERS.test(space);

/** A save names no server, so that it opens in any store. An empty name stands for a store that is not shared. */
export function renamer(from = "", to = ""): (record: StoredRecord) => StoredRecord {
  if (from === to) return (record) => record;
  const prefixOf = (server: string): string => server && `@${server}\n`;
  const suffixOf = (server: string): string => server && `@${escapeKey(server)}`;

  /** A mod's inventory is "@mod/id", after its server's prefix. */
  function inventoryKey(key: string, spell: (text: string) => string): string {
    const [old, next] = [spell(prefixOf(from)), spell(prefixOf(to))];
    const id = key.slice(old.length);
    return key.startsWith(old) && /^@[^/\\\n]*\//.test(id) ? next + id : key;
  }

  /** An inventory or a parcel names the clock that its times are on, and a parcel its sender. */
  function inventoryText(text: string): string {
    try {
      const value = JSON.parse(text) as { clock: { name: string }; from?: string };
      if (value.clock.name === from) value.clock.name = to;
      if (value.from) value.from = inventoryKey(value.from, String);
      return JSON.stringify(value);
    } catch {
      // A damaged record travels as it is.
      return text;
    }
  }

  return ([space, key, text]) => {
    if (space === INVENTORIES) return [space, inventoryKey(key, escapeKey), inventoryText(text)];
    if (space === PARCELS && key.startsWith(`${INVENTORIES}\t`)) {
      const address = inventoryKey(key.slice(INVENTORIES.length + 1), escapeKey);
      return [space, `${INVENTORIES}\t${address}`, inventoryText(text)];
    }
    const name = space.split("@")[0]!;
    return [!SHARED.test(space) && space === name + suffixOf(from) ? name + suffixOf(to) : space, key, text];
  };
}
