import type { ControlValue, ControlView, PanelsClient, PanelView, Reply } from "../../client.js";
import type { BaseElement } from "../base/element.js";

interface Entry {
  readonly value: ControlValue;
  /** Set once the host has taken it: the control's own value then. It is shown until that changes. */
  over?: { value: ControlValue | undefined };
}

const TYPING_PAUSE_MS = 120;

export const idOf = (panel: PanelView, control: ControlView): string => `c${panel.serial}-${control.id}`;

/** What a player has entered in panels, so that news from the host does not wipe it. */
export class Entries {
  readonly #entries = new Map<string, Entry>();
  #typing: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly element: BaseElement,
    private readonly panels: PanelsClient,
  ) {}

  valueOf(panel: PanelView, control: ControlView): ControlValue | undefined {
    const id = idOf(panel, control);
    const over = this.#entries.get(id)?.over;
    if (over && over.value !== control.value) this.#entries.delete(id);
    return this.#entries.get(id)?.value ?? control.value;
  }

  draft(panel: PanelView, control: ControlView, value: ControlValue): Entry {
    const entry = { value };
    this.#entries.set(idOf(panel, control), entry);
    this.element.requestUpdate();
    return entry;
  }

  useSoon(panel: PanelView, control: ControlView, text: string): void {
    this.draft(panel, control, text);
    clearTimeout(this.#typing);
    this.#typing = setTimeout(() => void this.panels.use(panel, control, text), TYPING_PAUSE_MS);
  }

  /** A control that was given a `value` shows that again once the host has answered. Others keep the player's. */
  async send(
    panel: PanelView,
    control: ControlView,
    value: ControlValue | undefined,
    request: () => Promise<Reply>,
  ): Promise<void> {
    clearTimeout(this.#typing);
    const id = idOf(panel, control);
    const entry = value === undefined ? undefined : this.draft(panel, control, value);
    const taken = await this.element.ask(request(), id);
    if (!entry || this.#entries.get(id) !== entry) return;
    if (!taken && control.type.endsWith("Field")) return;
    if (taken && (control.value === undefined || control.type === "tabs"))
      entry.over = { value: control.value };
    else this.#entries.delete(id);
    this.element.requestUpdate();
  }

  keepOnly(open: readonly PanelView[]): void {
    const serials = new Set(open.map(({ serial }) => serial));
    for (const id of this.#entries.keys()) if (!serials.has(parseInt(id.slice(1)))) this.#entries.delete(id);
  }
}
