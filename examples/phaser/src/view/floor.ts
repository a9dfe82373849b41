import type Phaser from "phaser";
import type { Arena } from "../game/arena.js";
import { CELL, COLUMNS, HEIGHT, WIDTH } from "../game/run.js";

const RIM = 40;

/** The ground and the walls: one picture, painted again when the walls change. */
export class Floor {
  private readonly texture: Phaser.Textures.CanvasTexture;
  private painted: Uint8Array | undefined;

  constructor(
    scene: Phaser.Scene,
    private readonly arena: Arena,
  ) {
    if (scene.textures.exists("floor")) scene.textures.remove("floor");
    this.texture = scene.textures.createCanvas("floor", WIDTH + 2 * RIM, HEIGHT + 2 * RIM)!;
    scene.add.image(-RIM, -RIM, "floor").setOrigin(0);
  }

  draw(): void {
    const { walls } = this.arena.run;
    if (walls === this.painted) return;
    this.painted = walls;
    const pen = this.texture.context;
    pen.reset();
    pen.translate(RIM, RIM);
    const ground = pen.createRadialGradient(WIDTH / 2, HEIGHT / 2, 0, WIDTH / 2, HEIGHT / 2, WIDTH * 0.6);
    ground.addColorStop(0, "#1a1648");
    ground.addColorStop(1, "#080a1e");
    pen.fillStyle = ground;
    pen.fillRect(0, 0, WIDTH, HEIGHT);
    for (let line = 0; line < COLUMNS; line++) {
      pen.fillStyle = line % 5 === 0 ? "#6f7bff30" : "#6f7bff14";
      pen.fillRect(line * CELL, 0, 1, HEIGHT);
      if (line * CELL < HEIGHT) pen.fillRect(0, line * CELL, WIDTH, 1);
    }

    const edges = new Path2D(`M0 0H${WIDTH}V${HEIGHT}H0z`);
    pen.fillStyle = "#2b2170";
    walls.forEach((wall, cell) => {
      if (!wall) return;
      const [x, y] = [(cell % COLUMNS) * CELL, Math.floor(cell / COLUMNS) * CELL];
      pen.fillRect(x, y, CELL, CELL);
      const sides = {
        [-COLUMNS]: `${x} ${y}h`,
        [COLUMNS]: `${x} ${y + CELL}h`,
        [-1]: `${x} ${y}v`,
        1: `${x + CELL} ${y}v`,
      };
      for (const [step, side] of Object.entries(sides))
        if (!walls[cell + Number(step)]) edges.addPath(new Path2D(`M${side}${CELL}`));
    });
    pen.lineCap = "round";
    for (const [lineWidth, strokeStyle] of [
      [20, "#7a5cff18"],
      [9, "#7a5cff40"],
      [2.5, "#b7a6ff"],
    ]) {
      Object.assign(pen, { lineWidth, strokeStyle });
      pen.stroke(edges);
    }
    this.texture.refresh();
  }
}
