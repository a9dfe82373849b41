export { addInventory } from "./add-inventory.js";
export type { Inventories, InventoryStep } from "./api/inventories.js";
export type { InventoryOptions } from "./ledger/options.js";
export type { ItemDefinition, ItemType } from "./catalog/definition.js";
export type { InventoryChange } from "./hooks.js";
export type { ItemPosition } from "./position.js";
export type { InventoryRefusal } from "./refusals.js";
export type { Settings as InventorySettings } from "./model/settings.js";
export type { InventoryInfo, Item, ItemFilter, Recipe } from "./model/shapes.js";
