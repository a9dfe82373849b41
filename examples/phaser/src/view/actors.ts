import Phaser from "phaser";
import type { Arena } from "../game/arena.js";
import type { Foe, Point } from "../game/run.js";
import { DASH_EVERY } from "../game/ship.js";
import { tintOf } from "./textures.js";

type Image = Phaser.GameObjects.Image;

/** Images that are handed out afresh in every frame. */
class Brush {
  private readonly layer: Phaser.GameObjects.Layer;
  private used = 0;

  constructor(
    private readonly scene: Phaser.Scene,
    private readonly blend = Phaser.BlendModes.NORMAL,
  ) {
    this.layer = scene.add.layer();
  }

  put(key: string, { x, y }: Point, width: number, height = width, frame?: string): Image {
    if (this.used === this.layer.length)
      this.layer.add(this.scene.add.image(0, 0, key).setBlendMode(this.blend));
    const image = this.layer.list[this.used++] as Image;
    image.setTexture(key, frame).setPosition(x, y).setDisplaySize(width, height);
    return image.setRotation(0).setAlpha(1).setVisible(true).clearTint();
  }

  finish(): void {
    for (const image of this.layer.list.slice(this.used)) (image as Image).setVisible(false);
    this.used = 0;
  }
}

/** Draws all that moves, from the state of the run. */
export class Actors {
  private readonly motes: Phaser.GameObjects.Blitter;
  private readonly light: Brush;
  private readonly solid: Brush;

  constructor(
    private readonly scene: Phaser.Scene,
    private readonly arena: Arena,
  ) {
    this.motes = scene.add.blitter(-4, -4, "mote").setBlendMode(Phaser.BlendModes.ADD);
    this.light = new Brush(scene, Phaser.BlendModes.ADD);
    this.solid = new Brush(scene);
  }

  draw(): void {
    const { light, solid } = this;
    const { foes, shots, drops, phase } = this.arena.run;
    this.drawSwarm();
    for (const drop of drops) {
      const size = (drop.kind === "coin" ? 32 : 60) * (1 + Math.sin(drop.age * 7) / 10);
      const image = solid
        .put(drop.kind, drop, size)
        .setAlpha(drop.age > 9 && drop.age % 0.3 < 0.15 ? 0.3 : 1);
      if (drop.weapon) image.setTint(tintOf(this.arena.weapons[drop.weapon]?.color));
    }
    for (const foe of foes) this.drawFoe(foe);
    for (const shot of shots) {
      const angle = Math.atan2(shot.vy, shot.vx);
      const length = shot.hits ? Math.hypot(shot.vx, shot.vy) / 32 : 13;
      light
        .put("glow", shot, length * 3.4, shot.hits ? 26 : 52)
        .setRotation(angle)
        .setTint(tintOf(shot.color));
      solid.put("dot", shot, length, shot.hits ? 5 : 13).setRotation(angle);
    }
    if (phase !== "lost") this.drawShip();
    light.finish();
    solid.finish();
  }

  private drawShip(): void {
    const { ship } = this.arena.run;
    const charge = Math.min(1 - ship.nextDash / DASH_EVERY, 1);
    this.light.put("glow", ship, 170).setTint(0x2fd8ff).setAlpha(0.55);
    this.light
      .put("ring", ship, 66 * charge)
      .setTint(0x5ef2ff)
      .setAlpha(charge < 1 ? 0.2 : 0.6);
    this.solid
      .put("ship", ship, 50)
      .setRotation(ship.aim)
      .setAlpha(ship.shielded % 0.16 > 0.08 ? 0.4 : 1);
  }

  private drawFoe(foe: Foe): void {
    const kind = this.arena.foes[foe.kind];
    if (!kind || !this.scene.textures.exists(kind.picture)) return;
    const { radius, picture } = kind;
    const tint = tintOf(kind.color);
    if (foe.age < 0)
      return void this.light
        .put("ring", foe, radius * (2 - foe.age * 6))
        .setTint(tint)
        .setAlpha(0.6);
    const frames = this.scene.textures.get(picture).getFrameNames();
    const frame = frames[Math.floor(foe.age * 18) % frames.length];
    this.light
      .put("glow", foe, radius * 7)
      .setTint(tint)
      .setAlpha(0.6);
    const image = this.solid.put(picture, foe, radius * 2.8, radius * 2.8, frame);
    image.setRotation(kind.boss ? foe.age : Math.atan2(foe.vy, foe.vx));
    if (foe.flash > 0) this.light.put("glow", foe, radius * 6);
    if (!kind.boss) return;
    const bar = { x: foe.x, y: foe.y - radius * 1.6 };
    this.solid.put("__WHITE", bar, (radius * 3 * Math.max(foe.health, 0)) / kind.health, 6).setTint(tint);
  }

  private drawSwarm(): void {
    const { x, y, count } = this.arena.run.swarm;
    const bobs = this.motes.children.list;
    if (bobs.length < count) this.motes.createMultiple(count - bobs.length);
    bobs.forEach((bob, i) => {
      if (bob.visible !== i < count) bob.visible = i < count;
      if (i < count) bob.setPosition(x[i]!, y[i]!);
    });
  }
}
