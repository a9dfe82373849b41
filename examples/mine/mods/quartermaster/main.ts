import { grid, mods } from "modyard/mod";

const CRATE = { width: 8, height: 5, rotate: true };
const SUPPLIES: [number, number][] = [
  [1, 4],
  [2, 2],
  [3, 2],
  [2, 3],
  [1, 3],
  [4, 1],
  [2, 2],
  [1, 2],
  [5, 1],
  [1, 2],
];

async function planCrate(): Promise<void> {
  const { placed } = await grid.pack(CRATE, SUPPLIES);
  const turned = placed.filter(({ rotated }) => rotated).length;
  console.log(
    `has a worker fit ${placed.length} of ${SUPPLIES.length} supplies into an 8×5 crate, turning ${turned}`,
  );

  // This mod works with or without the other.
  const luck = mods.call("lucky-strike", "strikes");
  if (luck.ok) console.log(`hears from lucky-strike of ${luck.value} strikes`);
}

setTimeout(planCrate, 10_000);
