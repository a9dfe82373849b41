import type { Mine } from "../../mine/game.js";
import { CART, CHEST } from "../../mine/items.js";
import { newCave } from "../../mine/miners.js";

/** What the cart must be worth to end a shift. */
export const QUOTA = 1000;
const SPARE_BANDAGES = 4;

function nextShift(mine: Mine): void {
  const { inventory } = mine;
  mine.hud.notify(`@game:shiftOver${JSON.stringify({ haul: mine.haul() })}`, { kind: "success" });
  newCave(mine);
  mine.bugs.clear();
  inventory.clear(CART);
  const lacking = SPARE_BANDAGES - inventory.count(CHEST, "bandage");
  if (lacking > 0) inventory.add(CHEST, "bandage", lacking);
  mine.rules.set({ Haul: 0 });
  mine.rules.reset();
}

/** Makes an endless game of the mine: a full cart, or a cave with no ore, starts a new shift. Gives its step. */
export function addShifts(mine: Mine): () => void {
  const { hud } = mine;
  return () => {
    if (mine.haul() >= QUOTA || mine.cave.veins().length === 0) nextShift(mine);
    hud.setBar({ id: "cart", label: "@game:cart", value: mine.haul(), max: QUOTA, color: "#f2b84b" });
    for (const { id: player, bot, health: value, maxHealth: max } of mine.miners.values()) {
      if (!bot)
        hud.setBar({
          id: "health",
          player,
          label: "@game:health",
          value,
          max,
          color: "#ff7b72",
          priority: 1,
        });
    }
  };
}
