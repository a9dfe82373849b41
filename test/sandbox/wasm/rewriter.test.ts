import { expect, test } from "vitest";
import { seededRandom } from "../../bench/random.js";
import { randomModule } from "./generate.js";
import { sideBySide } from "./side-by-side.js";

const RUNS = Number(process.env.MODYARD_FUZZ_RUNS ?? 40);
const timeout = 60_000 + RUNS * 500;

test("a rewritten module gives the results, traps and memory of the original", { timeout }, async () => {
  const seen: string[] = [];
  for (let seed = 1; seed <= RUNS; seed++) {
    const { rewritten, native } = await sideBySide(randomModule(seededRandom(seed)));
    expect(rewritten, `seed ${seed}`).toEqual([native, native]);
    seen.push(...native!.seen);
  }
  const trapped = seen.filter((one) => one === "RuntimeError").length / seen.length;
  expect(trapped).toSatisfy((share) => share > 0.02 && share < 0.6);
});

test("so does a damaged one, unless both are refused", { timeout }, async () => {
  const kinds = new Set<string>();
  for (let seed = 1; seed <= RUNS; seed++) {
    const random = seededRandom(-seed);
    const bytes = randomModule(random);
    const at = () => Math.floor(random() * bytes.length);
    if (seed % 2) bytes[at()] ^= 1 << (random() * 8);
    else bytes[at()] = bytes[at()];
    const { rewritten, native } = await sideBySide(seed % 10 ? bytes : bytes.subarray(0, at()));
    if (native) expect(rewritten, `seed ${seed}`).toEqual([native, native]);
    kinds.add(native?.seen[0] ?? "limit");
  }
  expect([...kinds]).toEqual(expect.arrayContaining(["CompileError", "undefined"]));
});
