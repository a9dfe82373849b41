import type { ClientChannel, ContentClient } from "modyard/client";
import { CAMP, HEIGHT, type Point, type Tile, WIDTH } from "../../../mine/cave.js";
import type { BugRow, OreRow } from "../../../mine/tables.js";
import type { BugView, MinerView, WorldShape } from "../../protocol.js";
import { drawActors } from "./actors.js";
import { Crowd } from "./crowd.js";
import { type Caption, Effects } from "./effects.js";
import { Lighting } from "./lighting.js";
import { ModArt } from "./mod-art.js";
import { drawMoths } from "./moths.js";
import { sheet, TILE } from "./pixels.js";
import { drawTerrain, middleOf } from "./terrain.js";

/** More tiles than this changing at once is a new cave. */
const MOST_DUG = 8;

/** Draws the world channel on a canvas, with a camera that follows one player. */
export class Stage {
  private readonly screen: CanvasRenderingContext2D;
  private readonly terrain = sheet();
  private readonly scene = sheet();
  private readonly lighting = new Lighting();
  private readonly effects = new Effects();
  private readonly miners = new Crowd<MinerView>((miner) => this.effects.burst(miner, "#ff7b72", 5));
  private readonly bugs = new Crowd<BugView>((bug, isGone) =>
    this.effects.burst(bug, "#b6f06b", isGone ? 16 : 4),
  );
  private readonly art: ModArt;
  private readonly ores: Readonly<Record<string, OreRow>>;
  private readonly kinds: Readonly<Record<string, BugRow>>;
  private newestBug = 0;
  private tiles: Tile[] = [];
  private isStale = true;
  /** The scene's pixel at the top left of the canvas. */
  private camera: Point = { x: 0, y: 0 };
  /** The canvas's pixels to one of the scene's, and to one of CSS. */
  private zoom = 1;
  private density = 1;
  private lastMs = 0;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly world: ClientChannel<WorldShape>,
    content: ContentClient,
    private readonly player: string,
  ) {
    this.screen = canvas.getContext("2d", { alpha: false })!;
    this.art = new ModArt(content);
    this.ores = content.rows<OreRow>("ores");
    this.kinds = content.rows<BugRow>("bugs");
    content.subscribe(({ tables }) => (this.isStale ||= "ores" in tables));
    world.subscribe((keys) => (this.isStale ||= [...keys].some((key) => key.startsWith("row:"))));
    world.on("dug", ({ ore, count, ...place }) =>
      this.effects.say(
        place,
        content.text("dug", { count, item: ore }) ?? "",
        this.ores[ore]?.colors[0] ?? "#ffffff",
      ),
    );
    new ResizeObserver(() => this.fit()).observe(canvas);
    requestAnimationFrame(this.frame);
  }

  /** From tiles to CSS pixels. */
  toScreen({ x, y }: Point): Point {
    const scale = this.zoom / this.density;
    return { x: (x * TILE - this.camera.x) * scale, y: (y * TILE - this.camera.y) * scale };
  }

  toWorld({ x, y }: Point): Point {
    const scale = this.zoom / this.density;
    return { x: (x / scale + this.camera.x) / TILE, y: (y / scale + this.camera.y) / TILE };
  }

  /** Shows where the player has pointed. */
  mark(goal: Point): void {
    this.effects.mark(goal);
  }

  /** The zoom is a whole number, so that the art stays crisp, and large enough for the cave to fill the canvas. */
  private fit(): void {
    const { canvas, scene } = this;
    this.density = Math.min(devicePixelRatio, 2);
    canvas.width = canvas.clientWidth * this.density;
    canvas.height = canvas.clientHeight * this.density;
    const needed = Math.max(canvas.width / scene.canvas.width, canvas.height / scene.canvas.height);
    this.zoom = Math.ceil(Math.max(needed, 2 * this.density));
    this.draw();
  }

  private readonly frame = (nowMs: number): void => {
    requestAnimationFrame(this.frame);
    const seconds = Math.min((nowMs - this.lastMs) / 1000, 0.2);
    this.lastMs = nowMs;
    if (this.isStale) this.survey();
    this.miners.follow(this.world.get("miners") ?? [], seconds);
    this.bugs.follow(this.world.get("bugs") ?? [], seconds);
    for (const { id, kind } of this.world.get("bugs") ?? []) {
      if (id > this.newestBug) this.art.play(this.kinds[kind]?.sound);
      this.newestBug = Math.max(this.newestBug, id);
    }
    this.effects.step(seconds);
    this.draw();
  };

  private survey(): void {
    const tiles = Array.from({ length: HEIGHT }, (_, y) => this.world.get(`row:${y}`) ?? []).flat();
    const dug = [...this.tiles.entries()].filter(([index, tile]) => tile !== tiles[index]);
    for (const [index, tile] of dug.length > MOST_DUG ? [] : dug) {
      this.effects.burst(middleOf(index), this.ores[tile]?.colors[1] ?? "#8189ab", 14);
    }
    [this.tiles, this.isStale] = [tiles, false];
    drawTerrain(this.terrain, tiles, this.ores);
    this.lighting.survey(tiles);
  }

  private aim({ x, y }: Point): void {
    const edge = (middle: number, view: number, tiles: number): number =>
      Math.max(0, Math.min(Math.round(middle * TILE) - (view >> 1), tiles * TILE - view));
    const [width, height] = [this.canvas.width / this.zoom, this.canvas.height / this.zoom];
    this.camera = { x: edge(x, Math.ceil(width), WIDTH), y: edge(y - 1, Math.ceil(height), HEIGHT) };
  }

  private draw(): void {
    const { scene, screen, player, zoom } = this;
    const [miners, bugs] = [this.miners.figures, this.bugs.figures];
    this.aim(miners.find(({ view }) => view.id === player) ?? CAMP);
    scene.imageSmoothingEnabled = screen.imageSmoothingEnabled = false;
    scene.drawImage(this.terrain.canvas, 0, 0);
    drawActors(scene, {
      player,
      miners,
      bugs,
      cart: this.world.get("cart") ?? 0,
      ores: Object.values(this.ores),
      pictureOf: (kind) => this.art.picture(this.kinds[kind]?.picture),
      seconds: this.lastMs / 1000,
    });
    this.lighting.shade(
      scene,
      miners.map(({ x, y, view }) => ({ x, y, lamp: view.lamp })),
      bugs,
    );
    drawMoths(scene, this.world.get("moths") ?? []);
    this.effects.draw(scene);

    screen.setTransform(zoom, 0, 0, zoom, -this.camera.x * zoom, -this.camera.y * zoom);
    screen.drawImage(scene.canvas, 0, 0);
    screen.setTransform(this.density, 0, 0, this.density, 0, 0);
    for (const { x, y, view } of miners) {
      const color = view.id === player ? "#ffffff" : "#c8d0e0";
      this.write({ x, y: y + 0.85, text: view.name, color, opacity: 1 });
    }
    for (const caption of this.effects.captions) this.write(caption);
    screen.globalAlpha = 1;
  }

  private write({ text, color, opacity, ...place }: Caption): void {
    const { screen } = this;
    const { x, y } = this.toScreen({
      x: Math.round(place.x * TILE) / TILE,
      y: Math.round(place.y * TILE) / TILE,
    });
    screen.font = 'bold 12px system-ui, "Liberation Sans", sans-serif';
    Object.assign(screen, { textAlign: "center", lineJoin: "round", lineWidth: 3.5, strokeStyle: "#14101c" });
    screen.fillStyle = color;
    screen.globalAlpha = Math.min(opacity, 1);
    screen.strokeText(text, x, y);
    screen.fillText(text, x, y);
  }
}
