import { checkRules, deepRockGalactic } from "modyard";
import { expect, test } from "vitest";
import { seededRandom } from "../../bench/random.js";
import { disagreement } from "./agreement.js";
import { Generator } from "./generate.js";
import { BUILDERS } from "./oracle/oracle.js";

const FILES = Number(process.env.MODYARD_FUZZ_RUNS ?? 600) / 40;

test("one world, the SIMD mode and the oracle agree bit for bit on generated trees of all 105 mutators", async () => {
  const generator = new Generator(seededRandom(3));
  for (let seed = 0; seed < FILES; seed++) {
    const { json, fields } = generator.file(300, 2 + (seed % 3));
    const source = JSON.stringify(json);
    expect(checkRules(source, deepRockGalactic).filter(({ severity }) => severity === "error")).toEqual([]);
    const facts = (step: number) => generator.facts(step === 0 ? 0.7 : 0.15);
    const found = await disagreement({
      source,
      json,
      fields,
      facts,
      seed,
      steps: 60,
      stepSeconds: [1, 0.5, 0.1, 3][seed % 4],
    });
    expect(
      found,
      found && JSON.stringify(found.path.reduce((inner, key) => inner[key], json)),
    ).toBeUndefined();
  }
  expect(Object.keys(BUILDERS)).toHaveLength(105);
  expect([...generator.used].sort()).toEqual(Object.keys(BUILDERS).sort());
}, 3_600_000);
