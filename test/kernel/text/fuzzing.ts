import fc from "fast-check";

/** Short and seeded by default. MODYARD_FUZZ_RUNS makes it long. */
export const fuzzing = { seed: 1252, numRuns: Number(process.env.MODYARD_FUZZ_RUNS ?? 500) };
export const FUZZ_TIMEOUT_MS = 3_600_000;

/** A text from `source` with a few stretches replaced by `pieces`. */
export function damaged(source: fc.Arbitrary<string>, pieces: readonly string[]) {
  const edit = fc.tuple(fc.nat(), fc.nat(6), fc.constantFrom("", ...pieces));
  return fc.tuple(source, fc.array(edit, { maxLength: 6 })).map(([text, edits]) => {
    for (const [place, length, piece] of edits) {
      const at = place % (text.length + 1);
      text = text.slice(0, at) + piece + text.slice(at + length);
    }
    return text;
  });
}
