import { css, html, type TemplateResult } from "lit";
import { repeat } from "lit/directives/repeat.js";
import type { BarView, HudFrame } from "../../client.js";
import { BaseElement } from "../base/element.js";
import { usableColor, vars } from "../base/looks.js";
import { FrameElement } from "./frame-element.js";

/** `<modyard-bars>` */
export class BarsElement extends FrameElement {
  static override styles = [
    BaseElement.styles,
    css`
      :host {
        display: grid;
        align-content: start;
        gap: 0.3em;
        width: 14em;
        max-width: 100%;
      }
      .bar {
        min-width: 0;
        padding: 0.3em 0.6em 0.5em;
        border-radius: var(--small-radius);
        opacity: var(--opacity);
      }
      .text {
        display: flex;
        justify-content: space-between;
        gap: 0.6em;
        margin-bottom: 0.25em;
        font-size: 0.85em;
        font-weight: 700;
        font-variant-numeric: tabular-nums;
        white-space: nowrap;
      }
      .meter {
        height: 0.55em;
      }
    `,
  ];

  protected override moves({ bars, animating }: HudFrame): boolean {
    return animating && bars.length > 0;
  }

  protected drawFrame({ bars }: HudFrame): unknown {
    const shown = bars.filter(({ opacity }) => opacity > 0);
    return repeat(
      shown,
      ({ id }) => id,
      (bar) => this.#bar(bar),
    );
  }

  #bar({ id, label, color, value, shown, opacity }: BarView): TemplateResult {
    return html`<div
      class="bar glass"
      part="panel"
      role="meter"
      aria-label=${label || id.slice(id.indexOf("/") + 1)}
      aria-valuenow=${Math.round(value * 100)}
      ${vars({ share: shown, tint: usableColor(color), opacity })}
    >
      <div class="text">
        <span class="clipped">${label}</span>
        <span>${this.words.number(value, { style: "percent" })}</span>
      </div>
      <div class="meter"></div>
    </div>`;
  }
}
