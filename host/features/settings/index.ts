export { settingsOf } from "./add-settings.js";
export type { SettingField, SettingValue } from "./settings.js";
