import type { Manifest } from "../reading/manifest.js";

export interface Order {
  /** Every id. Each comes after its dependencies, unless it is in a cycle. */
  ids: string[];
  /** For each mod that requires itself, the way round. */
  cycles: Map<string, string[]>;
}

type Edges = Map<string, string[]>;

/** The shortest way from one mod to another along dependencies, both ends included. */
function route(edges: Edges, from: string, to: string): string[] | undefined {
  const cameFrom = new Map<string, string>();
  const queue = [from];
  for (const id of queue) {
    for (const next of edges.get(id) ?? []) {
      if (next === to) {
        const steps = [id, to];
        while (steps[0] !== from) steps.unshift(cameFrom.get(steps[0]!)!);
        return steps;
      }
      if (next !== from && !cameFrom.has(next)) {
        cameFrom.set(next, id);
        queue.push(next);
      }
    }
  }
  return undefined;
}

/** Dependencies first, then the game's order, then by id. An optional dependency that would close a cycle gives way. */
export function loadOrder(manifests: readonly Manifest[], preferred: readonly string[]): Order {
  const places = new Map(preferred.map((id, place) => [id, place]));
  const placeOf = (id: string): number => places.get(id) ?? preferred.length;
  const sorted = [...manifests].sort((a, b) => placeOf(a.id) - placeOf(b.id) || (a.id < b.id ? -1 : 1));
  const waiting = new Set(sorted.map(({ id }) => id));
  const present = (ranges: Record<string, string>): string[] =>
    Object.keys(ranges).filter((id) => waiting.has(id));
  const edges: Edges = new Map(sorted.map(({ id, dependencies }) => [id, present(dependencies)]));

  const cycles = new Map<string, string[]>();
  for (const id of waiting) {
    const cycle = route(edges, id, id);
    if (cycle) cycles.set(id, cycle);
  }
  for (const id of cycles.keys()) edges.set(id, []);
  for (const { id, optionalDependencies } of sorted) {
    for (const other of present(optionalDependencies)) {
      if (other !== id && !route(edges, other, id)) edges.get(id)!.push(other);
    }
  }

  const ids: string[] = [];
  while (waiting.size > 0) {
    for (const id of waiting) {
      if (edges.get(id)!.some((dependency) => waiting.has(dependency))) continue;
      waiting.delete(id);
      ids.push(id);
      break;
    }
  }
  return { ids, cycles };
}
