import type { Readings } from "./readings.js";
import type { Ear, Registry } from "./registry.js";

export interface AxisServices {
  readonly registry: Registry;
  isPaused(player: string): boolean;
  /** Runs a handler, and reports what it throws. */
  guard<Result>(run: () => Result): Result | undefined;
}

type Values = ReadonlyMap<string, number>;

const AT_REST: Values = new Map();

/** One player's axes in a tick: summed, then offered to the mods that listen, then told to their owners. */
export class PlayerAxes {
  /** What the player does, and what mods have left of it. Neither has an axis that is 0. */
  #heard = AT_REST;
  #left = AT_REST;
  #heardBefore = AT_REST;
  #leftBefore = AT_REST;
  /** Those that are owed a 0. */
  readonly #moving = new WeakSet<Ear>();

  constructor(
    private readonly player: string,
    private readonly readings: Readings,
    private readonly services: AxisServices,
  ) {}

  /** With `raw`, also if a mod has consumed it. */
  value(id: string, raw: boolean): number {
    return this.#isHeld(id) ? 0 : ((raw ? this.#heard : this.#left).get(id) ?? 0);
  }

  samples(id: string, raw: boolean): number {
    const isConsumed = !raw && this.#heard.has(id) && !this.#left.has(id);
    return isConsumed || this.#isHeld(id) ? 0 : (this.readings.samples.get(id) ?? 0);
  }

  take(values: Values = AT_REST): void {
    this.#heardBefore = this.#heard;
    this.#leftBefore = this.#left;
    const isPaused = values.size > 0 && this.services.isPaused(this.player);
    this.#heard = this.#left = isPaused ? new Map([...values].filter(([id]) => !this.#isHeld(id))) : values;
  }

  offer(): void {
    const { ears } = this.services.registry;
    if (ears.size === 0 || this.#heard.size + this.#heardBefore.size === 0) return;
    const left = new Map(this.#heard);
    this.#left = left;
    for (const id of new Set([...this.#heardBefore.keys(), ...this.#heard.keys()])) {
      for (const ear of ears.get(id) ?? []) {
        const isListening = (): boolean | undefined => ears.get(id)?.includes(ear);
        if (!isListening() || !(this.#moving.delete(ear) || left.has(id))) continue;
        this.#tell(ear.onValue, id);
        if (!left.has(id) || !isListening()) continue;
        this.#moving.add(ear);
        if (ear.consumes(this.player)) left.delete(id);
      }
    }
  }

  announce(): void {
    if (this.#left.size + this.#leftBefore.size === 0) return;
    for (const id of new Set([...this.#leftBefore.keys(), ...this.#left.keys()]))
      this.#tell(this.services.registry.axes.get(id)?.onValue, id);
  }

  #tell(onValue: Ear["onValue"], id: string): void {
    if (!onValue) return;
    const event = { player: this.player, value: this.#left.get(id) ?? 0, samples: this.samples(id, false) };
    this.services.guard(() => onValue(event));
  }

  #isHeld(id: string): boolean {
    const { registry } = this.services;
    return (
      this.services.isPaused(this.player) && !(registry.axes.get(id) ?? registry.byId.get(id))?.whilePaused
    );
  }
}
