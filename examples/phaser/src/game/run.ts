/** One game, as plain data: a save slot keeps a copy of it. */

export const CELL = 40;
export const COLUMNS = 40;
export const ROWS = 25;
export const WIDTH = COLUMNS * CELL;
export const HEIGHT = ROWS * CELL;
export const WAVES = 6;
export const WAVE_SECONDS = 17;
export const BREAK_SECONDS = 2.5;
export const SHIP_RADIUS = 13;

export interface Point {
  x: number;
  y: number;
}
export interface Body extends Point {
  vx: number;
  vy: number;
}
export interface Foe extends Body {
  /** A row of the table, which goes when its mod does. */
  kind: string;
  health: number;
  /** Below 0 while it is warping in, and harmless. */
  age: number;
  side: 1 | -1;
  reload: number;
  flash: number;
}
export interface Shot extends Body {
  color: string;
  damage: number;
  /** Absent on a foe's. */
  hits?: { left: number; done: Foe[] };
}
export interface Drop extends Body {
  kind: "coin" | "repair" | "weapon";
  weapon?: string;
  age: number;
}
export type Swarm = Record<"x" | "y" | "vx" | "vy", Float32Array<ArrayBuffer>> & {
  count: number;
  age: number;
};

export function swarmOf(count: number): Swarm {
  const column = (): Float32Array<ArrayBuffer> => new Float32Array(count);
  return { x: column(), y: column(), vx: column(), vy: column(), count, age: 0 };
}

export function newRun() {
  return {
    phase: "title" as "title" | "break" | "fight" | "won" | "lost",
    ...{ wave: 1, secondsLeft: 0, nextFoe: 0, score: 0, coins: 0, kills: 0, streak: 0 },
    ship: {
      ...{ x: WIDTH / 2, y: HEIGHT / 2, vx: 0, vy: 0, aim: -Math.PI / 2, health: 100 },
      // Seconds that count down.
      ...{ shielded: 0, dashing: 0, nextDash: 0, reload: 0, armed: 0 },
      weapon: "",
    },
    foes: [] as Foe[],
    shots: [] as Shot[],
    drops: [] as Drop[],
    walls: new Uint8Array(COLUMNS * ROWS),
    swarm: swarmOf(0),
  };
}

export type Run = ReturnType<typeof newRun>;

/** Kills without being hit multiply the score. */
export const comboOf = ({ streak }: Run): number => Math.min(1 + Math.floor(streak / 10), 9);
export const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);
export const angleTo = (from: Point, to: Point): number => Math.atan2(to.y - from.y, to.x - from.x);
export const heading = (angle: number, speed: number) => ({
  vx: Math.cos(angle) * speed,
  vy: Math.sin(angle) * speed,
});

/** Turns a body's velocity towards another, the sooner the higher `grip` is. */
export function steer(body: Body, to: Pick<Body, "vx" | "vy">, grip: number, seconds: number): void {
  const share = 1 - Math.exp(-grip * seconds);
  body.vx += (to.vx - body.vx) * share;
  body.vy += (to.vy - body.vy) * share;
}
