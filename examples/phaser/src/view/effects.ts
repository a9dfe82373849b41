import type { Mods } from "modyard/phaser";
import Phaser from "phaser";
import type { Arena } from "../game/arena.js";
import type { Point } from "../game/run.js";
import type { Effect } from "../game/world.js";
import { tintOf } from "./textures.js";

/** Sparks, rings, shakes and sounds. */
export class Effects {
  private readonly sparks: Phaser.GameObjects.Particles.ParticleEmitter;
  private readonly trail: Phaser.GameObjects.Particles.ParticleEmitter;
  private tint = 0xffffff;

  constructor(
    private readonly scene: Phaser.Scene,
    private readonly mods: Mods<Arena>,
  ) {
    const common = { emitting: false, blendMode: Phaser.BlendModes.ADD, maxAliveParticles: 700 };
    this.sparks = scene.add.particles(0, 0, "dot", {
      ...common,
      speed: { min: 40, max: 380 },
      lifespan: { min: 200, max: 650 },
      scale: { start: 0.45, end: 0 },
      tint: { onEmit: () => this.tint },
    });
    const fading = { lifespan: 380, scale: { start: 0.5, end: 0 }, alpha: { start: 0.6, end: 0 } };
    this.trail = scene.add.particles(0, 0, "glow", { ...common, ...fading, tint: 0x2fb8ff });
  }

  draw(): void {
    const { world } = this.mods;
    const { ship } = world.run;
    if (world.isOn && Math.hypot(ship.vx, ship.vy) > 60) this.trail.emitParticleAt(ship.x, ship.y);
    const effects = world.effects.splice(0);
    for (const effect of effects) this.show(effect);
    // A sound that no running mod brings is left out.
    for (const sound of new Set(effects.map(({ type, sound }) => sound ?? `core:${type}.wav`))) {
      if (this.scene.cache.audio.exists(sound) && !this.scene.sound.locked)
        this.scene.sound.play(sound, { volume: 0.3, detune: Math.random() * 200 - 100 });
    }
  }

  private show(effect: Effect): void {
    const { type, size = 0, text } = effect;
    const camera = this.scene.cameras.main;
    const calm = matchMedia("(prefers-reduced-motion)").matches;
    this.tint = tintOf(type === "hurt" ? "#ff4d6d" : (effect.color ?? "#5ef2ff"));
    const sparks = { burst: size * 1.3, spark: 2, hurt: 30, dash: 12, pickup: 20, fire: 0, coin: 0, wave: 0 }[
      type
    ];
    const ring = {
      burst: size * 8,
      hurt: 220,
      dash: 140,
      pickup: 200,
      wave: 1_500,
      spark: 0,
      fire: 0,
      coin: 0,
    }[type];
    if (sparks > 0) this.sparks.emitParticleAt(effect.x, effect.y, Math.round(sparks));
    if (ring > 0) this.ring(effect, ring);
    if (text) this.float(effect, this.mods.content.text(text, { player: this.mods.player }));
    if (!calm && type === "hurt") camera.shake(220, 0.012, true);
    if (!calm && type === "burst") camera.shake(60 + size * 3, size / 7_000);
  }

  private ring({ x, y }: Point, size: number): void {
    const ring = this.scene.add
      .image(x, y, "ring")
      .setScale(0.1)
      .setTint(this.tint)
      .setBlendMode(Phaser.BlendModes.ADD);
    const onComplete = (): void => ring.destroy();
    this.scene.tweens.add({
      targets: ring,
      scale: size / 128,
      alpha: 0,
      duration: 350 + size / 3,
      ease: "Cubic.Out",
      onComplete,
    });
  }

  private float({ x, y, color }: Effect, text: string): void {
    const label = this.scene.add
      .text(x, y - 24, text, { font: "bold 17px system-ui, sans-serif", color })
      .setOrigin(0.5);
    const onComplete = (): void => label.destroy();
    this.scene.tweens.add({
      targets: label,
      y: y - 60,
      alpha: 0,
      duration: 800,
      ease: "Quad.In",
      onComplete,
    });
  }
}
