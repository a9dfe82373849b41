export { addInventory } from "./add-inventory.js";
export type { Inventories, InventoryOptions, InventoryStep } from "./api.js";
export type { ItemDefinition, ItemType } from "./definition.js";
export type { InventoryChange } from "./hooks.js";
export type { ItemPosition } from "./position.js";
export type { InventoryRefusal } from "./refusals.js";
export type { Settings as InventorySettings } from "./settings.js";
export type { InventoryInfo, Item, ItemFilter, Recipe } from "./shapes.js";
