export const inventoryErrors = {
  "unknown-base": "An item's `base` names no item that is defined.",
  "repeated-item": "A warning: a file defines the same item twice. The last definition wins.",
  "parcel-waiting":
    "A warning: items sent to an inventory are damaged, would pass its size limit, or have nowhere to go. They are kept.",
  "inventory-lost": "A warning: an inventory could not be loaded again after this server lost its leases.",
} as const;
