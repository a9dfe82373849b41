import type { Point } from "../../../mine/cave.js";
import { fill, type Pen, TILE } from "./pixels.js";

export interface Caption extends Point {
  text: string;
  color: string;
  opacity: number;
}

interface Spark extends Point {
  speed: Point;
  color: string;
  /** In seconds. */
  left: number;
}

const GRAVITY = 12;
const MAX_SPARKS = 300;

/** Sparks and rising words. They are for show, and each page makes up its own. */
export class Effects {
  captions: Caption[] = [];
  private sparks: Spark[] = [];
  private marker = { x: 0, y: 0, left: 0 };

  burst({ x, y }: Point, color: string, count: number): void {
    for (let i = 0; i < count && this.sparks.length < MAX_SPARKS; i++) {
      const speed = { x: Math.random() * 4 - 2, y: Math.random() * -4 };
      this.sparks.push({ x, y, speed, color, left: 0.25 + Math.random() * 0.3 });
    }
  }

  say({ x, y }: Point, text: string, color: string): void {
    this.captions = [...this.captions.slice(-9), { x, y: y - 0.9, text, color, opacity: 2.5 }];
  }

  mark(goal: Point): void {
    this.marker = { ...goal, left: 0.6 };
  }

  step(seconds: number): void {
    for (const spark of this.sparks) {
      spark.x += spark.speed.x * seconds;
      spark.y += (spark.speed.y += GRAVITY * seconds) * seconds;
    }
    for (const caption of this.captions) caption.y -= 0.5 * seconds;
    this.sparks = this.sparks.filter((spark) => (spark.left -= seconds) > 0);
    this.captions = this.captions.filter((caption) => (caption.opacity -= 1.6 * seconds) > 0);
    this.marker.left -= seconds;
  }

  draw(pen: Pen): void {
    for (const { x, y, color, left } of this.sparks) {
      const size = left > 0.25 ? 2 : 1;
      fill(pen, color, x * TILE, y * TILE, size, size);
    }
    const { x, y, left } = this.marker;
    if (left <= 0) return;
    const reach = 2 + left * 8;
    for (const side of [-reach, reach]) {
      fill(pen, "#ffffff", x * TILE + side - 1, y * TILE, 2, 1);
      fill(pen, "#ffffff", x * TILE, y * TILE + side - 1, 1, 2);
    }
  }
}
