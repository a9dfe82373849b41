import type { OreRow } from "../../../mine/tables.js";
import { sprite } from "./pixels.js";

const INK = "#14101c";

const MINER_TOP = `
  ...#####....
  ..#hHHhh#...
  .#hHhhhhLL..
  .#hhhhhhLL..
  #gggggggggg#
  .#bsssesse#.
  .#bsssssss#.
  .#bbbbsbbb#.
  .#cbbbbbbb#.
  #ccCbbbbbCc#
  #scCCbbbCCs#
  .#gggHHggg#.`;
const MINER_LEGS = [".#CCC##CCC#. .#ooo##ooo#. ..###..###..", ".#CCC##ooo#. .#ooo#.###.. ..###......."];

/** A frame for standing, and one in mid stride. */
export function minerFrames(coat: string, shade: string): HTMLCanvasElement[] {
  const palette = {
    ...{ "#": INK, h: "#f2b84b", H: "#ffe9a8", g: "#b9741a", L: "#ffffff" },
    ...{ s: "#f4c095", e: INK, b: "#a8532c", c: coat, C: shade, o: "#4a3226" },
  };
  return MINER_LEGS.map((legs) => sprite(`${MINER_TOP} ${legs}`, palette));
}

export const PICK = sprite(
  `
  ..sSS...
  ....SS..
  .....Ss.
  wwwwwwSs
  .....Ss.
  ....SS..
  ..sSS...`,
  { w: "#b07a45", S: "#e6edf7", s: "#8491a8" },
);

function bugFrames(body: string, legs: string[], [a, b, c]: string[]): HTMLCanvasElement[] {
  return legs.map((row) =>
    sprite(`${body} ${row}`, { "#": INK, a: a!, b: b!, c: c!, e: "#fff36b", t: "#f6efe0" }),
  );
}

export const BUG_FRAMES: Record<string, HTMLCanvasElement[]> = {
  mite: bugFrames(
    `
    ..####...
    .#aabb##.
    #abbbbbe#
    #bbcbcbb#
    .#######t`,
    [".c.c.c...", "..c.c.c.."],
    ["#d6ff8a", "#86c93f", "#4d8a2b"],
  ),
  crawler: bugFrames(
    `
    ...#####.......
    ..#aaabb##.....
    .#aabbcbbb###..
    #abbcbbcbb#bb#.
    #bbbcbbcb#bebe#
    #cbbcbbcb#bbbb#
    .#cccccc#c###t.
    ..######.#...t.`,
    [".c..c..c..c.... c..c..c..c.....", "..c..c..c..c... ...c..c..c..c.."],
    ["#ffb199", "#e8564a", "#9c2f3d"],
  ),
  brute: bugFrames(
    `
    ......######.........t
    ....##aaaaab##......tt
    ...#aaabbbbbbb#.....tt
    ..#aabbbcbbbcbb#...tt.
    .#aabbbbcbbbcbb####tt.
    .#abbcbbcbbbcb#bbbbt#.
    #abbbcbbcbbbc#babbbbb#
    #bbbbcbbcbbbc#bbeebee#
    #bbbbcbbcbbbc#bbbbbbb#
    #cbbbcbbcbbbc#cbbbbb#.
    .#cccccccccccc#t#t#t..
    ..#############.......`,
    [
      "..cc..cc..cc..cc ..cc..cc..cc..cc .cc..cc..cc..cc",
      "..cc..cc..cc..cc ..cc..cc..cc..cc ...cc..cc..cc..cc",
    ],
    ["#dcc2ff", "#9a6be0", "#5c3b9c"],
  ),
};

const NUGGETS = `
  .......ab...
  .aab..abbc..
  abbbc..cc...
  .bcc........
  .....aab..ab
  .ab.abbbc.bc
  .bc..bccc...`;

const SPIRES = `
  .....a.....
  ....aab....
  ....abc..a.
  .a..abc.abc
  abc.abc.abc
  abc.abcabc.
  .abcabcabc.
  .abbabcbcc.
  ..cccccc...`;

const oreSprites = new WeakMap<OreRow, HTMLCanvasElement>();

/** A row is replaced when it changes, so each is drawn once. */
export function oreSprite(ore: OreRow): HTMLCanvasElement {
  const [a, b, c] = ore.colors;
  if (!oreSprites.has(ore))
    oreSprites.set(ore, sprite(ore.look === "spires" ? SPIRES : NUGGETS, { a, b, c }));
  return oreSprites.get(ore)!;
}

export const CHEST = sprite(
  `
  .##############.
  #gWWWWWWWWWWWWg#
  #gwwwwwwwwwwwwg#
  #gwwwwwwwwwwwwg#
  #gdddddGGdddddg#
  #######GG#######
  #gwwwwwggwwwwwg#
  #gwwwwwwwwwwwwg#
  #gddddddddddddg#
  #gwwwwwwwwwwwwg#
  #GddddddddddddG#
  .##############.`,
  { "#": INK, W: "#d39a5a", w: "#a86c38", d: "#744622", g: "#d9a032", G: "#ffe08a" },
);

export const CART = sprite(
  `
  ####################
  #SSSSSSSSSSSSSSSSSS#
  .#dddddddddddddddd#.
  .#sSssssssssssssSs#.
  .#ssssssssssssssss#.
  ..#sSssssssssssSs#..
  ..#dd###dddd###dd#..
  ...##SsS####SsS##...
  ....#s#s#..#s#s#....
  ....#SsS#..#SsS#....
  .....###....###.....`,
  { "#": INK, S: "#c5d0e2", s: "#7d8aa5", d: "#525c75" },
);

export const LANTERN = sprite(
  `
  wwwwww.
  wd..#..
  wd.###.
  wd#yYy#
  wd#YYY#
  wd#yYy#
  wd.###.
  wd..... wd..... wd..... wd..... wd..... wd..... wd..... wd..... wd..... wd.....`,
  { "#": INK, w: "#b07a45", d: "#6f4726", y: "#ffb84d", Y: "#fff6cf" },
);

export const MUSHROOMS = sprite(
  `
  .aab....
  abbbb...
  ..s..ab.
  ..s.abbb
  ..s..s..`,
  { a: "#d2ffe9", b: "#4fd6a0", s: "#cfc6b6" },
);
