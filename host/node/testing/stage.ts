import { addBuiltIns } from "../../built-ins.js";
import { createHost, type Host } from "../../create-host.js";
import type { HostOptions } from "../../kernel/mods/open-host.js";

/** The game time of one tick, for the command and the test kit. */
export const TICK_MS = 50;

/** A game's definitions: the default export of the file given to `--game`. Mods are offered these and no more. */
export interface Game<World = unknown> extends Pick<HostOptions, "hooks" | "capabilities" | "limits"> {
  /**
   * Adds the game's features before any mod loads. If its result has a method `afterTick(deltaMs)`, that is
   * called after each tick, and can fire the game's hooks.
   */
  setup?(host: Host): World | Promise<World>;
}

/** A host that stands in for a game. */
export interface Stage<World = unknown> {
  host: Host;
  /** What the game's `setup` returned. */
  world: World;
  /** Waits for background work, so that runs repeat exactly, then ticks. Gives the real time of the tick itself. */
  step(deltaMs?: number): Promise<number>;
}

export const builtInGame = { setup: addBuiltIns } satisfies Game;

export async function openStage<World>(game: Game<World>, options: HostOptions = {}): Promise<Stage<World>> {
  const { hooks, capabilities } = game;
  const limits = { ...game.limits, ...options.limits };
  const host = await createHost({ ...options, hooks, capabilities, limits });
  let world: World;
  try {
    world = (await game.setup?.(host)) as World;
  } catch (error) {
    await host.close();
    throw error;
  }
  async function step(deltaMs = TICK_MS): Promise<number> {
    await host.idle();
    const startedAt = performance.now();
    host.tick(deltaMs);
    (world as { afterTick?(deltaMs: number): void } | undefined)?.afterTick?.(deltaMs);
    return performance.now() - startedAt;
  }
  return { host, world, step };
}
