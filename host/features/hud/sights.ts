import type { Player, Position } from "../../kernel/net/index.js";
import { type Standing, standingOf } from "./choices.js";
import type { Context } from "./context.js";
import type { Prompt, Prompts } from "./prompts.js";
import type { OptionState } from "./shape.js";
import type { Near } from "./spatial-index.js";

interface Sighting {
  readonly prompt: Prompt;
  readonly standings: readonly Standing[];
  /** Game time at which its conditions are asked again. */
  dueAtMs: number;
}

/** What one player was last shown, and what that was worked out from. */
interface Sight {
  readonly sightings: Map<string, Sighting>;
  near: Near<Prompt>[];
  reach: string[];
  position: Position | undefined;
  version: number;
}

/** Sending a prompt, or asking a condition, takes about as long as this many distance checks. */
const CHECKS_PER_SHOWING = 150;

const isSame = (a: readonly unknown[] | undefined, b: readonly unknown[] | undefined): boolean =>
  a === b || (a?.length === b?.length && a!.every((value, index) => value === b![index]));

/** Keeps each player shown the prompts around them. */
export class Sights {
  private readonly byPlayer = new Map<string, Sight>();
  private nextPlayer = 0;

  constructor(
    private readonly context: Context,
    private readonly prompts: Prompts,
  ) {}

  tick(): void {
    const { prompts, context } = this;
    if (prompts.version === 0) return;
    const players = context.net.players();
    prompts.checks = 0;
    for (
      let turn = 0;
      turn < players.length && prompts.checks < context.host.limits.promptChecksPerTick;
      turn++
    ) {
      this.nextPlayer = (this.nextPlayer + 1) % players.length;
      this.look(players[this.nextPlayer]!);
    }
  }

  /** Has the player's conditions asked again at once, since using a prompt tends to change them. */
  refresh(player: Player): void {
    for (const sighting of this.byPlayer.get(player.id)?.sightings.values() ?? []) sighting.dueAtMs = 0;
    this.look(player);
  }

  removePlayer(player: string): void {
    this.byPlayer.delete(player);
  }

  private look(player: Player): void {
    const { prompts, context } = this;
    if (context.net.player(player.id) !== player) return;
    const sight = this.sightOf(player);
    if (sight.version !== prompts.version || !isSame(sight.position, player.position))
      this.search(player, sight);
    const reach: string[] = [];
    for (const { item: prompt, squaredDistance } of sight.near) {
      const known = sight.sightings.get(prompt.id);
      const isFresh = known?.prompt === prompt && known.dueAtMs > context.host.timeMs;
      const { standings } = isFresh ? known : this.show(player, sight, prompt);
      if (prompt.temporary) prompts.want(prompt);
      const isNear = player.alive && Math.sqrt(squaredDistance) <= prompt.distance;
      if (isNear && standings.some((standing) => standing !== "hidden")) reach.push(prompt.id);
    }
    if (isSame(reach, sight.reach)) return;
    sight.reach = reach;
    context.channel.set(player.id, "reach", reach.length > 0 ? reach : undefined);
  }

  private sightOf({ id }: Player): Sight {
    let sight = this.byPlayer.get(id);
    if (!sight) {
      sight = { sightings: new Map(), near: [], reach: [], position: undefined, version: 0 };
      this.byPlayer.set(id, sight);
    }
    return sight;
  }

  private search(player: Player, sight: Sight): void {
    sight.position = player.position;
    sight.version = this.prompts.version;
    sight.near = this.prompts.around(player);
    if (sight.sightings.size === 0) return;
    const seen = new Set(sight.near.map(({ item }) => item.id));
    for (const id of sight.sightings.keys()) {
      if (seen.has(id)) continue;
      sight.sightings.delete(id);
      this.context.channel.set(player.id, `prompt:${id}`, undefined);
    }
  }

  private show(player: Player, sight: Sight, prompt: Prompt): Sighting {
    const { host, channel } = this.context;
    const { id, serial, position, label, scale } = prompt;
    // An earlier condition may have removed the prompt, and with it these functions.
    const standings = prompt.options.map((option) =>
      this.prompts.get(id) === prompt ? standingOf(option, player.id) : "hidden",
    );
    this.prompts.checks += CHECKS_PER_SHOWING * (1 + standings.length);
    const known = sight.sightings.get(id);
    const dueAtMs = prompt.conditional ? host.timeMs + host.limits.hudConditionMs : Infinity;
    const sighting = { prompt, standings, dueAtMs };
    sight.sightings.set(id, sighting);
    if (known?.prompt === prompt && isSame(known.standings, standings)) return sighting;
    const options = prompt.options.flatMap(({ label, key, holdMs }, index): OptionState[] =>
      standings[index] === "hidden"
        ? []
        : [{ index, label, key, holdMs, enabled: standings[index] === "enabled" }],
    );
    const isHidden = options.length === 0 && standings.length > 0;
    channel.set(
      player.id,
      `prompt:${id}`,
      isHidden ? undefined : { serial, position, label, scale, options },
    );
    return sighting;
  }
}
