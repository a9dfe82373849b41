import { html, nothing, type TemplateResult } from "lit";
import { repeat } from "lit/directives/repeat.js";
import {
  type Client,
  contentOf,
  type ControlView,
  managerOf,
  type PanelsClient,
  panelsOf,
  type PanelView,
} from "../../client.js";
import { focusedIn, isTyping } from "../../features/input/device/focus.js";
import { BaseElement } from "../base/element.js";
import { keepFocus } from "../base/focus.js";
import { icon, iconButton } from "../base/icons.js";
import { embeddedImage, vars } from "../base/looks.js";
import { modBadge } from "../base/mod-badge.js";
import { controlStyles } from "./control-styles.js";
import { Entries, idOf } from "./entries.js";
import { FIELDS } from "./fields.js";
import { frameStyles } from "./frame-styles.js";
import { em, LAYOUT, shown } from "./layout.js";
import type { Drawer, Scene } from "./scene.js";
import { PadSteering, step } from "./steering.js";

const DRAWERS: Partial<Record<ControlView["type"], Drawer>> = { ...LAYOUT, ...FIELDS };
const TYPED_IN = "input:not([type=checkbox]), select, .list";

function overlap(a: DOMRect, b: DOMRect): boolean {
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

/** `<modyard-panels>`: mods' windows, and what they have anchored to the HUD. */
export class PanelsElement extends BaseElement {
  static override styles = [BaseElement.styles, frameStyles, controlStyles];

  #panels!: PanelsClient;
  #entries!: Entries;
  /** The mods whose panels the player has put away. No mod can bring them back. */
  readonly #folded = new Set<string>();
  readonly #pad = new PadSteering();
  #windows: number[] = [];
  #lastUsed = "";
  #focusBefore: Element | null = null;
  #hadFocus = false;
  #nextFrame = 0;

  protected override follow(client: Client, signal: AbortSignal): void {
    this.#panels = panelsOf(client);
    this.#entries = new Entries(this, this.#panels);
    this.redrawOn(this.#panels, signal);
    for (const model of [contentOf(client), managerOf(client)]) this.redrawOn(model, signal);
    signal.addEventListener("abort", () => cancelAnimationFrame(this.#nextFrame));
  }

  protected override draw(client: Client): TemplateResult {
    const { open } = this.#panels;
    this.#entries.keepOnly(open);
    const unfolded = open.filter(({ mod }) => !this.#folded.has(mod!));
    const places = new Map<string, PanelView[]>();
    for (const panel of unfolded) {
      const place = panel.root.anchor ?? "windows";
      places.set(place, [...(places.get(place) ?? []), panel]);
    }
    const place = ([name, panels]: [string, PanelView[]]): unknown =>
      html`<div class="place" data-place=${name}>
        ${repeat(
          panels,
          ({ serial }) => serial,
          (panel) => this.#frame(panel, client),
        )}
      </div>`;
    const folded = [...this.#folded].filter((mod) => open.some((panel) => panel.mod === mod));
    return html`${repeat(places, ([name]) => name, place)}
      <div class="tray">${folded.map((mod) => this.#chip(mod))}</div>`;
  }

  /** A window takes the focus itself rather than give it to a control, so that a key that is down presses nothing. */
  protected override updated(): void {
    const windows = this.#all("[role=dialog]");
    const before = this.#windows;
    this.#windows = windows.map(({ dataset }) => Number(dataset.serial));
    this.#watch(performance.now());
    const opened = windows.findLast((_, at) => !before.includes(this.#windows[at]!));
    if (opened && before.length === 0) this.#focusBefore = focusedIn(document);
    const dropped =
      document.activeElement === document.body && (this.#hadFocus || before.length > windows.length);
    const next =
      opened && !isTyping(document) ? opened : dropped ? (windows.at(-1) ?? this.#focusBefore) : undefined;
    if (opened && next) this.#pad.forget();
    (next as HTMLElement | null | undefined)?.focus({ preventScroll: true });
  }

  protected override update(changed: Map<PropertyKey, unknown>): void {
    this.#hadFocus = !!this.shadowRoot?.activeElement;
    super.update(changed);
  }

  #all(selector: string): HTMLElement[] {
    return [...this.renderRoot.querySelectorAll<HTMLElement>(selector)];
  }

  /** On every frame while there are panels, since neither a pad nor the page's layout can be listened to. */
  #watch(nowMs: number): void {
    cancelAnimationFrame(this.#nextFrame);
    const frames = this.#all(".frame, .tray button");
    if (frames.length === 0 || !this.isConnected) return this.#pad.forget();
    const managers = [...BaseElement.onPage]
      .filter(
        (one) =>
          one.localName === "modyard-mods" &&
          one.checkVisibility({ opacityProperty: true, visibilityProperty: true }),
      )
      .map((one) => one.getBoundingClientRect());
    for (const frame of frames)
      frame.toggleAttribute(
        "data-yields",
        managers.some((box) => overlap(box, frame.getBoundingClientRect())),
      );
    this.#nextFrame = requestAnimationFrame((atMs) => this.#watch(atMs));
    this.#pad.read(
      frames.filter((frame) => !frame.matches("[data-yields]")),
      nowMs,
    );
  }

  #frame(panel: PanelView, client: Client): TemplateResult {
    const { root, mod, serial } = panel;
    const { words } = this;
    const close = (): unknown => this.#panels.close(panel);
    const onKey = (event: KeyboardEvent): void => {
      const target = event.composedPath()[0] as HTMLElement;
      if (event.defaultPrevented || event.isComposing) return;
      if (event.key === "Escape") void (root.anchor ? target.blur() : close());
      else if (/^Arrow(Up|Down)$/.test(event.key) && event.isTrusted && !target.matches(TYPED_IN))
        step(event.currentTarget as HTMLElement, event.key === "ArrowUp" ? -1 : 1);
      else return;
      event.preventDefault();
    };
    // A click on the HUD leaves the keys with the game.
    const onPress = (event: MouseEvent): unknown =>
      root.anchor && !(event.composedPath()[0] as Element).matches(TYPED_IN) && keepFocus(event);
    return html`<section
      class="frame ${root.anchor ? "glass" : "panel"}"
      part="panel"
      role=${root.anchor ? "group" : "dialog"}
      aria-labelledby="title${serial}"
      tabindex="-1"
      data-serial=${serial}
      data-takes-pad
      ${vars({ width: em(root.width), height: em(root.height) })}
      @keydown=${onKey}
      @mousedown=${onPress}
    >
      <div class="head">
        <h2 id="title${serial}" class="clipped">${root.title}</h2>
        ${modBadge(words, mod)}
        ${mod === undefined ? nothing : iconButton("down", words.say("panels.fold", { name: mod }), () => this.#fold(mod, true))}
        ${iconButton("close", words.say("panels.close", { name: root.title! }), close)}
      </div>
      <div class="body control column" tabindex=${root.height === undefined ? nothing : 0}>
        ${this.#sceneOf(panel, client).draw(root.children)}
      </div>
      ${this.refusalAt(this.#lastUsed.startsWith(`c${serial}-`) ? this.#lastUsed : "none")}
    </section>`;
  }

  #chip(mod: string): TemplateResult {
    return html`<button
      class="glass"
      data-takes-pad
      aria-label=${this.words.say("panels.unfold", { name: mod })}
      @click=${() => this.#fold(mod, false)}
    >
      ${icon("up")}${mod}
    </button>`;
  }

  #fold(mod: string, folded: boolean): void {
    this.#folded[folded ? "add" : "delete"](mod);
    this.requestUpdate();
  }

  #sceneOf(panel: PanelView, client: Client): Scene {
    const [entries, panels] = [this.#entries, this.#panels];
    const send: Entries["send"] = (...args) => (
      (this.#lastUsed = idOf(panel, args[1])),
      entries.send(...args)
    );
    const scene: Scene = {
      panel,
      client,
      words: this.words,
      idOf: (control) => idOf(panel, control),
      valueOf: (control) => entries.valueOf(panel, control),
      imageOf: ({ image }) => image && (embeddedImage(image) ?? contentOf(client).url(image)),
      isRefused: (control) => this.isRefused(idOf(panel, control)),
      draft: (control, value) => void entries.draft(panel, control, value),
      use: (control, value) => send(panel, control, value, () => panels.use(panel, control, value)),
      useSoon: (control, text) => entries.useSoon(panel, control, text),
      submit: (control, text) => send(panel, control, text, () => panels.submit(panel, control, text)),
      draw: (controls) =>
        repeat(
          shown(controls),
          ({ id }) => id,
          (control) => DRAWERS[control.type]?.(control, scene),
        ),
    };
    return scene;
  }
}
