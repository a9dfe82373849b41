import { createRuleBatch, createRules, deepRockGalactic } from "modyard";
import { Oracle, type OracleField } from "./oracle/oracle.js";

export interface Trial {
  source: string | Uint8Array;
  json: object;
  /** By the file's own keys, and as the vocabulary names them. */
  fields: (OracleField & { name?: OracleField["path"] })[];
  steps: number;
  stepSeconds?: number;
  seed: number;
  /** The facts to set before a step, in every world. */
  facts(step: number): Record<string, unknown>;
}

/** More than the widest tile holds. */
const WORLDS = 1050;
/** One from the first tile and one from the last, and a number fact that differs between worlds. */
const WATCHED = [1, WORLDS - 4];
const downsIn = (world: number, step: number) => (world * 7 + (step >> 2)) % 5;
const same = (a: unknown, b: unknown) =>
  Array.isArray(a) ? JSON.stringify(a) === JSON.stringify(b) : Object.is(a, b);

/** The first value on which one world, the SIMD mode and the oracle differ, if there is one. */
export async function disagreement({ source, json, fields, steps, stepSeconds, seed, facts }: Trial) {
  const batch = await createRuleBatch(source, deepRockGalactic, { worlds: WORLDS, seed, stepSeconds });
  const named = fields.map(({ path, name }) => name ?? (path[0] === "Vars" ? path.slice(0, 2) : path));
  const columns = named.map((path) => batch.output(...path));
  const singles = await Promise.all(
    WATCHED.map((world) => createRules(deepRockGalactic, { seed: seed + world, stepSeconds })),
  );
  const oracles = WATCHED.map(() => new Oracle(json, fields, stepSeconds));
  oracles.forEach((oracle, i) => oracle.start(seed + WATCHED[i]));
  // A field inside a range or an event is no output of its own, so one world's are read from its registers.
  const readers = singles.map((rules) => {
    rules.load("file", source);
    const { world } = rules["layers"].all[0];
    const byPath = new Map(
      [...world.compiled.fields.keys()].map((field) => [JSON.stringify(field.path), field]),
    );
    return named.map((path) => byPath.get(JSON.stringify(path))).map((field) => () => world.valueOf(field));
  });
  try {
    for (let step = 0; step < steps; step++) {
      const shared = facts(step);
      batch.set(shared);
      batch.fact("DwarvesDown").set(Array.from({ length: WORLDS }, (_, world) => downsIn(world, step)));
      batch.step();
      for (const [i, world] of WATCHED.entries()) {
        const own = { ...shared, DwarvesDown: downsIn(world, step) };
        singles[i].set(own);
        singles[i].step();
        oracles[i].world.set(own, step === 0);
        oracles[i].step();
        for (let field = 0; field < fields.length; field++) {
          const [oracle, simd, read] = [
            oracles[i].values[field],
            columns[field].at(world),
            readers[i][field](),
          ];
          const single = typeof read === "number" ? Math.fround(read) : read;
          if (!same(oracle, simd) || !same(oracle, single))
            return { step, world, path: fields[field].path, oracle, simd, single };
        }
      }
    }
    return undefined;
  } finally {
    for (const open of [batch, ...singles]) open.close();
  }
}
