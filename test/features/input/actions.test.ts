import { addHud } from "modyard";
import { hudOf } from "modyard/client";
import { describe, expect, test } from "vitest";
import { mod } from "../../support/mods.js";
import { inputMod, testGame } from "./game.js";

const logging = (name: string, options: string) =>
  `input.addAction({ name: "${name}", onPress: () => log("${name}"), ${options} });`;

describe("a mod's action", () => {
  test("is pressed, held, repeated and released on game time", async () => {
    const { load, keys, sync, frame, logs } = await testGame();
    await load(
      inputMod(
        "m",
        `const say = (what) => (e) => log(what, e.player, e.heldMs);
      input.addAction({ name: "dig", keys: ["g"], holdMs: 100, repeatMs: 100,
        onPress: say("press"), onHold: say("hold"), onRepeat: say("repeat"), onRelease: say("release") });`,
      ),
    );
    await sync();
    keys.press("KeyG");
    keys.press("KeyG");
    for (let i = 0; i < 5; i++) await frame();
    keys.release("KeyG");
    await frame(500);
    expect(logs).toEqual([
      "press ann 0",
      "hold ann 100",
      "repeat ann 100",
      "repeat ann 200",
      "release ann 250",
    ]);
  });

  test("toggles for each player, counts samples and sees the shared modifier", async () => {
    const { load, tap, frame, logs, input, join } = await testGame();
    await join("bob");
    await load(
      inputMod(
        "m",
        `input.addAction({ name: "lamp", keys: ["KeyL"], onPress: (e) => log(e.on, e.modifier, input.isModifierDown(e.player)) });
      hooks.on("tick", () => log(input.samples("ann", "lamp"), input.isOn("ann", "LAMP"), input.isOn("bob", "lamp")));`,
      ),
    );
    await tap("KeyL");
    await tap("AltLeft", "KeyL");
    await tap("KeyL");
    await frame();
    await frame();
    expect(logs).toEqual([
      "true false false",
      "false true true",
      "true false false",
      "3 true false",
      "0 true false",
    ]);
    expect(input.isDown("ann", "modifier")).toBe(false);
  });

  test("stays down until the last of its keys is up", async () => {
    const { load, keys, sync, input, logs } = await testGame();
    await load(inputMod("m", logging("fire", 'keys: ["Mouse12", "PadA"]')));
    await sync();
    keys.press("Mouse12");
    keys.press("PadA");
    keys.release("Mouse12");
    await sync();
    expect([input.isDown("ann", "m:fire"), keys.isDown("m:fire"), logs]).toEqual([true, true, ["fire"]]);
  });

  test("a longer chord hides a shorter, and other modifiers do no harm", async () => {
    const { load, tap, logs } = await testGame();
    await load(
      inputMod(
        "m",
        logging("plain", 'keys: ["KeyS"]') +
          logging("save", 'keys: ["ctrl + s"]') +
          logging("calm", 'keys: ["!Shift+KeyC"]'),
      ),
    );
    for (const chord of ["ControlLeft KeyS", "ShiftRight KeyS", "MetaLeft KeyS", "ShiftLeft KeyC", "KeyC"])
      await tap(...chord.split(" "));
    expect(logs).toEqual(["save", "plain", "calm"]);
  });

  test("consumes a press only while its condition holds", async () => {
    const { load, tap, logs, input } = await testGame();
    input.addAction({ name: "use", keys: ["KeyE"], onPress: () => logs.push("use") });
    await load(
      inputMod(
        "m",
        `let asked = 0; ${logging("grab", 'keys: ["KeyE"], consume: true, when: () => ++asked === 2')}`,
      ),
    );
    for (let i = 0; i < 3; i++) await tap("KeyE");
    expect(logs).toEqual(["use", "grab", "use"]);
  });

  test("cannot take a key from a game action of higher priority", async () => {
    const { load, tap, logs, input } = await testGame();
    input.addAction({ name: "pause", keys: ["Escape"], priority: 101, onPress: () => logs.push("pause") });
    await load(inputMod("m", logging("thief", 'keys: ["Shift+Escape"], consume: true, priority: 100')));
    await tap("ShiftLeft", "Escape");
    expect(logs).toEqual(["pause", "thief"]);
  });

  test("the wheel's notches and a stick's directions are buttons", async () => {
    const { load, keys, sync, logs } = await testGame();
    await load(
      inputMod("m", logging("next", 'keys: ["WheelUp"]') + logging("left", 'keys: ["PadLeftStickLeft"]')),
    );
    await sync();
    for (const notches of [0.6, 0.6, -1, 1]) keys.move("Wheel", notches);
    for (const level of [-0.6, -0.45, -0.6, 0, -0.9]) keys.move("PadLeftX", level);
    await sync();
    expect(logs).toEqual(["next", "next", "left", "left"]);
  });

  test("opens and closes the mod's menu", async () => {
    const { host, load, tap, client, faults } = await testGame();
    addHud(host);
    const script = `import { hud, input } from "modyard/mod";
      hud.defineMenu({ id: "tools", title: "Tools", items: [] });
      input.addAction({ name: "tools", keys: ["KeyT"], menu: "tools" });`;
    await load(mod("m", script, { permissions: ["hud", "input"] }));
    await tap("KeyT");
    expect(faults).toEqual([]);
    expect(hudOf(client).frame().menu).toMatchObject({ title: "Tools" });
    await tap("KeyT");
    expect(hudOf(client).frame().menu).toBeUndefined();
  });

  test("runs the mod's own command as the player, and never the game's", async () => {
    const { host, load, tap, logs, faults } = await testGame();
    host.commands.define({ name: "drop", run: () => void logs.push("dropped") });
    const script = `import { commands, input } from "modyard/mod";
      commands.define({ name: "wave", run: ({ sender, text }) => console.log(sender + " waves " + text) });
      input.addAction({ name: "wave", keys: ["Numpad1"], command: "mutate wave twice" });
      input.addAction({ name: "trick", keys: ["Numpad1"], command: "drop" });`;
    await load(mod("m", script, { permissions: ["commands", "input"] }));
    await tap("Numpad1");
    expect(logs).toEqual(["ann waves twice"]);
    expect(faults).toMatchObject([{ code: "key-does-nothing" }]);
  });

  test("a menu that cannot open is reported once", async () => {
    const { load, tap, faults } = await testGame();
    await load(inputMod("m", 'input.addAction({ name: "tools", keys: ["KeyT"], menu: "tools" });'));
    await tap("KeyT");
    await tap("KeyT");
    expect(faults).toMatchObject([{ mod: "m", code: "key-does-nothing" }]);
  });
});

