export type { SettingChange, SettingField, Settings, SettingValue } from "./settings.js";
