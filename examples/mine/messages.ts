/** The game's own words. Text such as "@game:pack" stands for one of them, in each player's language. */
export const messages = {
  en: {
    pack: "Pack",
    cart: "Cart",
    chest: "Chest",
    health: "Health",
    supplyChest: "Supply chest",
    open: "Open",
    foreman: "Foreman",
    welcome: "Fill that cart! And try /luck, a command from a mod.",
    incoming: "Incoming: {wave}",
    shiftOver: "Shift over, with {haul, number} hauled. On to a fresh cave.",
    dug: "+{count} {item, select, coal {coal} gold {gold} other {{count, plural, one {crystal} other {crystals}}}}",
    item: {
      coal: "Coal",
      gold: "Gold",
      crystal: "Crystal",
      pickaxe: "Pickaxe",
      drill: "Drill",
      bandage: "Bandage",
      heals: "Heals 40.",
      satchel: "Satchel",
    },
  },
};
