import * as z from "zod";
import { ModyardError } from "../../errors.js";
import type { Kernel } from "../../kernel/mods/index.js";
import { type Reply, refuse } from "../../kernel/net/index.js";
import type { Space } from "../../kernel/store/index.js";
import { quote } from "../../kernel/text/index.js";

const SPACE = "input.keys";

/** One record for each player: the keys of each control that they changed. */
const recordSchema = z.object({ keys: z.array(z.tuple([z.string(), z.array(z.string())])) });

type Choices = Map<string, readonly string[]>;

interface Loading {
  choices?: Choices;
  read?: Promise<Choices | undefined>;
}

/** Each player's own keys. They are kept by id and apart from the controls, so a mod's absence costs nothing. */
export class SavedKeys {
  readonly #players = new Map<string, Loading>();
  readonly #space: Space<unknown>;

  constructor(
    private readonly kernel: Kernel,
    private readonly maxControls: number,
    private readonly show: (player: string, id: string, keys: readonly string[] | undefined) => void,
  ) {
    this.#space = kernel.journal.space(SPACE, { shared: true });
  }

  of(player: string, id: string): readonly string[] | undefined {
    return this.#players.get(player)?.choices?.get(id);
  }

  join(player: string): void {
    const loading = {};
    this.#players.set(player, loading);
    void this.kernel.track(this.#load(player, loading));
  }

  leave(player: string): void {
    this.#players.delete(player);
  }

  /** Sets these controls' keys, or with undefined takes them back to their defaults. */
  async change(player: string, ids: readonly string[], keys: readonly string[] | undefined): Promise<Reply> {
    const loading = this.#players.get(player);
    const choices = loading && (await this.#load(player, loading));
    if (this.#players.get(player) !== loading) return refuse("disconnected", "The player has left.");
    // Writing without having read would wipe what the player chose before.
    if (!choices)
      return refuse("store-unavailable", "Your saved keys cannot be read, so they cannot be changed now.");
    if (keys && choices.size + ids.filter((id) => !choices.has(id)).length > this.maxControls) {
      return refuse("too-many-keys", `At most ${this.maxControls} changed controls can be saved.`);
    }
    for (const id of ids) {
      if (keys) choices.set(id, keys);
      else if (!choices.delete(id)) continue;
      this.show(player, id, keys);
    }
    if (choices.size === 0) this.#space.delete(player);
    else this.#space.putLazy(player, () => ({ keys: [...choices] }));
    return { ok: true };
  }

  #load(player: string, loading: Loading): Promise<Choices | undefined> {
    return (loading.read ??= this.#read(player).then(
      (choices) => {
        if (this.#players.get(player) === loading)
          for (const [id, keys] of choices) this.show(player, id, keys);
        return (loading.choices = choices);
      },
      (cause: unknown) => {
        loading.read = undefined;
        const code = cause instanceof ModyardError ? cause.code : "store-damaged";
        this.kernel.warn({
          code,
          message: `The saved keys of player ${quote(player)} cannot be read, and were left alone.`,
          cause,
        });
        return undefined;
      },
    ));
  }

  async #read(player: string): Promise<Choices> {
    return new Map(recordSchema.parse((await this.#space.read(player)) ?? { keys: [] }).keys);
  }
}
