export interface RecordingsOptions {
  /** Who may record from the mod manager's page; nobody by default. A recording can hold other players' chat. */
  mayRecord?(player: string): boolean;
}

export interface Recordings {
  /** Records a mod's next run, from its start. A mod that the host has already is started anew. */
  start(id: string): Promise<void>;
  /** The mods that are being recorded, or whose recordings are kept. */
  list(): string[];
  /** All that has been recorded so far. It outlasts the mod's run. Throws `no-recording`. */
  file(id: string): Uint8Array;
  /** Stops recording, and lets go of what was recorded. */
  discard(id: string): void;
}
