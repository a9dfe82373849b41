import { css, html, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { type Client, contentOf } from "../client.js";
import { BaseElement } from "./base/element.js";

/** As its own speakers call it, since they may read no other. */
function ownName(language: string): string {
  const name = new Intl.DisplayNames([language, "en"], { type: "language" }).of(language) ?? language;
  return name.replace(/^./u, (first) => first.toLocaleUpperCase(language));
}

/** `<modyard-language>`: lets the player choose a language, if there are several. */
export class LanguageElement extends BaseElement {
  static override styles = [
    BaseElement.styles,
    css`
      select {
        max-width: 100%;
      }
      .refusal:not([data-shown]) {
        position: absolute;
      }
    `,
  ];

  protected override draw(client: Client): TemplateResult | undefined {
    const content = contentOf(client);
    if (content.languages.length < 2) return undefined;
    const choose = ({ target }: Event): unknown =>
      content.setLanguage((target as HTMLSelectElement).value).then((reply) => reply.ok || this.ask(reply));
    const option = (language: string): TemplateResult =>
      html`<option value=${language} lang=${language} .selected=${live(language === content.language)}>
        ${ownName(language)}
      </option>`;
    return html`<select
        class="field"
        part="select"
        aria-label=${this.words.say("language.title")}
        @change=${choose}
      >
        ${content.languages.map(option)}
      </select>
      ${this.refusalAt()}`;
  }
}
