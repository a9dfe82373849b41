import fc from "fast-check";
import { addServer } from "modyard";
import { createClient, inventoryOf } from "modyard/client";
import { expect, test } from "vitest";
import { world } from "./world.js";

const SETTINGS = {
  pack: { grid: [4, 3], maxWeight: 12, equipment: ["hand"] },
  belt: { slots: 3, maxWeight: 4, deny: ["anvil"], limits: { valuable: 25 } },
  crate: { grid: [3, 4], rotate: false },
};
const ROOTS = Object.keys(SETTINGS);
const GRAMS = { gem: 100, watch: 200, bandage: 50, anvil: 5000, sword: 2000, bread: 500, pouch: 1000 };
const STACK = { gem: 10, watch: 30, bandage: 5, anvil: 1, sword: 1, bread: 10, pouch: 1 };
const NAMES = Object.keys(GRAMS);
const KINDS = [
  "add",
  "remove",
  "transfer",
  "move",
  "update",
  "trade",
  "all",
  "resize",
  "use",
  "tidy",
  "reload",
  "wait",
];

const small = fc.nat(5);
const operation = fc.record({
  kind: fc.constantFrom("add", "add", "add", "move", "move", "move", "transfer", ...KINDS),
  from: fc.nat(99),
  to: fc.nat(99),
  stack: fc.nat(99),
  name: fc.constantFrom(...NAMES),
  count: fc.constantFrom(1, 1, 1, 2, 3, 7, 12),
  metadata: fc.constantFrom(undefined, undefined, undefined, { mark: 1 }, { weight: 0.3 }),
  cell: fc.option(fc.tuple(fc.nat(3), fc.nat(3), fc.boolean()), { nil: undefined, freq: 3 }),
  size: fc.tuple(small, small),
  flag: fc.boolean(),
});

/** All that the model knows: how many of each item are under each outermost inventory. */
class Model {
  readonly counts = new Map<string, number>();

  shift(root: string, name: string, count: number) {
    const key = `${root} ${name}`;
    const next = (this.counts.get(key) ?? 0) + count;
    if (next === 0) this.counts.delete(key);
    else this.counts.set(key, next);
  }

  apply({ type, item, count, from, to }, contents: (id: string) => { name; count }[], id) {
    if (type === "update" || type === "use") return;
    for (const moved of [{ name: item, count }, ...(type === "move" ? contents(id) : [])]) {
      if (from) this.shift(from, moved.name, -moved.count);
      if (to) this.shift(to, moved.name, moved.count);
    }
  }
}

const gramsOf = ({ name, metadata, count }) => count * (metadata.weight ? 300 : GRAMS[name]);
const sum = (numbers: number[]) => numbers.reduce((a, b) => a + b, 0);

function checkContainer(inventory, id: string, problems: string[]) {
  const { settings, weight } = inventory.get(id);
  const must = (holds: boolean, what: string) => holds || problems.push(`${id}: ${what}`);
  const all = inventory.items(id);
  const grams = sum(all.map(gramsOf));
  must(weight === grams / 1000, "the weight is the sum");
  must(grams <= (settings.maxWeight ?? Infinity) * 1000, "the weight limit holds");
  must(!all.some(({ name }) => settings.deny?.includes(name)), "nothing denied is inside");
  must(
    inventory.count(id, "*", { category: "valuable" }) <= (settings.limits?.valuable ?? Infinity),
    "limits hold",
  );
  const taken = new Set();
  const take = (place: string) =>
    must(!taken.has(place) && Boolean(taken.add(place)), `${place} is taken once`);
  for (const { at, width, height, count, name } of inventory.items(id, "*", { bags: false })) {
    must(Number.isInteger(count) && count >= 1 && count <= STACK[name], "stacks are within their limit");
    must(name !== "pouch" || ROOTS.includes(id), "no bag is in a bag");
    if (at.overflow) continue;
    if (at.x === undefined) {
      must(at.equip ? name === "sword" : at.slot >= 0 && at.slot < settings.slots, "the slot exists");
      take(`${at.slot ?? at.equip}`);
      continue;
    }
    const [across, down] = at.rotated ? [height, width] : [width, height];
    must(
      at.x >= 0 && at.y >= 0 && at.x + across <= settings.grid[0] && at.y + down <= settings.grid[1],
      "it is inside",
    );
    must(!at.rotated || settings.rotate !== false, "nothing turns where it may not");
    for (let cell = 0; cell < across * down; cell++)
      take(`${at.x + (cell % across)},${at.y + Math.floor(cell / across)}`);
  }
}

