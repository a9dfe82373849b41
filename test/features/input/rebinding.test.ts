import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { keyLabel } from "modyard/client";
import { sqliteStore } from "modyard/node";
import { expect, onTestFinished, test } from "vitest";
import { inputMod, testGame } from "./game.js";

const lamp = (key = "KeyL") =>
  inputMod(
    "lamp",
    `input.addAction({ name: "light", label: "Light", section: "Gear", tooltip: "See", keys: ["${key}"], onPress: () => log("lit") });`,
  );

async function withLamp(options = {}) {
  const game = await testGame(options);
  game.input.addAction({ name: "jump", keys: ["Space"] });
  await game.load(lamp());
  await game.sync();
  return game;
}

test("bindings are listed by mod, the game's first", async () => {
  const { keys } = await withLamp();
  expect(keys.groups).toMatchObject([
    { mod: undefined, bindings: [{ id: "modifier" }, { id: "jump" }] },
    {
      mod: { id: "lamp" },
      bindings: [
        {
          id: "lamp:light",
          label: "Light",
          section: "Gear",
          tooltip: "See",
          keys: ["KeyL"],
          customized: false,
        },
      ],
    },
  ]);
});

test("a player's keys outlast a restart, the mod's absence, a reset of others and a new default", async () => {
  const folder = mkdtempSync(path.join(tmpdir(), "modyard-keys-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const open = async () => ({ store: await sqliteStore(path.join(folder, "game.db")) });
  const first = await withLamp(await open());
  expect(await first.keys.rebind("lamp:light", ["shift+k"])).toEqual({ ok: true });
  await first.host.close();

  const without = await testGame(await open());
  await without.keys.rebind("modifier", ["KeyM"]);
  await without.keys.reset();
  await without.host.close();

  const { load, tap, logs, input, keys } = await testGame(await open());
  await load(lamp("KeyN"));
  await tap("KeyN");
  await tap("ShiftLeft", "KeyK");
  expect(logs).toEqual(["lit"]);
  expect(keys.binding("lamp:light")).toMatchObject({
    keys: ["Shift+KeyK"],
    defaults: ["KeyN"],
    customized: true,
  });
  expect([input.keys("ann", "lamp:light"), input.keys("bob", "lamp:light")]).toEqual([
    ["Shift+KeyK"],
    ["KeyN"],
  ]);
});

test("reset takes one row, one mod's or the game's", async () => {
  const { keys } = await withLamp();
  const changed = () =>
    keys.groups.flatMap(({ bindings }) => bindings.filter((row) => row.customized).map((row) => row.id));
  await Promise.all(["modifier", "jump", "lamp:light"].map((id) => keys.rebind(id, [])));
  await keys.reset({ id: "jump" });
  expect(changed()).toEqual(["modifier", "lamp:light"]);
  await keys.reset({ mod: null });
  expect(changed()).toEqual(["lamp:light"]);
  await keys.reset({ mod: "lamp" });
  expect(changed()).toEqual([]);
});

test("conflicts reach the game, the rows and a loading mod's warning", async () => {
  const { keys, input, load, warnings } = await withLamp();
  await keys.rebind("jump", ["KeyL", "Shift+KeyL"]);
  const conflicts = [{ key: "KeyL", controls: ["jump", "lamp:light"] }];
  expect([keys.conflicts, keys.binding("jump").conflicts, input.conflicts("ann"), input.conflicts()]).toEqual(
    [conflicts, conflicts, conflicts, []],
  );
  await load(inputMod("hop", 'input.addAction({ name: "hop", keys: ["Space"] });'));
  expect(warnings).toMatchObject([
    { code: "key-conflict", mod: "hop", message: expect.stringContaining('Space with "jump"') },
  ]);
});

test("a rebinding that makes no sense is refused, and changes nothing", async () => {
  const { keys, input, sync } = await withLamp({ limits: { savedControlsPerPlayer: 1 } });
  input.addAxis({ name: "walk", inputs: [{ name: "on", keys: ["KeyW"] }] });
  await sync();
  await keys.rebind("modifier", []);
  const attempts = [
    ["ghost", ["KeyA"]],
    ["jump", ["Banana"]],
    ["walk/on", ["MouseX"]],
    ["jump", Array(9).fill("KeyA")],
    ["jump", ["KeyA"]],
  ];
  const replies = await Promise.all(attempts.map(([id, chords]) => keys.rebind(id, chords)));
  expect(replies.map(({ reason }) => reason)).toEqual([
    "unknown-control",
    "unknown-key",
    "wrong-key",
    "too-many-keys",
    "too-many-keys",
  ]);
  expect(keys.binding("jump").keys).toEqual(["Space"]);
});

test("press-to-rebind takes a chord or a lone modifier, and sets off no action", async () => {
  const { keys, tap, logs } = await withLamp();
  const seen = [];
  keys.subscribe(() => seen.push(keys.capturing));
  const replaced = keys.capture("jump", 0);
  await tap("ControlLeft", "KeyL");
  await replaced;
  const added = keys.capture("jump");
  await tap("ShiftRight");
  await added;
  expect(keys.binding("jump").keys.map(keyLabel)).toEqual(["Ctrl+L", "Right Shift"]);
  expect(seen.filter(Boolean)).toEqual([
    { id: "jump", slot: 0 },
    { id: "jump", slot: 1 },
  ]);
  expect(logs).toEqual([]);
});

test("press-to-rebind takes a stick for a stick, and a direction for a button", async () => {
  const { keys, input, sync } = await withLamp();
  input.addAxis({ name: "turn", inputs: [{ name: "stick", keys: ["PadLeftX"] }] });
  await sync();
  for (const id of ["turn/stick", "jump"]) {
    const done = keys.capture(id, 0);
    keys.move("MouseX", 900);
    keys.move("PadRightY", 0.2);
    keys.move("PadRightX", -0.9);
    await done;
  }
  expect([keys.binding("turn/stick").keys, keys.binding("jump").keys]).toEqual([
    ["PadRightX"],
    ["PadRightStickLeft"],
  ]);
});

test("Escape, lost focus and the mod's leaving each cancel a capture", async () => {
  const { keys, host } = await withLamp();
  for (const end of [() => keys.press("Escape"), () => keys.releaseAll(), () => host.unload("lamp")]) {
    const done = keys.capture("lamp:light", 0);
    await end();
    expect(await done).toMatchObject({ ok: false, reason: "cancelled" });
    expect(keys.capturing).toBeUndefined();
  }
});

test("a key that is rebound while held still releases what it pressed", async () => {
  const { keys, input, sync } = await withLamp();
  const heard = [];
  keys.on("jump", { onPress: () => heard.push("down"), onRelease: () => heard.push("up") });
  keys.press("Space");
  await keys.rebind("jump", ["KeyJ"]);
  keys.release("Space");
  await sync();
  expect([heard, input.isDown("ann", "jump")]).toEqual([["down", "up"], false]);
});
