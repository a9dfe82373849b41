import { readFileSync } from "node:fs";
import path from "node:path";
import { addInventory } from "modyard";
import { expect, test } from "vitest";
import { corpus } from "../support/cli.js";
import { testHost } from "../support/mods.js";

test.skipIf(!corpus)("all of Mythic's definitions load, with one warning for the repeated name", async () => {
  const bytes = readFileSync(path.join(corpus, "items/mythic.json"));
  const entries = JSON.parse(bytes.toString());
  const { host } = await testHost();
  const inventory = addInventory(host);
  const { defined, diagnostics } = inventory.loadItems(bytes);
  expect([entries.length, defined]).toEqual([592, 591]);
  expect(diagnostics).toMatchObject([
    { severity: "warning", code: "repeated-item", message: expect.stringContaining("WEAPON_SLEDGE") },
  ]);

  await inventory.create("all", { slots: 600 });
  const latest = new Map(entries.map((entry) => [entry.name, entry]));
  for (const {
    name,
    label,
    weight,
    price,
    isStackable,
    isUsable,
    durability,
    container,
    state,
  } of latest.values()) {
    const type = inventory.definition(name);
    expect(type).toMatchObject({ label, weight, price, stack: isStackable || 1, usable: isUsable });
    expect([type.decayMs, type.state]).toEqual([durability && durability * 1000, state]);
    if (container) inventory.defineKind(String(container), { slots: 4 });
    expect(inventory.add("all", name, type.stack)).toMatchObject({ ok: true, ids: [expect.any(String)] });
  }
  const grams = [...latest.values()].reduce(
    (sum, one) => sum + Math.round(one.weight * 1000) * (one.isStackable || 1),
    0,
  );
  expect(inventory.weight("all")).toBe(grams / 1000);
});
