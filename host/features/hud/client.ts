export { hudOf } from "./model.js";
export type { MenuItemView, MenuView, NotificationView } from "./shape.js";
export type { ActionView, BarView, HudClient, HudFrame, PromptOptionView, PromptView } from "./views.js";
