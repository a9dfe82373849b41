import type { Manifest, RunningMod } from "../mods/index.js";
import { loadOrder } from "../mods/ordering/order.js";

/** Less than the gap between two ranks, however many mods follow one. */
const NUDGE = 2 ** -20;

const needed = ({ dependencies, optionalDependencies }: Manifest): string[] => [
  ...Object.keys(dependencies),
  ...Object.keys(optionalDependencies),
];

/** The order in which running mods patch, and which of them build on which. */
export class Order {
  private readonly byId: ReadonlyMap<string, RunningMod>;
  private readonly moved = new Map<string, number>();
  private readonly closures = new Map<string, Set<string>>();

  /** A dependency that was loaded late, or again, has a later rank than the mods that need it. They follow it here. */
  constructor(running: readonly RunningMod[]) {
    this.byId = new Map(running.map((mod) => [mod.id, mod]));
    const isEarly = ({ manifest, rank }: RunningMod): boolean =>
      needed(manifest).some((id) => (this.byId.get(id)?.rank ?? -1) > rank);
    if (!running.some(isEarly)) return;
    const manifests = running.map(({ manifest }) => manifest);
    let place = -1;
    for (const id of loadOrder(manifests, [...this.byId.keys()]).ids) {
      place = Math.max(this.byId.get(id)!.rank, place + NUDGE);
      this.moved.set(id, place);
    }
  }

  placeOf(mod: RunningMod): number {
    return this.moved.get(mod.id) ?? mod.rank;
  }

  /** Also optionally, and through other mods. */
  readonly needs = (id: string, other: string): boolean => {
    let closure = this.closures.get(id);
    if (!closure) {
      this.closures.set(id, (closure = new Set([id])));
      for (const member of closure) {
        const mod = this.byId.get(member);
        for (const next of mod ? needed(mod.manifest) : []) closure.add(next);
      }
    }
    return closure.has(other);
  };
}
