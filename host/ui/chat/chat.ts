import { html, type TemplateResult } from "lit";
import { repeat } from "lit/directives/repeat.js";
import { type ChatClient, type ChatMessage, chatOf, type Client } from "../../client.js";
import { BaseElement } from "../base/element.js";
import { isFreeKey, keepFocus } from "../base/focus.js";
import { icon } from "../base/icons.js";
import { usableColor, vars } from "../base/looks.js";
import { modBadge } from "../base/mod-badge.js";
import { chatStyles } from "./styles.js";
import { UNITS_PER_CHAR } from "../../features/chat/shape.js";

const RECALLED_LINES = 50;
const HINTS = 6;

/** `<modyard-chat>` */
export class ChatElement extends BaseElement {
  static override properties = { openKey: { attribute: "open-key" } };
  static override styles = [BaseElement.styles, chatStyles];

  declare openKey: string | undefined;

  /** What the player has sent, newest first, and which of those is in the field. */
  #sent: string[] = [];
  #recalled = -1;
  #openedByKey = false;

  override focus(options?: FocusOptions): void {
    this.#field?.focus(options);
  }

  get #field(): HTMLInputElement | null {
    return this.find("input");
  }

  protected override follow(client: Client, signal: AbortSignal): void {
    this.redrawOn(chatOf(client), signal);
    const open = (event: KeyboardEvent): void => {
      if (event.code !== (this.openKey ?? "Enter") || !event.code || event.repeat) return;
      if (!this.#field || !isFreeKey(event, this)) return;
      event.preventDefault();
      this.focus();
      this.#openedByKey = true;
    };
    document.addEventListener("keydown", open, { signal });
  }

  protected override draw(client: Client): TemplateResult | undefined {
    const chat = chatOf(client);
    if (chat.maxChars === undefined) return undefined;
    const { words } = this;
    const { messages } = chat;

    return html`<div class="glass" part="panel">
      <div role="log" aria-label=${words.say("chat.title")} tabindex=${messages.length > 0 ? 0 : -1}>
        <div>
          ${repeat(
            messages,
            ({ id }) => id,
            (message) => this.#message(message),
          )}
        </div>
      </div>
      ${this.#hints(chat)} ${this.refusalAt()}
      <form @submit=${(event: Event) => this.#send(event, chat)}>
        <input
          class="field"
          aria-label=${words.say("chat.message")}
          placeholder=${words.say("chat.placeholder")}
          maxlength=${chat.maxChars * UNITS_PER_CHAR}
          autocomplete="off"
          enterkeyhint="send"
          @input=${() => this.requestUpdate()}
          @keydown=${this.#onKey}
          @blur=${() => (this.#openedByKey = false)}
        />
        <button class="plain" aria-label=${words.say("chat.send")} @mousedown=${keepFocus}>
          ${icon("send")}
        </button>
      </form>
    </div>`;
  }

  #message({ line, spans, mod, color, font, sentAt }: ChatMessage): TemplateResult {
    const parts = spans?.map(
      ({ text, color, bold }) =>
        html`<span class=${bold ? "bold" : ""} ${vars({ tint: usableColor(color) })}>${text}</span>`,
    );
    return html`<p>
      ${sentAt === undefined ? "" : html`<time>${this.words.time(sentAt)}</time>`}
      ${modBadge(this.words, mod)}
      <bdi ${vars({ tint: usableColor(color), family: font })}>${parts ?? line}</bdi>
    </p>`;
  }

  /** The chat classes whose prefix the player has begun. */
  #hints({ classes }: ChatClient): TemplateResult | undefined {
    const typed = this.#field?.value.toLowerCase();
    if (!typed) return undefined;
    const hints = classes.flatMap(({ label, prefixes }) => {
      const prefix = prefixes.find((prefix) => prefix.toLowerCase().startsWith(typed));
      if (prefix === undefined) return [];
      return html`<button @mousedown=${keepFocus} @click=${() => this.#fill(`${prefix} `)}>
        ${prefix} <span>${label}</span>
      </button>`;
    });
    return hints.length > 0 ? html`<div class="hints">${hints.slice(0, HINTS)}</div>` : undefined;
  }

  #fill(line: string): void {
    this.#field!.value = line;
    this.focus();
    this.requestUpdate();
  }

  #onKey(event: KeyboardEvent): void {
    if (event.isComposing) return;
    if (event.key === "Escape") this.#field!.blur();
    else if (event.key === "ArrowUp") this.#recall(1);
    else if (event.key === "ArrowDown") this.#recall(-1);
    else return;
    event.preventDefault();
  }

  #recall(step: number): void {
    const next = this.#recalled + step;
    if (next < -1 || next >= this.#sent.length) return;
    this.#recalled = next;
    this.#fill(this.#sent[next] ?? "");
  }

  /** A player who came by the key goes back to the game. A refused line is given back. */
  async #send(event: Event, chat: ChatClient): Promise<void> {
    event.preventDefault();
    const field = this.#field!;
    const line = field.value;
    field.value = "";
    if (this.#openedByKey) field.blur();
    if (line.trim() === "") return;
    this.#sent = [line, ...this.#sent.filter((sent) => sent !== line)].slice(0, RECALLED_LINES);
    this.#recalled = -1;
    this.find("[role=log]")!.scrollTop = 0;
    if (!(await this.ask(chat.say(line)))) field.value ||= line;
  }
}
