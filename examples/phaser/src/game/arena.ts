import type { Content, Host } from "modyard";
import { moveFoes, sendFoes, spawn } from "./foes.js";
import { runStart, waveBreak, waveStart } from "./hooks.js";
import { BREAK_SECONDS, newRun, type Point, swarmOf, WAVE_SECONDS, WAVES } from "./run.js";
import { type Controls, moveDrops, moveShip } from "./ship.js";
import { moveShots } from "./shots.js";
import { moveSwarm } from "./swarm.js";
import { foes, weapons } from "./tables.js";
import type { Effect, World } from "./world.js";

/** The rules of the game. It knows nothing of Phaser, so the command can load it too. */
export class Arena implements World {
  run = newRun();
  effects: Effect[] = [];
  /** The game stands still while anyone holds it. */
  readonly holds = new Set<unknown>();
  private player = "";

  constructor(
    readonly host: Host,
    private readonly content: Content,
  ) {}

  get foes(): World["foes"] {
    return this.content.rows(foes);
  }

  get weapons(): World["weapons"] {
    return this.content.rows(weapons);
  }

  get isOn(): boolean {
    return this.run.phase === "break" || this.run.phase === "fight";
  }

  show(type: Effect["type"], { x, y }: Point, more: Partial<Effect> = {}): void {
    this.effects.push({ type, x, y, ...more });
  }

  start(player: string): void {
    this.player = player;
    this.run = newRun();
    this.host.fire(runStart, {});
    this.rest(1);
  }

  resume(player: string, run: World["run"]): void {
    this.player = player;
    this.run = run;
  }

  step(controls: Controls, seconds: number): void {
    const { run } = this;
    if (!this.isOn || this.holds.size > 0) return;
    run.foes = run.foes.filter(({ kind, health }) => health > 0 && this.foes[kind]);
    run.secondsLeft -= seconds;
    moveShip(this, controls, seconds);
    if (run.phase === "fight" && run.secondsLeft > 2) sendFoes(this, seconds);
    moveFoes(this, seconds);
    moveShots(this, seconds);
    moveSwarm(this, seconds);
    moveDrops(this, seconds);

    if (run.ship.health <= 0) {
      run.phase = "lost";
      this.show("burst", run.ship, { color: "#5ef2ff", size: 70 });
    } else if (run.secondsLeft > 0) return;
    else if (run.phase === "break") this.fight();
    else if (!run.foes.some(({ kind }) => this.foes[kind]!.boss)) this.clear();
  }

  private rest(wave: number): void {
    Object.assign(this.run, { phase: "break", wave, secondsLeft: BREAK_SECONDS });
    this.host.fire(waveBreak, { wave, player: this.player });
  }

  private fight(): void {
    const { run } = this;
    Object.assign(run, { phase: "fight", secondsLeft: WAVE_SECONDS, nextFoe: 0 });
    for (const [id, { boss, firstWave }] of Object.entries(this.foes))
      if (boss && firstWave === run.wave) spawn(this, id);
    this.show("wave", run.ship);
    this.host.fire(waveStart, { wave: run.wave });
  }

  private clear(): void {
    const { run } = this;
    for (const foe of run.foes) this.show("burst", foe, { color: this.foes[foe.kind]!.color, size: 14 });
    this.show("wave", run.ship);
    run.coins += run.drops.filter(({ kind }) => kind === "coin").length;
    Object.assign(run, {
      foes: [],
      shots: [],
      swarm: swarmOf(0),
      drops: run.drops.filter(({ kind }) => kind !== "coin"),
    });
    if (run.wave < WAVES) this.rest(run.wave + 1);
    else run.phase = "won";
  }
}
