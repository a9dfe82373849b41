export const inventoryErrors = {
  "unknown-base": "An item's `base` names no item that is defined.",
  "repeated-item": "A warning: a file defines the same item twice. The last definition wins.",
  "item-dialect":
    "A warning: items may be written for another inventory system, or use something of it that has no counterpart.",
  "parcel-waiting":
    "A warning: items sent to an inventory are damaged, would pass its size limit, or have nowhere to go. They are kept.",
  "items-unclaimed":
    "A warning: a mod stopped with items in a temporary inventory that could not be given back. The game has them.",
  "inventory-lost": "A warning: an inventory could not be loaded again after this server lost its leases.",
} as const;