describe("an axis", () => {
  test("sums keys, sticks and motion with scale and dead zone, once a tick", async () => {
    const { load, keys, sync, frame, logs } = await testGame();
    await load(
      inputMod(
        "m",
        `input.addAxis({ name: "x", onValue: (e) => log(e.value.toFixed(2), e.samples), inputs: [
      { keys: ["KeyD", "ArrowRight"] }, { keys: ["KeyA"], scale: -1 },
      { keys: ["PadLeftX"], deadZone: 0.2 }, { keys: ["MouseX"], scale: 0.1 }] });`,
      ),
    );
    await sync();
    keys.move("PadLeftX", 0.1);
    await frame();
    keys.press("KeyD");
    keys.press("ArrowRight");
    keys.move("PadLeftX", 0.6);
    keys.move("MouseX", 10);
    keys.move("MouseX", 20);
    await frame();
    expect(keys.value("m:x")).toBeCloseTo(4.5);
    keys.press("KeyA");
    await frame();
    keys.releaseAll();
    await frame();
    await frame();
    expect(logs).toEqual(["4.50 4", "0.50 1", "0.00 1"]);
  });

  test("counts a tap that falls between two ticks, even under another action's chord", async () => {
    const { input, tap, frame } = await testGame();
    input.addAxis({ name: "walk", inputs: [{ keys: ["KeyS"], scale: -1 }] });
    input.addAction({ name: "save", keys: ["Ctrl+KeyS"] });
    await tap("ControlLeft", "KeyS");
    await frame();
    expect(input.value("ann", "walk")).toBe(-1);
    await frame();
    expect(input.value("ann", "walk")).toBe(0);
  });
});

describe("any key", () => {
  test("needs its own permission, and keys leave the client only while someone listens", async () => {
    const { host, load, tap, logs, status, client, sync } = await testGame();
    const listen = "input.onAnyKey((e) => log(e.player, e.key, e.down));";
    await load(inputMod("nosy", listen), inputMod("sly", logging("any", 'keys: ["AnyKey"]')));
    expect([status("nosy").fault.code, status("sly").fault.code]).toEqual(["not-permitted", "not-permitted"]);
    await load(inputMod("fair", listen, ["input", "input.anyKey"]));
    await tap("KeyZ");
    expect(logs).toEqual(["ann KeyZ true", "ann KeyZ false"]);
    await host.unload("fair");
    await sync();
    const sent = [];
    client.channel("modyard.input").send = (...message) => sent.push(message);
    await tap("KeyZ");
    expect(sent).toEqual([]);
  });
});

