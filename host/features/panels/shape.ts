import type { Reply } from "../../kernel/net/index.js";

export const PANELS_CHANNEL = "modyard.panels";

export const ANCHORS = [
  "top-left",
  "top",
  "top-right",
  "left",
  "center",
  "right",
  "bottom-left",
  "bottom",
  "bottom-right",
] as const;

export type ControlType =
  | "panel"
  | "group"
  | "row"
  | "column"
  | "list"
  | "table"
  | "tabs"
  | "tab"
  | "text"
  | "image"
  | "bar"
  | "button"
  | "checkbox"
  | "slider"
  | "choice"
  | "textField"
  | "numberField"
  | "inventory"
  | "settings";

export type ControlValue = string | number | boolean;

/** The properties of all controls; each has those of its type. Sizes are in em. */
export interface ControlProps {
  readonly type: ControlType;
  readonly label?: string;
  readonly text?: string;
  readonly title?: string;
  readonly value?: ControlValue;
  readonly hidden?: boolean;
  readonly disabled?: boolean;
  readonly hideLabel?: boolean;
  readonly look?: string;
  readonly color?: string;
  readonly font?: string;
  readonly size?: number;
  readonly width?: number;
  readonly height?: number;
  readonly gap?: number;
  readonly grow?: boolean;
  readonly wrap?: boolean;
  readonly card?: boolean;
  readonly align?: "start" | "center" | "end";
  readonly anchor?: (typeof ANCHORS)[number];
  readonly min?: number;
  readonly max?: number;
  readonly step?: number;
  readonly maxLength?: number;
  readonly placeholder?: string;
  readonly live?: boolean;
  readonly pixelated?: boolean;
  readonly options?: readonly { readonly value: string; readonly label: string }[];
  readonly columns?: readonly { readonly label: string }[];
  /** A `data:` URL, or the name of an asset. */
  readonly image?: string;
  /** It shows the first of these inventories that the player has open. */
  readonly inventories?: readonly string[];
}

/** A control on the wire. An `image` that is a number stands for one of the panel's images. */
export interface ControlState extends Omit<ControlProps, "image"> {
  readonly image?: string | number;
  readonly children?: readonly number[];
}

export interface PanelEvent {
  panel: number;
  control: number;
  /** Of the panel, as the player saw it. */
  revision: number;
  value?: ControlValue | undefined;
  submit?: boolean | undefined;
}

/** Keys begin with the panel's serial number. Each control has its own, so only what has changed is sent. */
export interface PanelsShape {
  state: {
    /** False for a player who is not shown everyone's panel. */
    [key: `${number}`]: { id: string; mod?: string | undefined; root: number } | false;
    [key: `${number}:r`]: number;
    [key: `${number}:i${number}`]: string;
    [key: `${number}.${number}`]: ControlState;
  };
  requests: {
    use(event: PanelEvent): Reply;
    close(panel: number): Reply;
  };
}
