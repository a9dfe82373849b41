const TRIES = 40;
const SHAPES = [
  [2, 2],
  [4, 1],
  [1, 3],
  [3, 1],
  [1, 1],
];

const below = (limit) => Math.floor(Math.random() * limit);

/** Blocks in one quarter of the arena, mirrored into the others. */
function scatter(columns, rows, pieces) {
  const cells = new Uint8Array(columns * rows);
  for (let piece = 0; piece < pieces; piece++) {
    const [width, height] = SHAPES[below(SHAPES.length)];
    const [left, top] = [3 + below(columns / 2 - 4 - width), 2 + below(rows / 2 - 3 - height)];
    for (let y = top; y < top + height; y++)
      for (let x = left; x < left + width; x++)
        for (const row of [y, rows - 1 - y])
          cells[row * columns + x] = cells[row * columns + columns - 1 - x] = 1;
  }
  return cells;
}

/** How many cells are within two steps of a wall, which is most where the walls are well spread. 0 if any floor is shut in. */
function cover(cells, columns) {
  const reached = cells.slice();
  const queue = [0];
  reached[0] = 1;
  let covered = 0;
  for (const cell of queue) {
    let sheltered = 0;
    for (const step of [-1, 1, -columns, columns]) {
      sheltered |= cells[cell + step] | cells[cell + 2 * step];
      if (reached[cell + step] !== 0) continue;
      reached[cell + step] = 1;
      queue.push(cell + step);
    }
    covered += sheltered;
  }
  return reached.includes(0) ? 0 : covered;
}

export function design({ columns, rows, pieces }) {
  let best = { cells: new Uint8Array(columns * rows), score: 0 };
  for (let tried = 0; tried < TRIES; tried++) {
    const cells = scatter(columns, rows, pieces);
    const score = cover(cells, columns);
    if (score > best.score) best = { cells, score };
  }
  return best.cells;
}
