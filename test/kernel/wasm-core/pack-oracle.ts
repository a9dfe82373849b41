import { ByteGrid } from "./oracle.js";

export interface Problem {
  width: number;
  height: number;
  items: (readonly [number, number, boolean?])[];
  taken?: [number, number, number, number][];
  rotate?: boolean;
}

export function fillTaken<Grid extends Pick<ByteGrid, "fill">>(grid: Grid, { taken = [] }: Problem) {
  for (const rectangle of taken) grid.fill(...rectangle);
  return grid;
}

/** The cells that a result covers. Throws unless it is a legal layout that accounts for each item once. */
export function coveredBy(problem: Problem, { placed, unplaced }) {
  const grid = fillTaken(new ByteGrid(problem.width, problem.height), problem);
  const indices = [...placed.map(({ index }) => index), ...unplaced].sort((a, b) => a - b);
  if (indices.length !== problem.items.length || indices.some((index, at) => index !== at)) {
    throw new Error("An item is missing or repeated.");
  }
  let covered = 0;
  for (const { index, x, y, rotated } of placed) {
    const [across, down, turns = problem.rotate] = problem.items[index];
    const [width, height] = rotated ? [down, across] : [across, down];
    if (rotated && !turns) throw new Error(`Item ${index} may not turn.`);
    if (!grid.fitsAt(x, y, width, height))
      throw new Error(`Item ${index} overlaps another or leaves the grid.`);
    grid.fill(x, y, width, height);
    covered += width * height;
  }
  return covered;
}

/** The most cells that any layout covers, by trying each item everywhere and nowhere. For tiny problems. */
export function mostCovered(problem: Problem) {
  const grid = fillTaken(new ByteGrid(problem.width, problem.height), problem);
  const items = problem.items.toSorted((a, b) => b[0] * b[1] - a[0] * a[1]);
  const free = grid.cells.filter((cell) => cell === 0).length;
  let best = 0;
  function search(index: number, covered: number, rest: number) {
    best = Math.max(best, covered);
    if (index === items.length) return;
    const [across, down, turns = problem.rotate] = items[index];
    const area = across * down;
    for (const width of new Set(turns ? [across, down] : [across])) {
      for (let cell = 0; cell < grid.cells.length && Math.min(free, covered + rest) > best; cell++) {
        const [x, y] = [cell % grid.width, Math.floor(cell / grid.width)];
        if (!grid.fitsAt(x, y, width, area / width)) continue;
        grid.fill(x, y, width, area / width);
        search(index + 1, covered + area, rest - area);
        grid.clear(x, y, width, area / width);
      }
    }
    if (Math.min(free, covered + rest - area) > best) search(index + 1, covered, rest - area);
  }
  search(0, 0, areaOf(items));
  return best;
}

export const areaOf = (items: Problem["items"]) =>
  items.reduce((sum, [width, height]) => sum + width * height, 0);

/** Cuts a grid into `count` rectangles, in random order: a problem that is known to have a perfect layout. */
export function cutUp(width: number, height: number, count: number, random: () => number) {
  const parts: [number, number, number, number][] = [[0, 0, width, height]];
  while (parts.length < count) {
    const [x, y] = [random() * width, random() * height];
    const part = parts.find(([left, top, w, h]) => x >= left && x < left + w && y >= top && y < top + h);
    const axis = random() * (part[2] + part[3]) < part[2] ? 0 : 1;
    const cut = Math.round(part[axis + 2] * (0.2 + random() * 0.6));
    if (cut === 0 || cut === part[axis + 2]) continue;
    const other = part.with(axis, part[axis] + cut).with(axis + 2, part[axis + 2] - cut) as typeof part;
    part[axis + 2] = cut;
    parts.splice(Math.floor(random() * parts.length), 0, other);
  }
  return parts;
}

export const sizesOf = (parts: number[][]) => parts.map(([, , width, height]) => [width, height] as const);
