import { expect, test } from "vitest";
import { startOverrides } from "../overrides/game.js";

test("a pause holds presses, repeats and axes, but not releases or what opts out", async () => {
  const { input, mutator, ann, tap, calls, logs, tick, settle } = await startOverrides();
  await mutator(`input.addAction({ name: "map", keys: ["KeyM"], whilePaused: true, onPress: () => console.log(input.isPaused()) });
    input.addAction({ name: "dig", keys: ["Space"], onHold: () => console.log("held") });`);
  ann.keys.press("Space");
  await settle();
  input.setPaused(true);
  await tick(1000);
  ann.keys.release("Space");
  ann.keys.press("KeyW");
  for (const key of ["Space", "KeyM"]) await tap(key);
  await tick();
  expect([calls, logs]).toEqual([["jump", "land"], ["true"]]);
  input.setPaused(false);
  await tick();
  expect(calls.at(-1)).toBe("walk 1");
});

test("one player's pause is theirs alone, and their taps in it do not count afterwards", async () => {
  const { input, tap, calls, tick } = await startOverrides();
  input.setPaused(true, "ann");
  expect([input.isPaused("ann"), input.isPaused("bob"), input.isPaused()]).toEqual([true, false, false]);
  await tap("KeyW");
  input.setPaused(false, "ann");
  await tick();
  expect(calls).toEqual([]);
});

test("the pointer comes with a press, and is looked for only while a mod may read it", async () => {
  const { load, ann, tap, logs, tick, stop, calls } = await startOverrides();
  let [looks, x] = [0, 10];
  ann.keys.trackPointer(() => (looks++, { x, y: 20, width: 800, height: 600, world: [1, 2] }));
  await tap("Space");
  expect(looks).toBe(0);
  const script = `input.addAction({ name: "ping", keys: ["MouseLeft"], onPress: ({ player }) => console.log(JSON.stringify(input.pointer(player))) })`;
  await load("mut", ["input", "input.pointer"], script);
  await tick();
  await tap("MouseLeft");
  x = NaN;
  await tap("MouseLeft");
  expect(logs).toEqual(['{"x":10,"y":20,"width":800,"height":600,"world":[1,2]}', "undefined"]);
  await stop();
  looks = 0;
  await tap("Space");
  expect([looks, calls.length]).toEqual([0, 4]);
});

test("a prompt's key can be rebound and works on a pad, once for each press, and its row goes with its mod", async () => {
  const { mutator, ann, tap, logs, tick, stop, settle } = await startOverrides();
  ann.hud.followInput();
  await mutator(
    `hud.setPrompt({ position: [0, 0], options: [{ label: "Open", onSelect: () => console.log("open") }] })`,
  );
  await tap("PadX");
  ann.hud.keyDown("KeyE");
  await tap("KeyE");
  expect(logs).toHaveLength(2);
  await ann.keys.rebind(":prompt/KeyE", ["KeyF"]);
  await tick();
  expect(ann.hud.frame().prompts[0].options[0].keyName).toBe("F");
  expect([ann.hud.keyDown("KeyE"), ann.hud.keyDown("KeyF")]).toEqual([false, true]);
  await settle();
  expect(logs).toHaveLength(3);
  await stop();
  expect(ann.keys.binding(":prompt/KeyE")).toBeUndefined();
});

test("prompts leave a pad's button to an action that has it, and sharing their key is not warned of", async () => {
  const { hud, mutator, ann, stop, warnings } = await startOverrides();
  hud.setPrompt({ position: [0, 0], options: [{ label: "Open" }] });
  await mutator(`input.addAction({ name: "eat", keys: ["KeyE", "PadX"] })`);
  expect([ann.keys.binding(":prompt/KeyE").keys, warnings]).toEqual([["KeyE", "PadA"], []]);
  await stop();
  expect(ann.keys.binding(":prompt/KeyE").keys).toEqual(["KeyE", "PadX"]);
});
