/** What a shop may ask of a customer. */
export interface Credentials {
  /** The grade held in each job or gang. */
  jobs?: Readonly<Record<string, number>> | undefined;
  licences?: readonly string[] | undefined;
}

export interface InventoryOptions {
  /** Lets players drop items where they stand, and take what lies within `reach`, which is 2 by default. */
  ground?: { reach?: number };
  /** A player's jobs and licences, for shops. It must change nothing. */
  credentials?(player: string): Credentials | undefined;
  /**
   * The time, in milliseconds, that items decay by. By default it is the game time of all runs of this server.
   * Give it where servers share a world clock, or where food should spoil while the game is off.
   */
  now?(): number;
}
