export { addHud, type Hud } from "./add-hud.js";
export type {
  HudAction,
  HudBar,
  Menu,
  MenuItem,
  NotifyOptions,
  PromptOption,
  WorldPrompt,
} from "./declarations.js";
