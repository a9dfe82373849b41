import { pathToFileURL } from "node:url";
import { defineHook, z } from "modyard";
import { testMod as start } from "modyard/testing";
import { expect, onTestFinished, test } from "vitest";
import { modFiles } from "../../cli/mods.js";
import { folderWith } from "../../support/cli.js";
import { mod } from "../../support/mods.js";

const API = 'import { hooks, storage } from "modyard/mod";\n';
const damage = defineHook({
  name: "damage",
  kind: "modify",
  description: "A hit.",
  event: z.object({ amount: z.number(), source: z.string().default("rock") }),
});

const testMod: typeof start = async (place, options) => {
  const tested = await start(place, options);
  onTestFinished(() => tested.close());
  return tested;
};

test("time passes only when the test says, and exactly", async () => {
  const script = `${API}setTimeout(() => storage.set("at", Date.now()), 120); console.log("up");`;
  const tested = await testMod(
    pathToFileURL(folderWith(modFiles("a", script, { permissions: ["storage"] }, ""))),
  );
  await tested.tick(2);
  expect([tested.logs, tested.stored("at")]).toEqual([["up"], undefined]);
  await tested.advance(20);
  expect([tested.host.ticks, tested.stored("at")]).toEqual([3, 120]);
});

test("a game's hooks are fired by declaration or by name, with their events checked", async () => {
  const game = { hooks: [damage], setup: () => ({ level: 3 }) };
  const tested = await testMod(mod("a", `${API}hooks.on("damage", (e) => { e.amount *= 2; });`), { game });
  expect(tested.game.level).toBe(3);
  expect(tested.fire(damage, { amount: 2 })).toEqual({ amount: 4, source: "rock" });
  expect(tested.fire("damage", { amount: 3 })).toMatchObject({ amount: 6 });
  expect(() => tested.fire("damage", { amount: "3" })).toThrow(/does not fit "damage".*amount/);
  expect(() => tested.fire("damag")).toThrow('Did you mean "damage"?');
});

test("a fault fails the test with its place, unless faults are allowed", async () => {
  const source = mod("a", `${API}hooks.on("tick", ({ tick }) => {\n  if (tick === 2) null.x;\n});`);
  const strict = await testMod(source);
  await expect(strict.tick(9)).rejects.toThrow(/^a\/main\.js:3:\d+: TypeError/);
  expect(strict.host.ticks).toBe(2);
  const lenient = await testMod(source, { allowFaults: true });
  await lenient.tick(9);
  expect(lenient.faults).toMatchObject([{ mod: "a", code: "script-error", line: 3 }]);
  await expect(start(mod("a", `${API}storage.get("k")`))).rejects.toMatchObject({ code: "not-permitted" });
  await expect(start(folderWith())).rejects.toMatchObject({ code: "no-mods" });
});

test("a reload keeps stored data, and one that fails is thrown", async () => {
  const counter = (step: number) =>
    mod("a", `${API}storage.set("n", (storage.get("n") ?? 0) + ${step});`, { permissions: ["storage"] });
  const tested = await testMod(counter(1));
  await tested.reload();
  await tested.reload(counter(10));
  await expect(tested.reload(mod("a", "let = = 1"))).rejects.toMatchObject({ code: "syntax-error" });
  expect([tested.stored("n"), tested.status().state]).toEqual([12, "running"]);
});

test("other mods, players and the built-in features are at hand", async () => {
  const base = mod("base", `${API}hooks.define("ping"); console.log("not the tested mod");`);
  const script = `import { commands, hooks, inventory, mods } from "modyard/mod";
    mods.export("double", (n) => n * 2);
    inventory.defineItem({ name: "gem", label: "Gem" });
    inventory.create("chest", { slots: 4 });
    hooks.on("base:ping", ({ n }) => console.log("ping", n));
    hooks.on("players.joined", ({ name }) => console.log(name));
    commands.define({ name: "dig", run: ({ sender }) => (inventory.add("chest", "gem", 1), sender) });`;
  const manifest = { permissions: ["commands", "inventory", "mods", "players"], dependencies: ["base"] };
  const tested = await testMod(mod("a", script, manifest), { with: [base] });
  expect(tested.call("double", 4)).toEqual({ ok: true, value: 8 });
  tested.fire("base:ping", { n: 1 });
  expect((await tested.join({ id: "ann", name: "Ann" })).status).toBe("connected");
  expect(tested.command("dig", { sender: "ann" })).toEqual({ ok: true, output: "ann" });
  expect(tested.game.inventory.count("@a/chest", "@a/gem")).toBe(1);
  expect(tested.logs).toEqual(["ping 1", "Ann"]);
});
