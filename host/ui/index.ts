/** `modyard/ui`: web components that draw a client. Importing it registers them. */
import { ChatElement } from "./chat/chat.js";
import { ActionsElement } from "./hud/actions.js";
import { BarsElement } from "./hud/bars.js";
import { MenuElement } from "./hud/menu.js";
import { NotificationsElement } from "./hud/notifications.js";
import { OverlayElement } from "./hud/overlay.js";
import { PromptsElement } from "./hud/prompts.js";
import { InventoryElement } from "./inventory/inventory.js";
import { KeysElement } from "./keys/keys.js";
import { LanguageElement } from "./language.js";
import { ModsElement } from "./mods/mods.js";
import { SettingsElement } from "./mods/settings.js";
import { PanelsElement } from "./panels/panels.js";
import { ProviderElement } from "./provider.js";

export { defaultLabels, type Labels } from "./base/labels.js";
export type { UiElement } from "./tags.js";

/** The provider goes first, so that elements that are on the page already find it. */
const ELEMENTS = {
  "modyard-ui": ProviderElement,
  "modyard-bars": BarsElement,
  "modyard-actions": ActionsElement,
  "modyard-notifications": NotificationsElement,
  "modyard-menu": MenuElement,
  "modyard-prompts": PromptsElement,
  "modyard-chat": ChatElement,
  "modyard-panels": PanelsElement,
  "modyard-hud": OverlayElement,
  "modyard-inventory": InventoryElement,
  "modyard-settings": SettingsElement,
  "modyard-mods": ModsElement,
  "modyard-keys": KeysElement,
  "modyard-language": LanguageElement,
};

if (typeof document !== "undefined") {
  for (const [tag, element] of Object.entries(ELEMENTS)) {
    if (!customElements.get(tag)) customElements.define(tag, element);
  }
}
