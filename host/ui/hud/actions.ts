import { css, html, type TemplateResult } from "lit";
import { repeat } from "lit/directives/repeat.js";
import type { ActionView, HudClient, HudFrame } from "../../client.js";
import { BaseElement } from "../base/element.js";
import { keepFocus } from "../base/focus.js";
import { iconButton } from "../base/icons.js";
import { usableColor, vars } from "../base/looks.js";
import { FrameElement } from "./frame-element.js";

/** `<modyard-actions>` */
export class ActionsElement extends FrameElement {
  static override styles = [
    BaseElement.styles,
    css`
      :host {
        width: 19em;
        max-width: 100%;
      }
      .action {
        display: flex;
        align-items: center;
        gap: 0.4em;
        margin-top: 0.4em;
        padding: 0.45em 0.8em 0.6em;
        animation: appear 0.15s;
        pointer-events: auto;
      }
      .progress {
        flex: 1;
        min-width: 0;
        font-weight: 700;
      }
      .meter {
        height: 0.6em;
        margin-top: 0.3em;
      }
      .plain {
        margin-inline-end: -0.4em;
      }
    `,
  ];

  protected override moves({ actions }: HudFrame): boolean {
    return actions.length > 0;
  }

  protected drawFrame({ actions }: HudFrame, hud: HudClient): TemplateResult {
    return html`${this.refusalAt()}${repeat(
      actions,
      ({ id }) => id,
      (action) => this.#action(action, hud),
    )}`;
  }

  #action({ id, label, color, cancellable, progress }: ActionView, hud: HudClient): TemplateResult {
    const cancel = this.words.say("hud.cancelAction", { name: label });
    return html`<div class="action glass" part="panel" @mousedown=${keepFocus}>
      <div
        class="progress"
        role="progressbar"
        aria-label=${label}
        aria-valuenow=${Math.round(progress * 100)}
      >
        <div class="clipped">${label}</div>
        <div class="meter" ${vars({ share: progress, tint: usableColor(color) })}></div>
      </div>
      ${cancellable ? iconButton("close", cancel, () => this.ask(hud.cancelAction(id))) : ""}
    </div>`;
  }
}
