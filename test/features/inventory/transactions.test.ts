import fc from "fast-check";
import { expect, test } from "vitest";
import { world } from "./world.js";

const ROOTS = ["a", "b"];
const index = fc.nat(99);
const step = fc.record({
  kind: fc.nat(10),
  from: index,
  to: index,
  stack: index,
  name: fc.constantFrom("sack", "sack", "gun", "gem", "anvil"),
  count: fc.constantFrom(1, 1, 2, 11),
  slot: fc.option(fc.nat(2), { nil: undefined, freq: 2 }),
  overflow: fc.boolean(),
});

test("random transactions on bags within bags do what their events say, and reload the same", async () => {
  const { inventory, changes } = await world();
  inventory.defineItem({ name: "sack", weight: 1, container: { slots: 2, holdsBags: true, maxWeight: 9 } });
  inventory.defineItem({ name: "gun", weight: 2, serial: true, ammo: { item: "gem", capacity: 3 } });
  const within = (id: string) =>
    inventory.items(id, "*", { bags: false }).flatMap((item) => [item, ...(item.bag ? within(item.id) : [])]);
  const everything = () => ROOTS.flatMap(within);
  const sum = (list, value) => list.reduce((total, entry) => total + value(entry), 0);
  let committed = 0;

  function stepFor({ kind, name, count, slot, overflow, ...picks }, items) {
    const containers = [...ROOTS, ...items.filter(({ bag }) => bag).map(({ id }) => id)];
    const [from, to] = [picks.from, picks.to].map((pick) => containers[pick % containers.length]);
    const { id = "*", inventory: holder = from } = items[picks.stack % items.length] ?? {};
    const at = slot === undefined ? undefined : { slot };
    return [
      ["add", to, name, count, { overflow }],
      ["add", to, name],
      ["add", to, name],
      ["transfer", holder, to, id, 1, { overflow }],
      ["transfer", from, to, "*", count],
      ["move", holder, id, { to, at, swap: true }],
      ["move", holder, id, { to, at, count: 1 }],
      ["transferAll", from, to, "*", { overflow }],
      ["configure", to, { slots: count % 4 }],
      ["remove", from, "*", count],
      ["clear", holder, id],
    ][kind];
  }

  const transactions = fc.array(fc.array(step, { minLength: 1, maxLength: 3 }), {
    minLength: 30,
    maxLength: 50,
  });
  const property = fc.asyncProperty(transactions, async (all) => {
    for (const id of ROOTS) {
      inventory.delete(id);
      await inventory.create(id, { slots: 3 });
    }
    for (const steps of all) {
      const before = everything();
      changes.length = 0;
      const { ok } = inventory.transact(steps.map((one) => stepFor(one, before)));
      const after = everything();
      if (ok) committed++;
      else expect(after).toEqual(before);
      const made = sum(changes, ({ type, count }) => ({ add: count, remove: -count })[type] ?? 0);
      expect(sum(after, ({ count }) => count) - sum(before, ({ count }) => count)).toBe(made);
      const weight = sum(after, ({ name, count }) => inventory.definition(name).weight * count);
      expect(sum(ROOTS, inventory.weight)).toBeCloseTo(weight, 9);
      const gone = before.filter(({ id, bag }) => bag && !after.some((item) => item.id === id));
      expect(gone.filter(({ id }) => inventory.get(id))).toEqual([]);
    }
    const last = everything();
    for (const id of ROOTS) await inventory.unload(id).then(() => inventory.load(id));
    expect(everything()).toEqual(last);
  });
  await fc.assert(property, { seed: 4, numRuns: 60, endOnFailure: true });
  expect(committed).toBeGreaterThan(500);
});
