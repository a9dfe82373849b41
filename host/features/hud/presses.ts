import { distanceBetween, type Player, refuse, type Reply } from "../../kernel/net/index.js";
import { crossesStep } from "./actions.js";
import { NOT_OFFERED, select, standingOf } from "./choices.js";
import type { Context } from "./context.js";
import { isFor, type Option, type Prompt, type Prompts } from "./prompts.js";
import type { HoldState } from "./shape.js";
import type { Sights } from "./sights.js";

export interface Press {
  prompt: string;
  serial: number;
  option: number;
}

interface Hold {
  readonly player: Player;
  readonly press: Press;
  state: HoldState;
}

type Target = Reply<{ prompt: Prompt; option: Option }>;

/** Taps and holds on prompts. A client only says that a key went down or up: distance and time are the host's. */
export class Presses {
  private readonly holds = new Map<string, Hold>();

  constructor(
    private readonly context: Context,
    private readonly prompts: Prompts,
    private readonly sights: Sights,
  ) {}

  press(player: Player, press: Press): Reply {
    this.release(player.id);
    const target = this.permitted(player, press);
    if (!target.ok) return target;
    const { holdMs: durationMs } = target.option;
    if (durationMs === 0) return this.use(player, target);
    const state = {
      serial: this.context.serial(),
      prompt: press.prompt,
      option: press.option,
      elapsedMs: 0,
      durationMs,
    };
    this.holds.set(player.id, { player, press, state });
    this.context.channel.set(player.id, "hold", state);
    return { ok: true };
  }

  release(player: string): void {
    if (this.holds.delete(player)) this.context.channel.set(player, "hold", undefined);
  }

  tick(deltaMs: number): void {
    for (const hold of this.holds.values()) {
      const { player, press } = hold;
      const state = (hold.state = { ...hold.state, elapsedMs: hold.state.elapsedMs + deltaMs });
      const isDone = state.elapsedMs >= state.durationMs;
      const isStep = crossesStep(state.elapsedMs, deltaMs);
      const target = isDone || isStep ? this.permitted(player, press) : this.reachable(player, press);
      if (!target.ok || isDone) this.release(player.id);
      else if (isStep)
        this.context.channel.set(player.id, "hold", { ...state, elapsedMs: Math.round(state.elapsedMs) });
      if (target.ok && isDone) this.use(player, target);
    }
  }

  private reachable(player: Player, press: Press): Target {
    const prompt = this.prompts.get(press.prompt);
    const option =
      prompt?.serial === press.serial && isFor(prompt, player.id) && prompt.options[press.option];
    if (!prompt || !option || this.context.net.player(player.id) !== player) return NOT_OFFERED;
    const distance = distanceBetween(player.position, prompt.position);
    // Out of sight, the answer is that for no prompt at all, so that guessing ids reveals nothing.
    if (distance > prompt.radius) return NOT_OFFERED;
    if (distance > prompt.distance) return refuse("too-far", "That is too far away.");
    return player.alive ? { ok: true, prompt, option } : refuse("player-dead", "The dead cannot do that.");
  }

  /** Asks the conditions, and then looks again, since they may have changed anything. */
  private permitted(player: Player, press: Press): Target {
    const target = this.reachable(player, press);
    if (!target.ok) return target;
    return standingOf(target.option, player.id) === "enabled" ? this.reachable(player, press) : NOT_OFFERED;
  }

  private use(player: Player, { prompt, option }: { prompt: Prompt; option: Option }): Reply {
    const reply = select(prompt.author, option, player.id);
    this.sights.refresh(player);
    return reply;
  }
}
