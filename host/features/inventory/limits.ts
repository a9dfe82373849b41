import type { LimitTable } from "../../../sandbox/limits.js";

export const inventoryLimits = {
  itemDefinitionsPerMod: [
    5_000,
    "Item definitions of one mod; likewise its inventory kinds and use handlers.",
  ],
  itemDefinitionChars: [8_192, "Size, as JSON, of one item definition."],
  itemFileBytes: [4_194_304, "Size of a JSON file of item definitions."],
  itemMetadataChars: [16_384, "Size, as JSON, of one stack's metadata."],
  stacksPerInventory: [10_000, "Stacks in one inventory, with those in its bags and its overflow."],
  inventoryChars: [2_097_152, "Stored size of one inventory with its bags."],
  inventoriesPerMod: [10_000, "Inventories of one mod."],
  inventoryCharsPerMod: [16_777_216, "Stored size of all the inventories, items and kinds of one mod."],
  groundPiles: [1_000, "Piles of dropped items. Past it, items can be dropped only onto a pile."],
  bagDepth: [4, "Bags inside bags, where an inventory allows that."],
  transactionFuel: [2_000_000, "Work that the host does for one inventory call of a mod or a player."],
  inventoryIdleMs: [300_000, "Game time without use after which an inventory opened by `load` is unloaded."],
  handOverMs: [5_000, "How long loading waits for another server to hand an inventory over."],
  openInventoriesPerPlayer: [16, "Inventories that the game, or one mod, has open for one player."],
  shownCharsPerMod: [
    262_144,
    "Stored size of the inventories that one mod has open for one player. Past it they close.",
  ],
  itemImageChars: [
    2_097_152,
    "Size of the mods' item images that one player is sent. Further items have none.",
  ],
  tidyIterations: [
    5_000,
    "The packing solver's budget for `tidy` and `makeRoom`, and the most a mod may ask.",
  ],
} as const satisfies LimitTable;