test("after each random operation, items are conserved, placed apart and within limits, and clients agree", async () => {
  const { inventory, host, changes } = await world();
  const server = addServer(host);
  const shown = inventoryOf(createClient(server.connect({ id: "ann" })));
  const succeeded = new Set<string>();
  const everything = () => ROOTS.flatMap((root) => inventory.items(root).map((item) => ({ ...item, root })));

  async function perform(
    { kind, name, count, metadata, cell, size, flag, ...picks },
    expected: Map<string, number>,
  ) {
    const items = everything();
    const containers = [...ROOTS, ...items.filter(({ bag }) => bag).map(({ id }) => id)];
    const [from, to] = [picks.from, picks.to].map((index) => containers[index % containers.length]);
    const root = ROOTS[picks.from % 3];
    const stack = items[picks.stack % items.length];
    const grid = inventory.get(to).settings.grid;
    const place = cell && (grid ? { x: cell[0], y: cell[1], rotated: cell[2] } : { slot: cell[0] });
    const at = cell?.[0] === 3 && cell[2] ? { equip: "hand" } : place;
    const made = (result, item: string, delta: number) => {
      if (result.ok) expected.set(item, (expected.get(item) ?? 0) + delta);
      return result;
    };
    const actions = {
      add() {
        const options = { metadata, at: flag ? at : undefined };
        const room = inventory.room(to, name, { metadata });
        expect(inventory.canAdd(to, name, count, { metadata }).ok).toBe(count <= room);
        const foretold = inventory.canAdd(to, name, count, options);
        expect(inventory.add(to, name, count, options)).toEqual(foretold);
        return made(foretold, name, count);
      },
      remove() {
        const enough = inventory.count(from, name) >= count;
        const result = inventory.remove(from, name, count);
        if (name !== "pouch") expect(result.ok).toBe(enough);
        return made(result, name, -count);
      },
      transfer: () =>
        stack && inventory.transfer(stack.root, to, stack.name, Math.min(count, stack.count + 1)),
      move: () =>
        stack &&
        inventory.move(stack.root, stack.id, { to, at, swap: true, count: flag ? undefined : count }),
      update: () =>
        stack && inventory.update(stack.root, stack.id, { metadata: metadata ?? {}, count: 1, locked: flag }),
      trade: () =>
        stack &&
        inventory.transact([
          ["transfer", stack.root, root, stack.id, stack.count],
          ["transfer", root, stack.root, "*"],
        ]),
      all: () => inventory.transferAll(from, to, flag ? "*" : name, { overflow: count > 2 }),
      resize: () =>
        inventory.configure(from, flag ? { slots: size[0] } : { grid: [size[0] + 1, size[1] + 1] }),
      use: () => made(inventory.use(from, "bandage"), "bandage", -1),
      tidy: () => inventory.tidy(from, { iterations: 20 }),
      wait: () => (host.tick(count * 1000), { ok: true }),
      async reload() {
        await inventory.unload(root);
        await inventory.create(root, SETTINGS[root]);
        expect(everything()).toEqual(items);
        return inventory.open("ann", root);
      },
    };
    const result = await actions[kind]();
    if (result?.ok) succeeded.add(kind);
    else expect([everything(), changes]).toEqual([items, []]);
    return items;
  }

  const property = fc.asyncProperty(
    fc.array(operation, { minLength: 40, maxLength: 60 }),
    async (operations) => {
      for (const root of ROOTS) {
        inventory.delete(root);
        await inventory.create(root, SETTINGS[root]);
        inventory.open("ann", root);
      }
      const expected = new Map<string, number>();
      const heard = new Model();
      for (const step of operations) {
        changes.length = 0;
        const before = await perform(step, expected);
        // The second half of a trade may move a bag that the first half filled.
        const carried = step.kind === "trade" ? everything() : before;
        const contents = (id) => carried.filter((item) => item.inventory === id);
        for (const change of changes) heard.apply(change, contents, change.id);

        const items = everything();
        const held = new Model();
        for (const { root, name, count } of items) held.shift(root, name, count);
        expect(heard.counts).toEqual(held.counts);
        const totals = NAMES.map((name) => sum(ROOTS.map((root) => inventory.count(root, name))));
        expect(totals).toEqual(NAMES.map((name) => expected.get(name) ?? 0));
        expect(new Set(items.map(({ id }) => id)).size).toBe(items.length);

        const problems: string[] = [];
        const containers = [...ROOTS, ...items.filter(({ bag }) => bag).map(({ id }) => id)];
        for (const id of containers) checkContainer(inventory, id, problems);
        expect(problems).toEqual([]);

        server.flush();
        await Promise.resolve();
        const brief = (list) =>
          list.map(({ id, count, at, weight }) => JSON.stringify([id, count, at, weight])).sort();
        expect(brief(containers.flatMap((id) => shown.get(id).items))).toEqual(brief(items));
      }
    },
  );
  await fc.assert(property, { seed: 4, numRuns: 40, endOnFailure: true });
  expect([...succeeded].sort()).toEqual([...KINDS].sort());
});
