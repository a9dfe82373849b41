import type { Mods } from "modyard/phaser";
import Phaser from "phaser";
import type { Arena } from "../game/arena.js";
import { HEIGHT, WIDTH } from "../game/run.js";
import type { Controls } from "../game/ship.js";
import { Actors } from "./actors.js";
import { Effects } from "./effects.js";
import { Floor } from "./floor.js";
import type { Screens } from "./screens.js";
import shipUrl from "./ship.svg?no-inline";
import { makeTextures } from "./textures.js";

const KEYS = "W,A,S,D,UP,LEFT,DOWN,RIGHT";
const LONGEST_STEP_SECONDS = 1 / 30;

export class ArenaScene extends Phaser.Scene {
  private keys!: Record<string, Phaser.Input.Keyboard.Key>;
  private layers: { draw(): void }[] = [];
  private wantsDash = false;

  constructor(
    private readonly mods: Mods<Arena>,
    private readonly screens: Screens,
  ) {
    super("arena");
  }

  preload(): void {
    this.load.image("ship", shipUrl);
  }

  create(): void {
    const { mods, screens } = this;
    const keyboard = this.input.keyboard!;
    makeTextures(this.textures);
    this.layers = [
      new Floor(this, mods.world),
      new Actors(this, mods.world),
      new Effects(this, mods),
      screens,
    ];
    this.keys = keyboard.addKeys(KEYS, false) as typeof this.keys;
    keyboard.on("keydown-SPACE", () => (this.wantsDash = true));
    keyboard.on("keydown-ESC", () => screens.togglePause());
    this.input.addPointer();
    this.input.on("pointerdown", () => (this.wantsDash ||= this.input.pointer2.isDown));
    this.cameras.main.setBounds(-60, -90, WIDTH + 120, HEIGHT + 150).centerOn(WIDTH / 2, HEIGHT / 2);
  }

  override update(_time: number, deltaMs: number): void {
    const { world } = this.mods;
    world.step(this.controls(), Math.min(deltaMs / 1000, LONGEST_STEP_SECONDS));
    this.wantsDash = false;

    const camera = this.cameras.main;
    const share = 1 - Math.exp(-deltaMs / 160);
    camera.scrollX += (world.run.ship.x - camera.width / 2 - camera.scrollX) * share;
    camera.scrollY += (world.run.ship.y - camera.height / 2 - camera.scrollY) * share;
    for (const layer of this.layers) layer.draw();
  }

  private controls(): Controls {
    const held = (...names: string[]): number => Number(names.some((name) => this.keys[name]!.isDown));
    const move = { x: held("D", "RIGHT") - held("A", "LEFT"), y: held("S", "DOWN") - held("W", "UP") };
    const pointer = this.input.pointer1.isDown ? this.input.pointer1 : this.input.activePointer;
    const dash = this.wantsDash;
    if (!pointer.isDown) return { move, dash };
    const target = this.cameras.main.getWorldPoint(pointer.x, pointer.y);
    return pointer.wasTouch
      ? { move: target.subtract(this.mods.world.run.ship), dash }
      : { move, target, dash };
  }
}
