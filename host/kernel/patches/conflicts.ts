import type { Step } from "./merge.js";
import { same, startsWith } from "./values.js";

/** Mods that set one field of a row to different values. They are in load order. */
export interface Conflict {
  readonly table: string;
  readonly id: string;
  /** Empty where one removes the row that another changes. */
  readonly path: readonly string[];
  readonly mods: readonly string[];
}

/** A conflict as people are shown it. Values are JSON, cut short; one that is absent was removed. */
export interface ConflictView extends Omit<Conflict, "mods"> {
  readonly claims: readonly { readonly mod: string; readonly value?: string }[];
  /** The last mod to set the field. */
  readonly winner: string;
  /** What the game itself has. */
  readonly original?: string;
}

/** Each mod's last word on one field, in the order applied. */
export interface Clash {
  readonly path: readonly string[];
  readonly claims: readonly Step[];
}

const differ = (a: Step, b: Step): boolean => !same(a.path, b.path) || !same(a.value, b.value);

/** The fields on which mods disagree. To set a field is also to set all that lies inside it. */
export function clashesIn(steps: readonly Step[]): Clash[] {
  const sets = steps.filter(({ overwrites }) => overwrites);
  if (sets[0]?.mod === sets.at(-1)?.mod) return [];
  const keyOf = (path: readonly string[], length: number): string => JSON.stringify(path.slice(0, length));
  const fields = new Map(sets.map(({ path }) => [keyOf(path, Infinity), new Map<string, Step>()]));
  const paths = new Map<Map<string, Step>, readonly string[]>();
  for (const step of sets) {
    for (let length = 0; length <= step.path.length; length++) {
      const claims = fields.get(keyOf(step.path, length));
      claims?.set(step.mod, step);
      if (claims && length === step.path.length) paths.set(claims, step.path);
    }
  }
  return [...paths]
    .map(([claims, path]) => ({ path, claims: [...claims.values()] }))
    .filter(({ claims }) => claims.some((claim) => differ(claim, claims[0]!)));
}

/** The claims that contradict another, unless the later mod depends on the earlier and so means to. */
export function disputed({ path, claims }: Clash, needs: (mod: string, other: string) => boolean): Step[] {
  const opposed = (earlier: Step, later: Step): boolean =>
    (startsWith(path, earlier.path) || startsWith(path, later.path)) &&
    differ(earlier, later) &&
    !needs(later.mod, earlier.mod);
  return claims.filter((claim, i) =>
    claims.some((other, j) => j !== i && (j < i ? opposed(other, claim) : opposed(claim, other))),
  );
}
