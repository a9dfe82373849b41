import type { SavedMod } from "../../kernel/store/index.js";

/** How the mods that are loaded differ from those that a save was made with. */
export interface SaveComparison {
  /** In the save, and not loaded. Their data is kept. */
  missing: SavedMod[];
  /** Loaded in another version than they were saved with. */
  changed: { id: string; saved: string; loaded: string }[];
  /** Loaded, and not in the save. */
  added: SavedMod[];
}

/** The part of a `Host` that makes and restores saves. */
export interface Saves {
  /**
   * All that the store holds at this call, as compressed bytes. Mods get their `save` hook first. The game may play
   * on while it is being made; a call from within a tick or a mod's call saves the state at the end of that.
   */
  save(): Promise<Uint8Array<ArrayBuffer>>;
  /**
   * Puts the world back as it is in a save, and starts the mods again on that data. Players stay connected, and keep
   * their keys, settings and installed mods. Rejects with `save-damaged` or `save-newer`, having changed nothing.
   */
  restore(save: Uint8Array | ArrayBuffer): Promise<void>;
  compareSave(save: Uint8Array | ArrayBuffer): SaveComparison;
}