describe("the host stays in charge", () => {
  async function holding() {
    const game = await testGame();
    game.input.addAxis({
      name: "walk",
      inputs: [{ keys: ["KeyW"] }],
      onValue: ({ value }) => game.logs.push(`walk ${value}`),
    });
    await game.load(
      inputMod("m", 'input.addAction({ name: "aim", keys: ["KeyW"], onRelease: () => log("released") });'),
    );
    await game.sync();
    game.keys.press("KeyW");
    await game.frame();
    return game;
  }

  test("a player who leaves lets go of everything", async () => {
    const { client, sync, logs } = await holding();
    client.close();
    await sync();
    expect(logs).toEqual(["walk 1", "released", "walk 0"]);
  });

  test("a mod's actions go when it stops, even while held", async () => {
    const { host, keys, frame, input } = await holding();
    await host.unload("m");
    await frame();
    expect([keys.binding("m:aim"), keys.isDown("m:aim"), input.value("ann", "walk")]).toEqual([
      undefined,
      false,
      1,
    ]);
    expect(() => input.isDown("ann", "m:aim")).toThrow(expect.objectContaining({ code: "unknown-control" }));
  });

  test("forged frames move nobody faster than the keys would", async () => {
    const { client, frame, input } = await holding();
    const channel = client.channel("modyard.input");
    const { serial } = channel.get("control:walk/keyw");
    expect(await channel.request("frame", { levels: [[serial, 50]] })).toMatchObject({
      reason: "bad-request",
    });
    await channel.request("frame", {
      press: [serial, serial, 999],
      held: [serial, 999],
      levels: [[serial, 1]],
      motion: [[serial, 5000, 1]],
    });
    await frame();
    expect(input.value("ann", "walk")).toBe(1);
  });

  test("a release that the rate limit dropped is sent again", async () => {
    const { keys, frame, input, sync } = await testGame({ limits: { inputFramesPerSecond: 2 } });
    input.addAction({ name: "fire", keys: ["KeyF"] });
    input.addAction({ name: "aim", keys: ["KeyA"] });
    await sync();
    keys.press("KeyA");
    for (const act of ["press", "release", "press", "release"]) keys[act]("KeyF");
    await sync();
    expect(input.isDown("ann", "fire")).toBe(true);
    await frame(900);
    await frame(200);
    expect(input.isDown("ann", "fire")).toBe(false);
  });

  test("a handler that throws or loops spoils no other, and no player can stop a mod that way", async () => {
    const { load, tap, frame, logs, input, status, warnings } = await testGame();
    input.addAction({
      name: "bad",
      keys: ["KeyX"],
      onPress: () => {
        throw new Error("oops");
      },
    });
    await load(
      inputMod(
        "a",
        'input.addAction({ name: "x", keys: ["KeyX"], consume: true, when() { throw new Error("no"); } });',
      ),
      inputMod("b", 'input.addAction({ name: "x", keys: ["KeyX"], onPress() { for (;;); } });'),
      inputMod("c", logging("fine", 'keys: ["KeyX"]')),
    );
    for (let i = 0; i < 20; i++) {
      await tap("KeyX");
      await frame();
    }
    expect(logs).toHaveLength(20);
    expect(status("a").state).toBe("running");
    expect(warnings.filter(({ code }) => code === "host-error")).toHaveLength(20);
  });

  test("a handler may remove its own action, or the player", async () => {
    const { load, tap, logs, input, server } = await testGame();
    await load(
      inputMod(
        "m",
        'const off = input.addAction({ name: "once", keys: ["KeyO"], onPress() { log("once"); off(); } });',
      ),
    );
    input.addAction({
      name: "quit",
      keys: ["KeyQ"],
      onPress: () => server.remove("ann"),
      onRelease: () => logs.push("up"),
    });
    input.addAction({ name: "late", keys: ["KeyQ"], onPress: () => logs.push("late") });
    for (const key of ["KeyO", "KeyO", "KeyQ"]) await tap(key);
    expect(logs).toEqual(["once", "up"]);
  });

  test("quotas and mistakes are refused with the cause, and a refusal costs no quota", async () => {
    const { load, logs, input } = await testGame({ limits: { controlsPerMod: 3 } });
    await load(
      inputMod(
        "m",
        `const attempt = (run) => { try { run(); log("ok"); } catch (e) { log(e.code); } };
      attempt(() => input.addAction({ name: "a", keys: ["Spcae"] }));
      attempt(() => input.addAction({ name: "a", keys: ["MouseX"] }));
      attempt(() => input.addAction({ name: "a", keys: Array(9).fill("KeyA") }));
      attempt(() => input.addAction({ name: "a" }));
      attempt(() => input.addAction({ name: "A" }));
      attempt(() => input.addAxis({ name: "x", inputs: [{ keys: ["a"] }, { keys: ["b"] }] }));
      attempt(() => input.addAction({ name: "b" }));
      attempt(() => input.isDown("ann", "modifier"));`,
      ),
    );
    expect(logs).toEqual([
      "unknown-key",
      "wrong-key",
      "too-many-keys",
      "ok",
      "already-defined",
      "ok",
      "over-quota",
      "unknown-control",
    ]);
    expect(() => input.addAction({ name: "a", keys: ["Spcae"] })).toThrow('Did you mean "Space"?');
    expect(() => input.addAction({ name: "a", key: "Space" })).toThrow('Did you mean "keys"?');
  });
});
