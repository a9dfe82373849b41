import type { Client, ItemLook, Position } from "../client.js";
import type { Labels } from "./base/labels.js";

/** What every element takes. One that is not set comes from the `<modyard-ui>` around it. */
export interface UiProperties {
  client: Client | undefined;
  /** Where a world position is, in CSS pixels from the top left of the prompts; undefined if out of sight. */
  project: ((position: Position) => { x: number; y: number } | undefined) | undefined;
  /** The URL of a picture for an item that brings none. Mods choose `image` and `name`: look them up in a table. */
  itemImage: ((item: ItemLook) => string | undefined) | undefined;
  labels: Labels | undefined;
}

/** Any of Modyard's elements. */
export interface UiElement extends HTMLElement, UiProperties {}

declare global {
  interface HTMLElementTagNameMap {
    "modyard-ui": UiElement;
    "modyard-hud": UiElement & { without: string | undefined };
    "modyard-bars": UiElement;
    "modyard-actions": UiElement;
    "modyard-notifications": UiElement;
    "modyard-menu": UiElement;
    "modyard-prompts": UiElement;
    "modyard-panels": UiElement;
    "modyard-chat": UiElement & { openKey: string | undefined };
    "modyard-inventory": UiElement & { inventories: string | undefined; screen?: boolean | undefined };
    "modyard-mods": UiElement;
    "modyard-settings": UiElement & { mod: string | undefined };
    "modyard-keys": UiElement;
    "modyard-language": UiElement;
  }

  interface GlobalEventHandlersEventMap {
    "modyard-refusal": CustomEvent<{ reason: string; message: string }>;
  }
}
