import { css, html, type TemplateResult } from "lit";
import { repeat } from "lit/directives/repeat.js";
import type { HudClient, HudFrame, NotificationView } from "../../client.js";
import { BaseElement } from "../base/element.js";
import { keepFocus } from "../base/focus.js";
import { icon, iconButton } from "../base/icons.js";
import { modBadge } from "../base/mod-badge.js";
import { FrameElement } from "./frame-element.js";

/** `<modyard-notifications>` */
export class NotificationsElement extends FrameElement {
  static override styles = [
    BaseElement.styles,
    css`
      :host {
        width: 21em;
        max-width: 100%;
      }
      /* The newest is on top, where it is seen even if there is no room for the rest. */
      [role="log"] {
        display: flex;
        flex-direction: column-reverse;
        gap: 0.35em;
      }
      .notification {
        display: flex;
        align-items: center;
        gap: 0.55em;
        padding-block: 0.15em;
        padding-inline: 0.7em 0.15em;
        border-color: color-mix(in srgb, var(--tone) 40%, transparent);
        border-radius: var(--small-radius);
        animation: appear 0.15s;
        pointer-events: auto;
      }
      .notification > .icon {
        color: var(--tone);
        font-size: 1.1em;
      }
      p {
        flex: 1;
        margin: 0.3em 0;
        overflow: hidden;
      }
    `,
  ];

  protected drawFrame({ notifications }: HudFrame, hud: HudClient): TemplateResult {
    return html`<div role="log" @mousedown=${keepFocus}>
      ${repeat(
        notifications,
        ({ id }) => id,
        (notification) => this.#notification(notification, hud),
      )}
    </div>`;
  }

  #notification({ id, text, kind, mod }: NotificationView, hud: HudClient): TemplateResult {
    return html`<div class="notification glass ${kind}" part="panel">
      ${icon(kind)}
      <p><bdi>${text}</bdi> ${modBadge(this.words, mod)}</p>
      ${iconButton("close", this.words.say("hud.dismiss"), () => hud.dismiss(id))}
    </div>`;
  }
}
