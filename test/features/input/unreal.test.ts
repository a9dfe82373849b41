import fc from "fast-check";
import { expect, test } from "vitest";
import { FUZZ_TIMEOUT_MS, fuzzing } from "../../kernel/text/fuzzing.js";
import { testGame } from "./game.js";

const ini = (...bindings: string[][]) =>
  [
    "[Engine.PlayerInput]",
    ...bindings.map(([name, command, more = ""]) => `Bindings=(Name="${name}",Command="${command}",${more})`),
  ].join("\n");

async function imported(text: string) {
  const game = await testGame();
  const commands: string[] = [];
  const result = game.input.importUnreal(text, { onCommand: ({ command }) => commands.push(command) });
  await game.sync();
  return { ...game, commands, result, value: (name: string) => game.input.value("ann", name) };
}

test("aliases, pipes and OnRelease run in order, and a name within itself is the game's command", async () => {
  const { tap, commands } = await imported(
    ini(
      ["Hop", "Old"],
      ["Hop", "Hop | onrelease Land soft"],
      ["GBA_Leap", "|Shout loud| hop"],
      ["SpaceBar", "gba_leap"],
      ["Pause", "Pause"],
      ["P", "Pause | OnRelease Ping"],
      ["Ping", "Pong"],
      ["Pong", "Ping"],
    ),
  );
  for (const key of ["Space", "Pause", "KeyP"]) await tap(key);
  expect(commands).toEqual(["Shout loud", "Hop", "Land soft", "Pause", "Pause", "Ping"]);
});

test("Button, Toggle, Count and Axis set their variables", async () => {
  const { keys, tap, frame, value } = await imported(
    ini(
      ["LeftMouseButton", "Button bDig"],
      ["M", "Toggle bMap"],
      ["MouseX", "Count bSamples | Axis aTurn"],
      ["Left", "Axis aTurn  Speed=-2.0 AbsoluteAxis=100"],
      ["XboxTypeS_LeftY", "Axis aWalk Speed=+.5 DeadZone=0.5"],
      ["XboxTypeS_RightY", "Axis aLook"],
    ),
  );
  const read = () => ["bDig", "bMap", "bSamples", "aTurn", "AWALK", "aLook"].map(value);
  await tap("KeyM");
  for (const key of ["MouseLeft", "ArrowLeft"]) keys.press(key);
  for (const [key, amount] of [
    ["MouseX", 3],
    ["MouseX", 4],
    ["PadLeftY", 0.75],
    ["PadRightY", 1],
  ])
    keys.move(key, amount);
  await frame(50);
  expect(read()).toEqual([1, 1, 2, -3, 0.25, -1]);
  keys.releaseAll();
  await tap("KeyM");
  await frame();
  expect(read()).toEqual([0, 0, 0, 0, 0, 0]);
});

test("rebinding an alias moves its commands and its axis together", async () => {
  const { keys, tap, frame, value, commands } = await imported(
    ini(["GBA_Hop", "Hop | Axis aUp"], ["SpaceBar", "GBA_Hop"], ["H", "GBA_Hop"]),
  );
  expect(keys.binding("GBA_Hop")).toMatchObject({ label: "Hop", keys: ["Space", "KeyH"] });
  await keys.rebind("GBA_Hop", ["KeyJ"]);
  await tap("KeyJ");
  await frame();
  expect([commands, value("aUp")]).toEqual([["Hop"], 1]);
});

