/**
 * Chooses where one function pays. A toll is a check of the meter that pays ahead for code which it dominates, and which
 * runs at most once for each time that it does. Paying ahead for a few branches that may not be taken costs the mod a
 * little fuel, and spares it a check in each.
 */
import { PRICE } from "./prices.js";

/** How much a toll may take for code that might not run. */
const MOST_AT_RISK = 640;
const TYPICAL_ACCESS = 10;

export interface Toll {
  /** Where it goes in the rewritten code. */
  at: number;
  price: number;
  accesses: number;
  atRisk: number;
  /** Other tolls have taken over its price. */
  spared?: true;
}

/** A place for the toll that will pay for what is being read now. */
export interface Claim {
  toll?: Toll;
}

export class Tolls {
  readonly all: Toll[] = [];
  /** What has been read since the last branch or label. */
  price = 0;
  accesses = 0;
  readonly claims: Claim[] = [];
  private start = 0;
  private current: Toll | undefined;
  /** Whether all that passes the current toll comes here. */
  private certain = true;

  /** Has all up to `at` paid for, and gives the toll that dominates that place. */
  settle(at: number): Toll {
    const estimate = this.price + this.accesses * TYPICAL_ACCESS;
    let toll = this.current;
    if (!toll || (!this.certain && toll.atRisk + estimate > MOST_AT_RISK)) {
      this.all.push((toll = this.current = { at: this.start, price: PRICE.charge, accesses: 0, atRisk: 0 }));
      this.certain = true;
    } else if (!this.certain) toll.atRisk += estimate;
    toll.price += this.price;
    toll.accesses += this.accesses;
    while (this.claims.length > 0) this.claims.pop()!.toll = toll;
    this.price = this.accesses = 0;
    this.start = at;
    return toll;
  }

  /** What follows `at` may be skipped. `dominator` is the toll before the block that ends there, if one does. */
  branch(at: number, dominator?: Toll): Toll {
    const toll = this.settle(at);
    this.current = dominator ?? toll;
    this.certain = false;
    return toll;
  }

  /** What follows `at` may run again and again. */
  loop(at: number): Toll {
    const toll = this.settle(at);
    this.current = undefined;
    return toll;
  }

  /**
   * A loop's first toll, if it covers little but its test, is spared where every way back passes another. Each
   * of those then pays ahead for it, and so does the toll `before` the loop.
   */
  spare(first: Toll, before: Toll, waysBack: ReadonlySet<Toll>): void {
    if (first.price + first.accesses * TYPICAL_ACCESS > MOST_AT_RISK / 4) return;
    if (waysBack.has(first) || [...waysBack].some(({ spared }) => spared)) return;
    first.spared = true;
    for (const toll of [before, ...waysBack]) {
      toll.price += first.price - PRICE.charge;
      toll.accesses += first.accesses;
    }
  }
}
