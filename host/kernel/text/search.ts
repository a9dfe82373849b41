/** The last index from `low` to `high` that `isReached`, which must hold for all before it too; or else `low`. */
export function lastReached(low: number, high: number, isReached: (index: number) => boolean): number {
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (isReached(middle)) low = middle;
    else high = middle - 1;
  }
  return low;
}
