export {
  type InventoryClient,
  inventoryOf,
  type MovePreview,
  type MoveTarget,
} from "./players/inventory-client.js";
export type { ItemPosition } from "./position.js";
export type { InventoryView, ItemLook, ItemView, OfferView } from "./shape.js";
