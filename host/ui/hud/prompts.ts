import { html, type TemplateResult } from "lit";
import { repeat } from "lit/directives/repeat.js";
import {
  type Client,
  type HudClient,
  type HudFrame,
  hudOf,
  type PromptOptionView,
  type PromptView,
} from "../../client.js";
import { BaseElement } from "../base/element.js";
import { isFreeKey, keepFocus } from "../base/focus.js";
import { vars } from "../base/looks.js";
import { FrameElement } from "./frame-element.js";
import { promptStyles } from "./prompt-styles.js";
import { listenUntil, onKeysTaken } from "../../features/input/device/listen.js";
import { watchLayout } from "../../features/input/device/layout.js";

const PRESSING_KEYS = new Set(["Enter", " "]);

/** `<modyard-prompts>` */
export class PromptsElement extends FrameElement {
  static override styles = [BaseElement.styles, promptStyles];

  #prompts: readonly PromptView[] = [];
  #nextPlacing = 0;

  protected override follow(client: Client, signal: AbortSignal): void {
    super.follow(client, signal);
    const hud = hudOf(client);
    const onKeyDown = (event: KeyboardEvent): void => {
      if (!event.repeat && isFreeKey(event, this) && !hud.frame().menu) hud.keyDown(event.code);
    };
    document.addEventListener("keydown", onKeyDown, { signal });
    const stopFollowing = hud.followInput(() => this.getClientRects().length > 0);
    window.addEventListener("keyup", (event) => hud.keyUp(event.code), { signal, capture: true });
    window.addEventListener("blur", () => hud.release(), { signal });
    onKeysTaken(window, listenUntil(signal), () => hud.release());
    watchLayout(window, signal, () => this.requestUpdate());
    signal.addEventListener("abort", () => {
      stopFollowing();
      hud.release();
      this.#prompts = [];
      cancelAnimationFrame(this.#nextPlacing);
    });
  }

  protected override moves({ prompts, animating }: HudFrame): boolean {
    return animating && prompts.some(({ inReach }) => inReach);
  }

  protected drawFrame({ prompts }: HudFrame, hud: HudClient): TemplateResult {
    this.#prompts = prompts;
    const drawn = repeat(
      prompts,
      ({ id }) => id,
      (prompt, at) => this.#prompt(prompt, prompts.length - at, hud),
    );
    return html`${drawn}${this.refusalAt()}`;
  }

  protected override updated(): void {
    this.#place();
  }

  /** The camera moves without news from the host, so this runs on every frame. It reads all before it writes. */
  #place(): void {
    cancelAnimationFrame(this.#nextPlacing);
    if (this.#prompts.length === 0) return;
    this.#nextPlacing = requestAnimationFrame(() => this.#place());
    const elements = this.renderRoot.querySelectorAll<HTMLElement>(".prompt");
    const places = this.#prompts.map((prompt, at) => this.#placeOf(prompt, elements[at]!));
    elements.forEach(({ style }, at) => {
      style.visibility = places[at] ? "" : "hidden";
      style.translate = places[at] ?? "";
    });
  }

  /** Above its point; and wholly on the screen, if it can be used. */
  #placeOf(
    { position, inReach }: PromptView,
    { offsetWidth, offsetHeight }: HTMLElement,
  ): string | undefined {
    const point = this.shared("project")?.(position);
    if (!point || !Number.isFinite(point.x + point.y)) return undefined;
    const within = (start: number, room: number): number =>
      Math.round(inReach ? Math.max(0, Math.min(start, room)) : start);
    const left = within(point.x - offsetWidth / 2, this.clientWidth - offsetWidth);
    const top = within(point.y - offsetHeight, this.clientHeight - offsetHeight);
    return `${left}px ${top}px`;
  }

  #prompt({ id, label, scale, inReach, options }: PromptView, layer: number, hud: HudClient): TemplateResult {
    const usable = inReach ? options : [];
    return html`<div class="prompt ${usable.length > 0 ? "" : "far"}" ${vars({ scale, layer })}>
      <div
        class="glass"
        part="panel"
        role="group"
        aria-label=${label ?? ""}
        ?hidden=${!label && usable.length === 0}
      >
        ${label ? html`<div class="caption clipped">${label}</div>` : ""}
        ${usable.map((option) => this.#option(id, option, hud))}
      </div>
    </div>`;
  }

  #option(prompt: string, option: PromptOptionView, hud: HudClient): TemplateResult {
    const press = (): unknown => option.enabled && this.ask(hud.press(prompt, option.index));
    const release = (): void => hud.release();
    const onPointerDown = (event: PointerEvent): void => {
      if (event.button !== 0) return;
      (event.currentTarget as Element).setPointerCapture(event.pointerId);
      press();
    };
    const onKey = (event: KeyboardEvent): void => {
      if (!PRESSING_KEYS.has(event.key)) return;
      event.preventDefault();
      if (event.type === "keyup") release();
      else if (!event.repeat) press();
    };
    // A screen reader's click comes with neither a pointer nor a key, and holds to the end.
    const onClick = (event: MouseEvent): unknown => event.detail === 0 && press();
    return html`<button
      aria-disabled=${!option.enabled}
      ${vars({ share: option.progress })}
      @pointerdown=${onPointerDown}
      @pointerup=${release}
      @pointercancel=${release}
      @blur=${release}
      @keydown=${onKey}
      @keyup=${onKey}
      @click=${onClick}
      @mousedown=${keepFocus}
      @contextmenu=${keepFocus}
    >
      <kbd>${this.words.key(option.keyName)}</kbd>
      <span class="clipped">${option.label}</span>
      ${option.holdMs > 0 ? html`<span class="badge neutral">${this.words.say("hud.hold")}</span>` : ""}
    </button>`;
  }
}
