import type Phaser from "phaser";
import type { Decoded, Media } from "./media.js";

/** Keeps Phaser's audio cache the same as the assets. A sound that is playing ends as it began. */
export function fillSounds(game: Phaser.Game, media: Media): void {
  const cache = game.cache.audio;
  /** The game's own entries, while a mod's stand in for them. */
  const originals = new Map<string, unknown>();
  const entryOf = ({ buffer, tag }: NonNullable<Decoded["sound"]>, name: string): unknown => {
    if ("context" in game.sound) return buffer;
    // Without Web Audio, Phaser plays a list of elements, which it marks as it uses them.
    Object.assign(tag.dataset, { name, used: "false", locked: "false" });
    return [tag];
  };

  function replace(key: string): void {
    const sound = media.replacementOf(key, "sound");
    if (sound && !originals.has(key)) originals.set(key, cache.get(key));
    // Not `add`, whose event means that the game has loaded something.
    if (originals.has(key)) cache.entries.set(key, sound ? entryOf(sound, key) : originals.get(key));
    if (!sound) originals.delete(key);
  }
  function renew(name: string): void {
    const sound = media.decoded.get(name)?.sound;
    if (sound) cache.add(name, entryOf(sound, name));
    else cache.remove(name);
    if (name.startsWith("game:")) cache.getKeys().forEach(replace);
  }

  cache.events.on("add", (_cache: unknown, key: string) => {
    originals.delete(key);
    replace(key);
  });
  for (const name of media.decoded.keys()) renew(name);
  media.changes.add(renew);
}
