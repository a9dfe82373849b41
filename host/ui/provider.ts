import { css, html, type TemplateResult } from "lit";
import { BaseElement } from "./base/element.js";

/** `<modyard-ui>`: only hands its properties on, and leaves the look of the game's own elements alone. */
export class ProviderElement extends BaseElement {
  static override styles = css`
    :host(:not([hidden])) {
      display: contents;
    }
  `;

  protected override get hasOwnText(): boolean {
    return false;
  }

  protected override render(): TemplateResult {
    return html`<slot></slot>`;
  }
}