test("only the last binding whose modifiers hold runs", { timeout: FUZZ_TIMEOUT_MS }, async () => {
  const { input, keys, sync } = await testGame({
    limits: { inputFramesPerSecond: 1e9, messagesPerSecond: 1e9 },
  });
  const fields = [
    ["Control", "bIgnoreCtrl"],
    ["Shift", "bIgnoreShift"],
    ["Alt", "bIgnoreAlt"],
  ];
  const condition = fc.constantFrom(undefined, undefined, true, false);
  const bindings = fc.array(fc.tuple(condition, condition, condition), { maxLength: 5 });
  const property = fc.asyncProperty(bindings, async (list) => {
    const flags = (wants) =>
      wants.flatMap((want, i) => (want === undefined ? [] : `${fields[i][want ? 0 : 1]}=True`)).join();
    const ran: string[] = [];
    const { remove } = input.importUnreal(ini(...list.map((wants, i) => ["R", `run ${i}`, flags(wants)])), {
      onCommand: ({ command }) => ran.push(command),
    });
    await sync();
    const expected: string[] = [];
    for (let bits = 0; bits < 8; bits++) {
      const held = [1, 2, 4].map((bit) => (bits & bit) !== 0);
      const last = list.findLastIndex((wants) =>
        wants.every((want, i) => want === undefined || want === held[i]),
      );
      if (last >= 0) expected.push(`run ${last}`);
      keys.press("KeyR", { ctrlKey: held[0], shiftKey: held[1], altKey: held[2] });
      keys.release("KeyR");
    }
    await sync();
    remove();
    expect(ran).toEqual(expected);
  });
  await fc.assert(property, { ...fuzzing, numRuns: fuzzing.numRuns / 5 });
});

test("an empty command unbinds, and aliases that explode are left out with an error", async () => {
  const doubling = Array.from({ length: 60 }, (_, i) => [`A${i}`, `A${i + 1} | A${i + 1}`]);
  const { tap, commands, result } = await imported(
    ini(...doubling, ["B", "A0"], ["C", "old"], ["C", ""], ["D", "fine"]),
  );
  for (const key of ["KeyB", "KeyC", "KeyD"]) await tap(key);
  expect(commands).toEqual(["fine"]);
  expect(result.diagnostics).toMatchObject([{ severity: "error", code: "bad-binding" }]);
});

test("Unreal 4's mappings add up, and AxisConfig shapes them", async () => {
  const { input, keys, tap, frame, value, result } = await imported(`[/Script/Engine.InputSettings]
+AxisConfig=(AxisKeyName="Gamepad_LeftY",AxisProperties=(DeadZone=0.5,Exponent=2.f,Sensitivity=4.f,bInvert=True))
+ActionMappings=(ActionName="Dig",Key=E,bShift=True)
+ActionMappings=(ActionName="Dig",Key=Gamepad_FaceButton_Bottom)
+ActionMappings=(ActionName="Spare",Key=None)
+AxisMappings=(AxisName="Walk On/Back",Key=W,Scale=3)
+AxisMappings=(AxisName="Walk On/Back",Key=Gamepad_LeftY)`);
  expect(result).toMatchObject({ diagnostics: [], actions: ["dig", "spare"], axes: ["walk on/back"] });
  let digs = 0;
  input.on("Dig", { onPress: () => digs++ });
  for (const chord of [["KeyE"], ["ShiftLeft", "KeyE"], ["PadA"]]) await tap(...chord);
  keys.press("KeyW");
  keys.move("PadLeftY", 0.75);
  await frame();
  expect([digs, value("Walk On/Back")]).toEqual([2, 2]);
});

test("removing an import runs the releases that are owed", async () => {
  const { keys, sync, commands, result } = await imported(ini(["F", "Start | OnRelease Stop"]));
  keys.press("KeyF");
  await sync();
  result.remove();
  expect(commands).toEqual(["Start", "Stop"]);
});

test("without onCommand, a binding runs a console command with the player's rights", async () => {
  const { host, input, tap, logs } = await testGame();
  host.commands.define({ name: "wave", run: ({ sender }) => void logs.push(`${sender} waves`) });
  host.commands.define({ name: "fly", admin: true, run: () => void logs.push("flies") });
  input.importUnreal(ini(["NumPadOne", "Fly | Wave"]));
  await tap("Numpad1");
  expect(logs).toEqual(["ann waves"]);
});
