import { html, nothing, type TemplateResult } from "lit";
import { repeat } from "lit/directives/repeat.js";
import {
  type Client,
  type InputClient,
  inputOf,
  type KeyBinding,
  type KeyBindingGroup,
  keyLabel,
  type Reply,
} from "../../client.js";
import { BaseElement } from "../base/element.js";
import { icon, iconButton, note } from "../base/icons.js";
import { keysStyles } from "./styles.js";

/** `<modyard-keys>` */
export class KeysElement extends BaseElement {
  static override styles = [BaseElement.styles, keysStyles];

  #input!: InputClient;
  #search = "";
  #captures = 0;

  protected override follow(client: Client, signal: AbortSignal): void {
    const input = (this.#input = inputOf(client));
    this.redrawOn(input, signal);
    signal.addEventListener("abort", () => this.#captures > 0 && input.cancelCapture());
  }

  protected override draw(): TemplateResult | undefined {
    const { words } = this;
    const { groups, capturing } = this.#input;
    if (groups.length === 0) return undefined;
    const found = groups.map((group) => this.#matching(group)).filter(({ bindings }) => bindings.length > 0);
    const customized = groups.some(({ bindings }) => bindings.some((row) => row.customized));
    const onSearch = (event: Event): void => {
      this.#search = (event.target as HTMLInputElement).value.trim().toLowerCase();
      this.requestUpdate();
    };
    const search = words.say("keys.search");
    return html`<div class="panel" part="panel" role="group" aria-labelledby="title">
      <div class="head">
        <h2 id="title">${words.say("keys.title")}</h2>
        <input class="field" type="search" aria-label=${search} placeholder=${search} @input=${onSearch} />
      </div>
      ${this.refusalAt()}
      ${repeat(
        found,
        ({ mod }) => mod?.id,
        (group) => this.#group(group),
      )}
      ${found.length === 0 ? html`<p class="empty">${words.say("keys.none")}</p>` : ""}
      <div class="foot">
        <button aria-disabled=${!customized} @click=${() => this.ask(this.#input.reset())}>
          ${icon("reset")} ${words.say("keys.resetAll")}
        </button>
      </div>
      <div class="unseen" role="status">${capturing && this.#help(capturing.id)}</div>
    </div>`;
  }

  #help(id: string): string {
    return this.words.say("keys.pressHelp", { name: this.#input.binding(id)?.label ?? id });
  }

  #keyName(chord: string): string {
    return this.words.key(keyLabel(chord));
  }

  #matching({ mod, bindings }: KeyBindingGroup): KeyBindingGroup {
    const matches = ({ label, section, keys }: KeyBinding): boolean =>
      [mod?.name ?? "", label, section, ...keys.map((key) => this.#keyName(key))].some((text) =>
        text.toLowerCase().includes(this.#search),
      );
    return { mod, bindings: bindings.filter(matches) };
  }

  #group({ mod, bindings }: KeyBindingGroup): TemplateResult {
    const name = mod?.name ?? this.words.say("keys.game");
    const reset = (event: Event): unknown => this.#change(event, this.#input.reset({ mod: mod?.id ?? null }));
    const row = (binding: KeyBinding, at: number): TemplateResult => {
      const { section } = binding;
      const starts = section !== "" && section !== name && section !== bindings[at - 1]?.section;
      return html`${starts ? html`<h4 class="caption">${section}</h4>` : ""}${this.#row(binding)}`;
    };
    return html`<div class="group" role="group" aria-label=${name}>
      <div class="owner">
        <h3>${name}</h3>
        ${bindings.some(({ customized }) => customized) ? this.#resetButton(name, reset) : ""}
      </div>
      ${repeat(bindings, ({ id }) => id, row)}
    </div>`;
  }

  #resetButton(name: string, reset: (event: Event) => unknown): TemplateResult {
    return iconButton("reset", this.words.say("resetNamed", { name }), reset);
  }

  #row(binding: KeyBinding): TemplateResult {
    const { id, label, tooltip, keys, customized, conflicts } = binding;
    const reset = (event: Event): unknown => this.#change(event, this.#input.reset({ id }), id);
    return html`<div class="row" role="group" aria-label=${label}>
      <div class="what">${label} ${tooltip ? html`<p class="muted">${tooltip}</p>` : ""}</div>
      <div class="keys">
        ${customized ? this.#resetButton(label, reset) : ""}
        ${keys.map((_, slot) => this.#key(binding, slot))}
        ${keys.length < this.#input.maxKeys ? this.#addButton(binding) : ""}
      </div>
      ${this.#input.capturing?.id === id ? html`<p class="help muted">${this.#help(id)}</p>` : ""}
      ${conflicts.map(({ key, controls }) =>
        this.#conflict(
          key,
          controls.filter((other) => other !== id),
        ),
      )}
      ${this.refusalAt(id)}
    </div>`;
  }

  #conflict(key: string, others: readonly string[]): TemplateResult {
    const names = this.words.list(others.map((id) => this.#input.binding(id)?.label ?? id));
    return note("warning", this.words.say("keys.conflict", { key: this.#keyName(key), names }));
  }

  #isWaiting(id: string, slot: number): boolean {
    const { capturing } = this.#input;
    return capturing?.id === id && capturing.slot === slot;
  }

  #key({ id, label: name, keys, conflicts }: KeyBinding, slot: number): TemplateResult {
    const { words } = this;
    const key = this.#keyName(keys[slot]!);
    const waiting = this.#isWaiting(id, slot);
    const others = keys.filter((_, at) => at !== slot);
    const remove = (event: Event): unknown => this.#change(event, this.#input.rebind(id, others), id);
    return html`<span
      class="key ${conflicts.some((conflict) => conflict.key === keys[slot]) ? "conflict" : ""}"
    >
      <button
        class=${waiting ? "waiting" : ""}
        aria-label=${waiting ? nothing : words.say("keys.change", { name, key })}
        @click=${(event: Event) => this.#capture(event, id, slot)}
      >
        ${waiting ? words.say("keys.press") : key}
      </button>
      ${iconButton("close", words.say("keys.remove", { name, key }), remove)}
    </span>`;
  }

  #addButton({ id, label: name, keys }: KeyBinding): TemplateResult {
    const { words } = this;
    const waiting = this.#isWaiting(id, keys.length);
    const unbound = html`<span class="muted">${words.say("keys.unbound")}</span>`;
    return html`${keys.length === 0 && !waiting ? unbound : ""}<button
        class="add ${waiting ? "waiting" : ""}"
        aria-label=${waiting ? nothing : words.say("keys.add", { name })}
        @click=${(event: Event) => this.#capture(event, id, keys.length)}
      >
        ${waiting ? words.say("keys.press") : icon("plus")}
      </button>`;
  }

  async #capture(event: Event, id: string, slot: number): Promise<void> {
    this.#captures++;
    const captured = this.#input.capture(id, slot).then((reply): Reply => {
      this.#captures--;
      return !reply.ok && reply.reason === "cancelled" ? { ok: true } : reply;
    });
    await this.#change(event, captured, id);
  }

  /** A change may take away the button that made it. The focus then stays in its row or group. */
  async #change(event: Event, request: Promise<Reply>, place?: string): Promise<void> {
    const button = event.currentTarget as HTMLElement;
    const group = button.closest("[role=group]")!;
    await this.ask(request, place);
    await this.updateComplete;
    if (!button.isConnected && document.activeElement === document.body)
      group.querySelector("button")?.focus();
  }
}
