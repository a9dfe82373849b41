import type { Position, Reply } from "../../kernel/net/index.js";

export const HUD_CHANNEL = "modyard.hud";

/** How often, in game time, the progress of an action or a hold is sent. A client fills in between. */
export const PROGRESS_STEP_MS = 250;

export interface BarLook {
  readonly label?: string;
  readonly color?: string;
  readonly priority: number;
  readonly smoothMs: number;
  readonly idleMs?: number;
}

export interface Timed {
  readonly serial: number;
  readonly elapsedMs: number;
  readonly durationMs: number;
}

interface ActionState extends Timed {
  readonly label: string;
  readonly color?: string;
  readonly cancellable: boolean;
}

export interface NotificationView {
  readonly id: number;
  readonly text: string;
  readonly kind: "info" | "success" | "warning" | "error";
  /** The mod that sent it, if one did. */
  readonly mod?: string;
}

export interface MenuItemView {
  /** What `choose` takes. Hidden items leave gaps. */
  readonly index: number;
  readonly label: string;
  readonly description?: string;
  /** A `data:` URL. */
  readonly icon?: string;
  readonly color?: string;
  readonly enabled: boolean;
}

export interface MenuView {
  /** Changes when another menu opens, or this one's items do. */
  readonly serial: number;
  readonly title: string;
  readonly text?: string;
  readonly mod?: string;
  readonly items: readonly MenuItemView[];
}

export interface OptionState {
  /** What `press` takes. Hidden options leave gaps. */
  readonly index: number;
  readonly label: string;
  /** A `KeyboardEvent.code`, such as "KeyE". */
  readonly key: string;
  /** 0 for a tap. */
  readonly holdMs: number;
  readonly enabled: boolean;
}

interface PromptState {
  readonly serial: number;
  readonly position: Position;
  readonly label?: string;
  readonly scale: number;
  readonly options: readonly OptionState[];
}

export interface HoldState extends Timed {
  readonly prompt: string;
  readonly option: number;
}

/** Ids in keys are "<mod>/<id>", where the game's `<mod>` is empty. */
export interface HudShape {
  state: {
    [key: `bar:${string}`]: BarLook;
    [key: `fill:${string}`]: number;
    [key: `action:${string}`]: ActionState;
    [key: `notification:${number}`]: NotificationView;
    [key: `prompt:${string}`]: PromptState;
    menu: MenuView;
    /** The prompts that the player can use, nearest first. */
    reach: readonly string[];
    hold: HoldState;
  };
  requests: {
    cancelAction(serial: number): Reply;
    dismiss(id: number): Reply;
    choose(choice: { serial: number; index: number }): Reply;
    closeMenu(serial: number): Reply;
    press(press: { prompt: string; serial: number; option: number }): Reply;
    release(): Reply;
  };
}

/** The action under which players rebind the prompts that have this key. No mod's id is empty, so none can take it. */
export const promptControl = (key: string): string => `:prompt/${key}`.toLowerCase();
