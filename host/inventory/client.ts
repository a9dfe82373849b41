export { type InventoryClient, inventoryOf, type MovePreview, type MoveTarget } from "./inventory-client.js";
export type { ItemPosition } from "./position.js";
export type { InventoryView, ItemLook, ItemView, OfferView } from "./protocol.js";
