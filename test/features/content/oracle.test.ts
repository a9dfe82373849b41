/* eslint-disable @typescript-eslint/no-explicit-any -- the oracle is untyped on purpose */
import fc from "fast-check";
import { addContent, createHost, defineTable, rowRef, z } from "modyard";
import { expect, test } from "vitest";
import { contentMod } from "./game.js";

const row = z.object({
  n: z.int().min(0).max(40),
  tags: z.array(z.string()).optional(),
  next: rowRef("things").optional(),
});
const things = defineTable({
  name: "things",
  description: "",
  row,
  rows: { a: { n: 1 }, b: { n: 2, next: "a" } },
});

const small = fc.integer({ min: -2, max: 6 });
const id = fc.constantFrom("a", "b", "c", "d", "e");
const tag = fc.constantFrom("x", "y");
const fields = {
  n: fc.oneof(small, small, fc.record({ $add: small }), fc.record({ $multiply: small })),
  tags: fc.oneof(fc.array(tag, { maxLength: 2 }), fc.record({ $append: tag }), fc.record({ $remove: tag })),
  next: fc.option(id, { freq: 4 }),
};
const patches = fc.dictionary(id, fc.option(fc.record(fields, { requiredKeys: [] }), { freq: 4 }), {
  noNullPrototype: true,
});
const step = fc.record({
  mod: fc.constantFrom("m1", "m2", "m3", "m4"),
  patches: fc.option(patches, { freq: 4 }),
});

function applied(old, patch) {
  const next = { ...old };
  for (const [field, change] of Object.entries<any>(patch)) {
    const was = next[field];
    if (change === null) delete next[field];
    else if (change.$add !== undefined) next[field] = was + change.$add;
    else if (change.$multiply !== undefined) next[field] = was * change.$multiply;
    else if (change.$append) next[field] = [...(was ?? []), change.$append];
    else if (change.$remove) next[field] = (was ?? []).filter((one) => one !== change.$remove);
    else next[field] = change;
  }
  return row.safeParse(next).data;
}

/** Merges everything from the start, and again without the patches that left a reference dangling, until none does. */
function oracle(mods: Map<string, object>) {
  const all = [...mods].flatMap(([mod, file]) =>
    Object.entries(file).map(([id, patch]) => ({ mod, id, patch })),
  );
  const refused = new Set<number>();
  for (;;) {
    const rows: Record<string, any> = structuredClone(things.rows!);
    const [linkedBy, removedBy, history]: Record<string, any>[] = [{}, {}, {}];
    all.forEach(({ mod, id, patch }, i) => {
      const next = patch && applied(rows[id], patch);
      if (refused.has(i) || next === undefined || (!patch && !rows[id] && !(id in removedBy))) return;
      const changes = Object.keys(patch ?? {}).map((field) => ({
        mod,
        path: [field],
        value: next[field] ?? null,
      }));
      (history[id] ??= []).push(...(patch ? changes : [{ mod, path: [], value: null }]));
      if (next && next.next !== rows[id]?.next) linkedBy[id] = i;
      if (next) delete removedBy[id];
      else removedBy[id] ??= i;
      if (next) rows[id] = next;
      else delete rows[id];
    });
    const dangling = Object.keys(rows).filter((id) => rows[id].next && !rows[rows[id].next]);
    if (dangling.length === 0) return { rows, history };
    for (const id of dangling) refused.add(Math.max(linkedBy[id] ?? -1, removedBy[rows[id].next] ?? -1));
  }
}

test("after any loads, reloads and unloads, a table is what merging from the start gives", async () => {
  const host = await createHost();
  const content = addContent(host, { tables: [things] });
  host.watch("fault", () => undefined);
  let told: string[] = [];
  content.watch(things, (ids) => told.push(...ids));
  const property = fc.asyncProperty(fc.array(step, { maxLength: 14, size: "max" }), async (steps) => {
    for (const { id } of host.mods()) await host.unload(id);
    const mods = new Map<string, object>();
    for (const { mod, patches } of steps) {
      const before = oracle(mods).rows;
      const source = contentMod(mod, { "data/things.json": patches });
      told = [];
      if (patches) await (mods.has(mod) ? host.reload(mod, source) : host.load([source], { grant: "all" }));
      else if (mods.delete(mod)) await host.unload(mod);
      if (patches) mods.set(mod, patches);
      const { rows, history } = oracle(mods);
      expect(Object.entries(content.rows(things))).toEqual(Object.entries(rows));
      const ids = ["a", "b", "c", "d", "e"];
      expect(ids.map((id) => content.history(things, id))).toEqual(ids.map((id) => history[id] ?? []));
      const text = (one) => JSON.stringify(one ?? null, ["n", "tags", "next"]) + Object.is(one?.n, -0);
      expect(told.sort()).toEqual(ids.filter((id) => text(before[id]) !== text(rows[id])));
    }
  });
  await fc.assert(property, { seed: 1, numRuns: Number(process.env.MODYARD_FUZZ_RUNS ?? 200) });
  await host.close();
});
