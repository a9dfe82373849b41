import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import Ajv from "ajv";
import { createRuleSimulator, deepRockGalactic } from "modyard";
import { afterAll, describe, expect, test } from "vitest";
import { illustrativeMission } from "../../host/features/rules/deep-rock/mission.js";
import { pathOf } from "../../host/features/rules/read/place.js";
import { languageOf } from "../../host/features/rules/language/language.js";
import { defaultLimits } from "../../host/limits.js";
import { readRuleFile } from "../../host/features/rules/read/file.js";
import { seededRandom } from "../bench/random.js";
import { disagreement } from "../features/rules/agreement.js";
import { Generator } from "../features/rules/generate.js";
import { corpus, modyard, root } from "../support/cli.js";

const folder = path.join(corpus ?? "", "cd2");
const names = corpus
  ? (readdirSync(folder, { recursive: true }) as string[]).filter((name) => name.endsWith(".json"))
  : [];

/** Strict JSON but for a byte-order mark and line breaks inside strings. */
const parse = (bytes: Buffer) =>
  JSON.parse(
    new TextDecoder()
      .decode(bytes)
      .replace(/"(?:[^"\\]|\\.)*"/g, (text) => text.replace(/\r?\n/g, "\\n").replaceAll("\t", "\\t")),
  );

describe.skipIf(!corpus)("real rule files", async () => {
  const simulator = await createRuleSimulator(deepRockGalactic, { workers: { count: 0 } });
  afterAll(simulator.close);

  test.each(names)(
    "%s has no errors, plays 30 minutes, and agrees with the oracle in both modes",
    async (name) => {
      const source = readFileSync(path.join(folder, name));
      const { diagnostics, seconds, values } = await simulator.simulate(source, {
        scenario: illustrativeMission(),
        runs: 2,
      });
      expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
      expect([seconds, values.filter(({ overall }) => !Number.isFinite(overall.mean))]).toEqual([1800, []]);

      const read = readRuleFile(source, languageOf(deepRockGalactic), defaultLimits);
      const fields = read.fields.map(({ place, type, path: name }) => ({ path: pathOf(place), type, name }));
      const computed = fields.filter((_, i) => read.fields[i].expression!.kind !== "literal");
      const enemies = [...read.names].filter((word) => /ED_/.test(word));
      const generator = new Generator(seededRandom(source.length));
      const counts = () =>
        Object.fromEntries(
          Array.from({ length: 25 }, () => [generator.pick(enemies), generator.below(5) >> 1]),
        );
      const facts = (step: number) => ({
        ...generator.facts(step === 0 ? 0.8 : 0.1),
        EnemyCount: counts(),
        DescriptorExists: step % 9 ? enemies : [],
      });
      expect(
        await disagreement({
          source,
          json: parse(source),
          fields: computed,
          facts,
          seed: 1,
          steps: 100,
          stepSeconds: 5,
        }),
      ).toBeUndefined();
    },
  );

  test("the JSON Schema takes them all", () => {
    const schema = JSON.parse(readFileSync(path.join(root, "docs/rules.schema.json"), "utf8"));
    const accepts = new Ajv({ strict: false, inlineRefs: false, code: { optimize: false } }).compile(schema);
    expect(names.filter((name) => !accepts(parse(readFileSync(path.join(folder, name)))))).toEqual([]);
  });

  test("ND.json has the right values for one to four players", () => {
    const values = [1, 2, 3, 4].map(
      (players) =>
        modyard(
          "rules",
          "eval",
          path.join(folder, "pH-JPEG/ND.json"),
          "--players",
          `${players}`,
          "--json",
        ).json().steps[0].values,
    );
    expect(values.map(({ Caps }) => Caps.MaxActiveEnemies)).toEqual([90, 180, 240, 240]);
    expect(values.map(({ DifficultySetting }) => DifficultySetting.EnemyCountModifier)).toEqual([
      2.3, 2.5, 2.9, 3.5,
    ]);
    expect(values.map(({ Resupply }) => Resupply.Cost)).toEqual([40, 40, 40, 40]);
  });
});
