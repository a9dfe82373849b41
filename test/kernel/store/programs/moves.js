export const CHESTS = 7;
export const GOLD_EACH = 100;

/** The move with this number. It is not made if the chest has too little. */
export const moveAt = (number) => {
  const hash = Math.imul(number + 1, 0x9e3779b1) >>> 8;
  const from = hash % CHESTS;
  return { from, to: (from + 1 + ((hash >>> 6) % (CHESTS - 1))) % CHESTS, count: 1 + ((hash >>> 12) % 40) };
};
