import { expect, test } from "vitest";
import { startOverrides } from "./game.js";

test("a mod adds keys to the game's action and axis, and they go with it", async () => {
  const { mutator, tap, calls, stop, ann, tick, input } = await startOverrides();
  await mutator(
    `overrides.patch("controls", { Jump: { keys: { $append: "KeyJ" } }, "walk/on": { keys: { $append: "KeyI" } } })`,
  );
  expect(ann.keys.binding("jump")).toMatchObject({ keys: ["Space", "KeyJ"], customized: false });
  await tap("KeyJ");
  await tap("KeyI");
  await tick(50, 2);
  await stop();
  await tap("KeyJ");
  expect(calls).toEqual(["jump", "land", "walk 1", "walk 0"]);
  expect(input.keys("ann", "jump")).toEqual(["Space"]);
});

test("a key that is held while its mod stops is still released", async () => {
  const { mutator, calls, stop, ann, settle } = await startOverrides();
  await mutator(`overrides.patch("controls", { jump: { keys: ["KeyJ"] } })`);
  ann.keys.press("KeyJ");
  await settle();
  await stop();
  ann.keys.release("KeyJ");
  await settle();
  expect(calls).toEqual(["jump", "land"]);
});

test("a mod hears and reads the game's action on the player's own key", async () => {
  const { mutator, tap, calls, logs, ann, tick } = await startOverrides();
  await ann.keys.rebind("jump", ["KeyK"]);
  await mutator(`const say = ({ player }) => console.log(input.isDown(player, "jump"), input.keys(player, "@/jump")[0]);
    input.on("jump", { onPress: say, onRelease: say });`);
  await tap("Space");
  await tap("KeyK");
  await tick();
  expect(logs).toEqual(["true KeyK", "false KeyK"]);
  expect(calls).toEqual(["jump", "land"]);
});

test("a consumed press reaches neither later mods nor the game", async () => {
  const { mutator, tap, calls, logs, ann, input, tick, stop, settle } = await startOverrides();
  await mutator(
    `let n = 0; input.on("jump", { consume: () => n++ % 2 === 0, onPress: () => console.log("a") })`,
    "a",
  );
  await mutator(`input.on("jump", { onPress: () => console.log("b") })`, "b");
  await tap("Space");
  await tap("Space");
  expect([logs, calls]).toEqual([
    ["a", "a", "b"],
    ["jump", "land"],
  ]);
  await tick();
  ann.keys.press("Space");
  await settle();
  await tick();
  expect([input.isDown("ann", "jump"), input.samples("ann", "jump")]).toEqual([false, 0]);
  await stop("a");
  ann.keys.release("Space");
  await tap("Space");
  expect(calls).toEqual(["jump", "land", "jump", "land"]);
});

test("a consumed axis rests for the game, and moves again when the mod stops", async () => {
  const { mutator, calls, logs, ann, input, tick, stop, settle } = await startOverrides();
  ann.keys.press("KeyW");
  await settle();
  await tick();
  await mutator(
    `input.on("walk", { consume: true, onValue: ({ player, value }) => console.log(value, input.value(player, "walk")) })`,
  );
  expect(input.value("ann", "walk")).toBe(0);
  await stop();
  expect([logs, calls]).toEqual([["1 1"], ["walk 1", "walk 0", "walk 1"]]);
});

test.for([
  [`input.on("jump", { consume: true })`, "game-locked"],
  [`overrides.patch("controls", { "walk/on": { keys: [] } })`, "game-locked"],
  [`input.on("modifier", { consume: true })`, "game-locked"],
  [`input.on("jump", { onValue() {} })`, "unknown-control"],
  [`input.on("walk", { onPress() {} })`, "unknown-control"],
  [`overrides.patch("controls", { jump: { keys: ["MouseX"] } })`, "invalid-value"],
])("%s is refused", async ([script, code]) => {
  const { mutator, faults } = await startOverrides({
    locked: { controls: { jump: ["consume"], walk: true } },
  });
  await mutator(script);
  expect(faults).toMatchObject([{ code }]);
});

test.for([{}, null])(
  "without the permission, the game's controls stay out of reach (%j)",
  async (options) => {
    const { load, logs } = await startOverrides(options);
    const tries = [`input.isDown("ann", "jump")`, `input.isDown("ann", "@/jump")`, `input.on("jump", {})`];
    await load(
      "mut",
      ["input"],
      tries.map((line) => `try { ${line} } catch ({ code }) { console.log(code) }`).join("\n"),
    );
    expect(logs).toEqual(["unknown-control", "not-permitted", "not-permitted"]);
  },
);
