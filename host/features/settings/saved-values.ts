import type { Value } from "../../../sandbox/schemas.js";
import { ModyardError } from "../../errors.js";
import type { Journal, Space } from "../../kernel/store/index.js";

/** The owner of the world's values. No player has this id. */
export const WORLD = "";

type Values = Map<string, Value>;

/** A record that cannot be read is null, which fits no setting: it is reported, and left as it is. */
async function readRecords(space: Space, prefix: string): Promise<Values> {
  const unlessDamaged = (error: unknown): null => {
    if (error instanceof ModyardError && error.code === "store-damaged") return null;
    throw error;
  };
  const all = await space.readAll(prefix).catch(unlessDamaged);
  if (all) return all;
  const records: Values = new Map();
  for (const key of await space.keys(prefix)) records.set(key, await space.read(key).catch(unlessDamaged));
  return records;
}

/** A setting's key has no slash, so a record's key splits at its last. */
function byOwner(records: Values): Map<string, Values> {
  const owners = new Map<string, Values>();
  for (const [record, value] of records) {
    const slash = record.lastIndexOf("/");
    const owner = record.slice(0, Math.max(slash, 0));
    owners.set(owner, (owners.get(owner) ?? new Map()).set(record.slice(slash + 1), value));
  }
  return owners;
}

/**
 * What has been saved of one mod's settings, valid or not. All of it is in memory, so that a player's values are
 * there in the very hook that announces the player.
 */
export class SavedValues {
  private values = new Map<string, Values>();
  private readonly world: Space;
  private readonly players: Space;
  /** For each read under way, the changes made since it began. They are newer than what it will give. */
  private readonly reads = new Set<(() => void)[]>();

  constructor(journal: Journal, mod: string) {
    this.world = journal.space(`settings/${mod}`);
    this.players = journal.space(`player-settings/${mod}`, { shared: true });
  }

  owners(): string[] {
    return [...this.values.keys()];
  }

  of(owner: string): ReadonlyMap<string, Value> | undefined {
    return this.values.get(owner);
  }

  /** Undefined forgets the value. */
  set(owner: string, key: string, value: Value): void {
    const [space, record] = owner === WORLD ? [this.world, key] : [this.players, `${owner}/${key}`];
    if (value === undefined) space.delete(record);
    else space.put(record, value);
    this.remember(owner, key, value);
    for (const since of this.reads) since.push(() => this.remember(owner, key, value));
  }

  /** Reads one player's values, or everything. `around` runs the step that puts them in place. */
  async read(player: string | undefined, around: (step: () => void) => void): Promise<void> {
    const since: (() => void)[] = [];
    this.reads.add(since);
    try {
      const world = player === undefined ? await readRecords(this.world, "") : [];
      const players = await readRecords(this.players, player === undefined ? "" : `${player}/`);
      const found = byOwner(new Map([...world, ...players]));
      around(() => {
        if (player === undefined) this.values = found;
        else if (found.has(player)) this.values.set(player, found.get(player)!);
        else this.values.delete(player);
        for (const repeat of since) repeat();
      });
    } finally {
      this.reads.delete(since);
    }
  }

  private remember(owner: string, key: string, value: Value): void {
    const values = this.values.get(owner) ?? new Map<string, Value>();
    if (value === undefined) values.delete(key);
    else values.set(key, value);
    if (values.size > 0) this.values.set(owner, values);
    else this.values.delete(owner);
  }
}
