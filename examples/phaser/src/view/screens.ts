import type { Mods } from "modyard/phaser";
import type { Arena } from "../game/arena.js";
import type { en } from "../game/messages.js";
import { comboOf, WAVE_SECONDS, WAVES } from "../game/run.js";
import { weaponOf } from "../game/ship.js";
import { loadSlot, readSlot, saveSlot, type Slot } from "./slots.js";

const SLOTS = [0, 1, 2];

/** The score and the menu, as HTML in the plugin's overlay. */
export class Screens {
  private readonly root: Element;
  private slots: (Slot | undefined)[] = [];
  private busy = false;

  constructor(private readonly mods: Mods<Arena>) {
    const { world, ui, player } = mods;
    this.root = document.importNode(
      document.querySelector<HTMLTemplateElement>("#screens")!.content,
      true,
    ).children[0]!;
    ui.prepend(this.root);
    const start = (): void => {
      world.holds.delete(this);
      world.start(player);
    };
    this.part("play").onclick = () => (world.isOn ? this.togglePause() : start());
    this.part("again").onclick = start;
    for (const number of SLOTS) {
      const row = `<li><span id="slot${number}"></span><button id="save${number}"></button><button id="load${number}"></button>`;
      this.part("slots").insertAdjacentHTML("beforeend", row);
      this.part(`save${number}`).onclick = () => this.attempt(() => saveSlot(mods, number));
      this.part(`load${number}`).onclick = () => this.attempt(() => this.load(this.slots[number]!));
    }
    void this.attempt(async () => {});
  }

  togglePause(): void {
    const { holds, isOn } = this.mods.world;
    if (isOn && !this.busy && !holds.delete(this)) holds.add(this);
  }

  draw(): void {
    const { world, manager } = this.mods;
    const { run, isOn } = world;
    const { wave, score, phase, swarm } = run;
    const swarming = swarm.count > 0 ? ` · ${this.say("swarm", { count: swarm.count })}` : "";
    const names = manager.list().flatMap(({ id, state }) => (state === "running" ? [id] : []));
    this.root.className = `screens ${phase}`;
    this.part<HTMLMeterElement>("health").value = run.ship.health;
    this.part<HTMLProgressElement>("time").value = phase === "fight" ? run.secondsLeft / WAVE_SECONDS : 1;
    this.write({
      weapon: this.say(weaponOf(world)?.name ?? ""),
      coins: `◆ ${run.coins}`,
      wave: this.say("wave", { wave, waves: WAVES }) + swarming,
      score: score.toLocaleString(),
      combo: comboOf(run) > 1 ? `×${comboOf(run)}` : "",
      banner: phase === "break" && world.holds.size === 0 ? this.say("ready", { wave }) : "",
      running: this.say("running", { count: names.length, names: names.join(" · ") }),
    });

    const menu = this.part("menu");
    const [wasHidden, hidden] = [menu.hidden, isOn && !world.holds.has(this)];
    menu.hidden = hidden;
    if (hidden) return;
    this.drawMenu();
    // Not after a fight, where a last press of Space would start the next.
    if (wasHidden && isOn) this.part("play").focus();
  }

  private drawMenu(): void {
    const { run, isOn } = this.mods.world;
    const isOver = !isOn && run.phase !== "title";
    this.write({
      title: this.say(isOn ? "paused" : run.phase),
      help: this.say(isOver ? "result" : "help", { score: run.score, wave: run.wave }),
      play: this.say(isOn ? "resume" : isOver ? "again" : "play"),
      again: isOn ? this.say("again") : "",
    });
    for (const id of ["play", "again"]) this.part<HTMLButtonElement>(id).disabled = this.busy;
    for (const number of SLOTS) {
      const saved = this.slots[number]?.run;
      this.write({
        [`slot${number}`]: saved
          ? this.say("slot", { wave: saved.wave, score: saved.score })
          : this.say("empty"),
        [`save${number}`]: this.say("save"),
        [`load${number}`]: this.say("load"),
      });
      this.part<HTMLButtonElement>(`save${number}`).disabled = this.busy || !isOn;
      this.part<HTMLButtonElement>(`load${number}`).disabled = this.busy || !saved;
    }
  }

  private async load(slot: Slot): Promise<void> {
    const { host, world } = this.mods;
    const names = host.compareSave(slot.mods).missing.map(({ id }) => id);
    if (names.length > 0 && !confirm(this.say("missing", { names: names.join(", ") }))) return;
    world.holds.add(this);
    await loadSlot(this.mods, slot);
  }

  private async attempt(work: () => Promise<void>): Promise<void> {
    this.busy = true;
    try {
      await work();
      this.slots = await Promise.all(SLOTS.map(readSlot));
      this.write({ notice: "" });
    } catch (error) {
      this.write({ notice: String(error) });
    }
    this.busy = false;
  }

  private say(key: keyof typeof en | (string & {}), values?: Record<string, string | number>): string {
    return this.mods.content.text(key, { player: this.mods.player, values });
  }

  private write(texts: Record<string, string>): void {
    for (const [id, text] of Object.entries(texts))
      if (this.part(id).textContent !== text) this.part(id).textContent = text;
  }

  private part<Part extends HTMLElement = HTMLElement>(id: string): Part {
    return this.root.querySelector<Part>(`#${id}`)!;
  }
}
