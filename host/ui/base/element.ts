import {
  type CSSResultGroup,
  html,
  LitElement,
  type PropertyDeclarations,
  type PropertyValues,
  type TemplateResult,
} from "lit";
import { type Client, contentOf, type Refusal, type Reply } from "../../client.js";
import type { UiElement, UiProperties } from "../tags.js";
import { controls } from "./controls.js";
import { note } from "./icons.js";
import type { Labels } from "./labels.js";
import { theme } from "./theme.js";
import { Words } from "./words.js";

const SHARED = ["client", "project", "itemImage", "labels"] as const;
const REFUSAL_SHOWN_MS = 5_000;

/** The parent as the page is laid out: through slots and out of shadow trees. */
export function parentOf(node: Node): Node | undefined {
  return (node as Element).assignedSlot ?? node.parentNode ?? (node as ShadowRoot).host;
}

/** Takes properties from the element around it, follows the client while on the page, and shows refusals. */
export class BaseElement extends LitElement implements UiElement {
  static override properties: PropertyDeclarations = Object.fromEntries(
    SHARED.map((name) => [name, { attribute: false }]),
  );
  static override styles: CSSResultGroup = [theme, controls];
  /** Every element that is on the page, inside shadow trees too. */
  static readonly onPage = new Set<BaseElement>();

  declare client: UiProperties["client"];
  declare project: UiProperties["project"];
  declare itemImage: UiProperties["itemImage"];
  declare labels: UiProperties["labels"];

  readonly words = new Words(
    (key) => this.#label(key),
    () => this.#following && contentOf(this.#following.client),
  );

  #outer: BaseElement | undefined;
  readonly #inner = new Set<BaseElement>();
  #following: { client: Client; stop: AbortController } | undefined;
  #refused: { refusal: Refusal; place: string } | undefined;
  #language: string | undefined;
  #refusalTimer: ReturnType<typeof setTimeout> | undefined;

  /** The element's own value, or else that of the nearest element around it that has one. */
  shared<Name extends keyof UiProperties>(name: Name): UiProperties[Name] {
    return (this as UiProperties)[name] ?? this.#outer?.shared(name);
  }

  /** Awaits a request. If it is refused, `refusalAt(place)` says why for a while. */
  async ask(request: Promise<Reply> | Reply, place = ""): Promise<boolean> {
    const reply = await request;
    clearTimeout(this.#refusalTimer);
    this.#refused = reply.ok ? undefined : { refusal: reply, place };
    this.requestUpdate();
    if (reply.ok) return true;
    if (this.refusalsFade) this.#refusalTimer = setTimeout(() => this.ask({ ok: true }), REFUSAL_SHOWN_MS);
    const detail = { reason: reply.reason, message: this.words.refusal(reply) };
    this.dispatchEvent(new CustomEvent("modyard-refusal", { detail, bubbles: true, composed: true }));
    return false;
  }

  /** It is always there, since a screen reader reads only an alert that changes. */
  refusalAt(place = ""): TemplateResult {
    const shown = this.isRefused(place) ? note("error", this.words.refusal(this.#refused!.refusal)) : "";
    return html`<div class="refusal" role="alert" ?data-shown=${shown !== ""}>${shown}</div>`;
  }

  isRefused(place: string): boolean {
    return this.#refused?.place === place;
  }

  find<Found extends HTMLElement = HTMLElement>(selector: string): Found | null {
    return this.shadowRoot?.querySelector<Found>(selector) ?? null;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    BaseElement.onPage.add(this);
    let node = parentOf(this);
    while (node && !(node instanceof BaseElement)) node = parentOf(node);
    this.#outer = node;
    if (node) node.#inner.add(this);
    this.requestUpdate();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    BaseElement.onPage.delete(this);
    if (this.#outer) this.#outer.#inner.delete(this);
    this.#outer = undefined;
    this.#followClient(undefined);
    clearTimeout(this.#refusalTimer);
    this.#refused = undefined;
  }

  /** False for forms, where the reason stays until the next request. */
  protected get refusalsFade(): boolean {
    return true;
  }

  /** False for an element that only holds the game's. */
  protected get hasOwnText(): boolean {
    return true;
  }

  /** Starts to listen to a client. `signal` aborts when it is replaced, or the element leaves the page. */
  protected follow(_client: Client, _signal: AbortSignal): void {}

  protected redrawOn(model: { subscribe(listener: () => void): () => void }, signal: AbortSignal): void {
    signal.addEventListener(
      "abort",
      model.subscribe(() => this.requestUpdate()),
    );
  }

  /** What the element shows of a client. */
  protected draw(_client: Client): unknown {
    return undefined;
  }

  protected override willUpdate(changed: PropertyValues): void {
    this.#followClient(this.isConnected ? this.shared("client") : undefined);
    this.#takeLanguage();
    if (SHARED.some((name) => changed.has(name))) this.#redrawInner();
  }

  protected override render(): unknown {
    return this.#following && this.draw(this.#following.client);
  }

  #followClient(client: Client | undefined): void {
    if (client === this.#following?.client) return;
    this.#following?.stop.abort();
    this.#following = client ? { client, stop: new AbortController() } : undefined;
    if (!client) return;
    const { signal } = this.#following!.stop;
    this.follow(client, signal);
    const stop = contentOf(client).subscribe(({ text }) => text && this.requestUpdate());
    signal.addEventListener("abort", stop);
  }

  /** Where the game has no messages, the page's own language and direction hold. */
  #takeLanguage(): void {
    const content = this.#following && this.hasOwnText ? contentOf(this.#following.client) : undefined;
    if (content?.language === this.#language) return;
    this.#language = content?.language;
    if (this.#language) Object.assign(this, { lang: this.#language, dir: content!.direction });
    else for (const name of ["lang", "dir"]) this.removeAttribute(name);
  }

  #redrawInner(): void {
    for (const element of this.#inner) {
      element.requestUpdate();
      element.#redrawInner();
    }
  }

  #label(key: keyof Labels): string | undefined {
    return this.labels?.[key] ?? (this.#outer && this.#outer.#label(key));
  }
}
