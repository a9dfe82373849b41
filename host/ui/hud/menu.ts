import { css, html, type TemplateResult } from "lit";
import type { HudClient, HudFrame, MenuItemView, MenuView } from "../../client.js";
import { focusedIn, isTyping } from "../../features/input/device/focus.js";
import { BaseElement } from "../base/element.js";
import { iconButton } from "../base/icons.js";
import { embeddedImage, usableColor, vars } from "../base/looks.js";
import { modBadge } from "../base/mod-badge.js";
import { FrameElement } from "./frame-element.js";

const NUMBERED_ITEMS = 9;

/** `<modyard-menu>` */
export class MenuElement extends FrameElement {
  static override styles = [
    BaseElement.styles,
    css`
      :host {
        display: flex;
        flex-direction: column;
        width: 23em;
        max-width: 100%;
      }
      .panel {
        display: flex;
        flex-direction: column;
        min-height: 0;
        outline: none;
        animation: appear 0.15s;
        pointer-events: auto;
      }
      .head {
        flex: none;
        padding-inline-end: 0.45em;
      }
      .body {
        display: grid;
        gap: 0.35em;
        padding: 0.6em;
        overflow-y: auto;
      }
      .body > p {
        padding: 0.1em 0.3em 0.3em;
        color: var(--muted);
      }
      .choice {
        gap: 0.7em;
        min-height: auto;
        padding: 0.6em 0.7em;
        text-align: start;
        overflow-wrap: anywhere;
      }
      .choice > span {
        display: grid;
        flex: 1;
        color: var(--tint, var(--text));
      }
      .choice .muted {
        font-weight: 400;
      }
      img {
        width: 2.2em;
        height: 2.2em;
        object-fit: contain;
      }
      kbd {
        color: var(--muted);
        font-size: 0.8em;
      }
      .refusal[data-shown] {
        padding: 0 0.6em 0.6em;
      }
      @media (hover: none) {
        kbd {
          display: none;
        }
      }
    `,
  ];

  #menu: MenuView | undefined;
  #focusedSerial: number | undefined;
  #focusBefore: Element | null = null;

  protected drawFrame({ menu }: HudFrame, hud: HudClient): TemplateResult | undefined {
    this.#menu = menu;
    if (!menu) return undefined;
    return html`<div
      class="panel"
      part="panel"
      role="dialog"
      aria-labelledby="title"
      tabindex="-1"
      @keydown=${(event: KeyboardEvent) => this.#onKey(event, hud)}
    >
      <div class="head">
        <h2 id="title" class="clipped">${menu.title}</h2>
        ${modBadge(this.words, menu.mod)}
        ${iconButton("close", this.words.say("close"), () => this.ask(hud.closeMenu()))}
      </div>
      <div class="body">
        ${menu.text ? html`<p>${menu.text}</p>` : ""}
        ${menu.items.map((item, at) => this.#item(item, at, hud))}
      </div>
      ${this.refusalAt()}
    </div>`;
  }

  /** The panel takes the focus rather than an item, so that a key that is being pressed chooses nothing. */
  protected override updated(): void {
    const serial = this.#menu?.serial;
    if (serial === this.#focusedSerial) return;
    if (this.#focusedSerial === undefined) this.#focusBefore = focusedIn(document);
    this.#focusedSerial = serial;
    if (this.shadowRoot!.activeElement || isTyping(document)) return;
    if (serial !== undefined) this.find(".panel")?.focus({ preventScroll: true });
    else if (document.activeElement === document.body)
      (this.#focusBefore as HTMLElement | null)?.focus({ preventScroll: true });
  }

  #item(item: MenuItemView, at: number, hud: HudClient): TemplateResult {
    const image = embeddedImage(item.icon);
    return html`<button
      class="choice"
      aria-disabled=${!item.enabled}
      ${vars({ tint: usableColor(item.color) })}
      @click=${() => item.enabled && this.ask(hud.choose(item.index))}
    >
      ${image ? html`<img src=${image} alt="" />` : ""}
      <span
        >${item.label} ${item.description ? html`<span class="muted">${item.description}</span>` : ""}</span
      >
      ${at < NUMBERED_ITEMS ? html`<kbd aria-hidden="true">${at + 1}</kbd>` : ""}
    </button>`;
  }

  #onKey(event: KeyboardEvent, hud: HudClient): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const choices = [...this.renderRoot.querySelectorAll<HTMLElement>(".choice")];
    const at = choices.indexOf(this.shadowRoot!.activeElement as HTMLElement);
    const steps = { ArrowDown: (at + 1) % choices.length, ArrowUp: Math.max(at, 0) - 1, Home: 0, End: -1 };
    const digit = /^(?:Digit|Numpad)([1-9])$/.exec(event.code)?.[1];
    if (event.key === "Escape") void this.ask(hud.closeMenu());
    else if (Object.hasOwn(steps, event.key)) choices.at(steps[event.key as keyof typeof steps])?.focus();
    else if (digit && !event.repeat) choices[Number(digit) - 1]?.click();
    else return;
    event.preventDefault();
  }
}
