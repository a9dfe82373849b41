import { type Client, type HudClient, type HudFrame, hudOf } from "../../client.js";
import { BaseElement } from "../base/element.js";

/** Draws a part of the HUD when the host changes it, and on every frame while it moves. */
export abstract class FrameElement extends BaseElement {
  #nextFrame = 0;

  protected abstract drawFrame(frame: HudFrame, hud: HudClient): unknown;

  /** Whether this part of the frame will differ without news from the host. */
  protected moves(_frame: HudFrame): boolean {
    return false;
  }

  protected override follow(client: Client, signal: AbortSignal): void {
    this.redrawOn(hudOf(client), signal);
    signal.addEventListener("abort", () => cancelAnimationFrame(this.#nextFrame));
  }

  protected override draw(client: Client): unknown {
    const hud = hudOf(client);
    const frame = hud.frame();
    cancelAnimationFrame(this.#nextFrame);
    if (this.moves(frame)) this.#nextFrame = requestAnimationFrame(() => this.requestUpdate());
    return this.drawFrame(frame, hud);
  }
}
