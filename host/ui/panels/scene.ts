import type { TemplateResult } from "lit";
import type { Client, ControlValue, ControlView, PanelView } from "../../client.js";
import type { Words } from "../base/words.js";

/** What the controls of one panel are drawn with. */
export interface Scene {
  readonly panel: PanelView;
  readonly client: Client;
  readonly words: Words;
  /** Unique in the element. */
  idOf(control: ControlView): string;
  /** What the player has entered, or else the control's value. */
  valueOf(control: ControlView): ControlValue | undefined;
  imageOf(control: ControlView): string | undefined;
  isRefused(control: ControlView): boolean;
  /** Keeps what is half entered. */
  draft(control: ControlView, value: ControlValue): void;
  /** Tells the host. */
  use(control: ControlView, value?: ControlValue): Promise<void>;
  /** Tells the host soon, and goes on showing the value whatever it answers. */
  useSoon(control: ControlView, text: string): void;
  submit(control: ControlView, text: string): Promise<void>;
  draw(controls: readonly ControlView[]): unknown;
}

export type Drawer = (control: ControlView, scene: Scene) => TemplateResult | undefined;
