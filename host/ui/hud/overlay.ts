import { css, html, type TemplateResult } from "lit";
import type { Client } from "../../client.js";
import { BaseElement } from "../base/element.js";
import { note } from "../base/icons.js";

const PIECES = {
  prompts: () => html`<modyard-prompts part="prompts" exportparts="panel"></modyard-prompts>`,
  bars: () => html`<modyard-bars part="bars" exportparts="panel"></modyard-bars>`,
  notifications: () =>
    html`<modyard-notifications part="notifications" exportparts="panel"></modyard-notifications>`,
  chat: () => html`<modyard-chat part="chat" exportparts="panel"></modyard-chat>`,
  actions: () => html`<modyard-actions part="actions" exportparts="panel"></modyard-actions>`,
  panels: () => html`<modyard-panels part="panels" exportparts="panel"></modyard-panels>`,
  menu: () => html`<modyard-menu part="menu" exportparts="panel"></modyard-menu>`,
};

/** `<modyard-hud>`: every piece of the HUD, each in its usual corner. */
export class OverlayElement extends BaseElement {
  static override properties = { without: {} };
  static override styles = [
    BaseElement.styles,
    css`
      :host {
        --edge: 0.8em;
        position: absolute;
        inset: 0;
        overflow: clip;
        container-type: size;
        pointer-events: none;
      }
      :not(modyard-prompts)[part],
      [role="status"] {
        position: absolute;
      }
      modyard-bars {
        top: var(--edge);
        inset-inline-start: var(--edge);
        max-width: 36%;
      }
      modyard-notifications {
        top: var(--edge);
        inset-inline-end: var(--edge);
        max-width: calc(64% - 3 * var(--edge));
        max-height: 50%;
        overflow: clip;
        overflow-clip-margin: var(--edge);
      }
      modyard-chat {
        bottom: var(--edge);
        inset-inline-start: var(--edge);
        width: min(23em, 100% - 2 * var(--edge));
        max-height: min(30%, 10em);
      }
      modyard-chat:focus-within {
        max-height: min(60%, 22em);
      }
      modyard-actions {
        inset: auto 0 18%;
        max-width: 80%;
        margin: auto;
      }
      modyard-menu {
        inset: var(--edge);
        justify-content: center;
        max-width: calc(100% - 2 * var(--edge));
        margin: 0 auto;
      }
      [role="status"] {
        inset: 25% var(--edge) auto;
        display: grid;
        place-items: center;
      }
      @container (width < 68em) {
        modyard-actions {
          bottom: calc(min(30%, 10em) + 2 * var(--edge));
        }
      }
      @container (width < 32em) {
        modyard-chat {
          width: calc(100% - 2 * var(--edge));
        }
      }
    `,
  ];

  declare without: string | undefined;

  protected override follow(client: Client, signal: AbortSignal): void {
    this.redrawOn(client, signal);
  }

  protected override draw(client: Client): TemplateResult {
    const without = this.without?.split(/\s+/) ?? [];
    const pieces = Object.entries(PIECES).map(([name, piece]) => (without.includes(name) ? "" : piece()));
    return html`${pieces}
      <div role="status">${without.includes("status") ? "" : this.#status(client)}</div>`;
  }

  #status({ status, problem }: Client): TemplateResult | undefined {
    if (status === "reconnecting") return note("warning", this.words.say("hud.reconnecting"));
    if (status !== "closed") return undefined;
    const why = problem && this.words.refusal(problem);
    return note("error", html`<b>${this.words.say("hud.closed")}</b> ${why}`);
  }
}
