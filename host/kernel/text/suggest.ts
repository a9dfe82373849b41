import { quote } from "./printable.js";

const MAX_WORD_CHARS = 64;
const MAX_CANDIDATES = 2000;

/** Edits from `a` to `b`, a swap of neighbours counting as one; Infinity as soon as it passes `limit`. */
function distance(a: string, b: string, limit: number): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    let least = i;
    for (let j = 1; j <= b.length; j++) {
      let edits = Math.min(
        previous[j]! + 1,
        row[j - 1]! + 1,
        previous[j - 1]! + Number(a[i - 1] !== b[j - 1]),
      );
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        edits = Math.min(edits, older[j - 2]! + 1);
      }
      row.push(edits);
      least = Math.min(least, edits);
    }
    if (least > limit) return Infinity;
    older = previous;
    previous = row;
  }
  return previous[b.length]!;
}

/** The candidate that `word` is most likely a slip for, in any letter case. Looks at the first 2,000 only. */
export function suggest(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > MAX_WORD_CHARS) return undefined;
  const lower = word.toLowerCase();
  let limit = Math.min(3, Math.floor((word.length + 1) / 3));
  let best: string | undefined;
  let seen = 0;
  for (const candidate of candidates) {
    if (limit < 0 || ++seen > MAX_CANDIDATES) break;
    if (Math.abs(candidate.length - word.length) > limit) continue;
    const edits = distance(lower, candidate.toLowerCase(), limit);
    if (edits > limit) continue;
    best = candidate;
    limit = edits - 1;
  }
  return best;
}

/** ` Did you mean "x"?`, to end a message with; or nothing. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const best = suggest(word, candidates);
  return best === undefined ? "" : ` Did you mean ${quote(best)}?`;
}
