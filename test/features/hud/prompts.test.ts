import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { settle } from "../../kernel/net/game.js";
import { startHud } from "./screen.js";

const ids = (screen) => screen.frame().prompts.map(({ id }) => id);

test("a prompt is seen within 5 and used within 2.5, by default", async () => {
  const { hud, server, ann, tick, calls, note } = await startHud();
  expect(
    hud.setPrompt({ position: [10, 0], scale: 2, options: [{ label: "Open", onSelect: note("open") }] }),
  ).toBe("10,0,0");
  const at = async (x) => {
    server.update("ann", { position: [x, 0] });
    await tick();
    return [ann.frame().prompts[0]?.inReach, (await ann.press("/10,0,0", 0)).reason];
  };
  expect(await at(4.9)).toEqual([undefined, "not-offered"]);
  expect(await at(5)).toEqual([false, "too-far"]);
  expect(await at(7.5)).toEqual([true, undefined]);
  expect(ann.frame().prompts).toMatchObject([{ scale: 2, options: [{ key: "KeyE", keyName: "E" }] }]);
  server.update("ann", { alive: false });
  expect(await at(10)).toEqual([false, "player-dead"]);
  expect(calls).toEqual(["open ann"]);
});

test("a key goes once to the nearest enabled option that has it", async () => {
  const { hud, ann, tick, calls, note } = await startHud();
  const put = (id, x, option) =>
    hud.setPrompt({ id, position: [x, 0], options: [{ label: id, onSelect: note(id), ...option }] });
  put("far", 2);
  put("near", 1);
  put("locked", 0.5, { enabled: false });
  put("other", 2.4, { key: "h" });
  await tick();
  expect(["KeyE", "KeyE", "KeyQ", "KeyH"].map((code) => ann.keyDown(code))).toEqual([
    true,
    true,
    false,
    true,
  ]);
  await settle();
  expect(calls).toEqual(["near ann", "other ann"]);
});

test("conditions are each player's, are followed, and a prompt with nothing visible is not sent", async () => {
  const { hud, ann, bob, tick } = await startHud();
  let open = false;
  hud.setPrompt({
    position: [0, 0],
    options: [{ label: "Enter", visible: (id) => id === "ann", enabled: () => open }],
  });
  await tick();
  expect([ann.frame().prompts[0].options[0].enabled, ids(bob)]).toEqual([false, []]);
  open = true;
  await tick(250);
  expect(ann.frame().prompts[0].options[0].enabled).toBe(true);
});

test("two players who grab one thing at once get one", async () => {
  const { load, ann, bob, tick, logs } = await startHud();
  await load(
    "loot",
    ["hud"],
    `
    const id = hud.setPrompt({ position: [0, 0], options: [{ label: "Take", onSelect(player) { hud.removePrompt(id); console.log(player); } }] });`,
  );
  await tick();
  const replies = await Promise.all([ann, bob].map((screen) => screen.press(ids(screen)[0], 0)));
  expect([replies.map(({ ok }) => ok), logs]).toEqual([[true, false], ["ann"]]);
});

describe("a hold", () => {
  async function startHolding() {
    const game = await startHud();
    game.allowed = true;
    const option = {
      label: "Pick",
      holdMs: 1_000,
      enabled: () => game.allowed,
      onSelect: game.note("picked"),
    };
    game.put = (position, label = "Pick") =>
      game.hud.setPrompt({ id: "lock", position, options: [{ ...option, label }] });
    game.put([1, 0]);
    await game.tick();
    game.ann.keyDown("KeyE");
    await settle();
    await game.tick(500);
    return game;
  }

  test("takes its time on the host, even while the prompt is set anew", async () => {
    const { ann, put, tick, calls } = await startHolding();
    expect(ann.frame(0).prompts[0].options[0].progress).toBeGreaterThanOrEqual(0.5);
    put([2, 0]);
    await tick(499);
    expect(calls).toEqual([]);
    await tick(1);
    await tick(5_000);
    expect([calls, ann.frame().prompts[0].options[0].progress]).toEqual([["picked ann"], 0]);
  });

  test.each([
    ["letting go", ({ ann }) => ann.keyUp("KeyE")],
    ["pressing again", ({ ann }) => ann.press("/lock", 0)],
    ["walking away", ({ server }) => server.update("ann", { position: [4, 0] })],
    ["dying", ({ server }) => server.update("ann", { alive: false })],
    ["reconnecting", ({ join }) => join("ann")],
    ["its condition", (game) => (game.allowed = false)],
    ["another option in its place", ({ put }) => put([1, 0], "Explode")],
    ["removal", ({ hud }) => hud.removePrompt("lock")],
  ])("is broken by %s", async (_, interrupt) => {
    const game = await startHolding();
    await interrupt(game);
    await settle();
    await game.tick(900);
    expect(game.calls).toEqual([]);
  });
});

test("a temporary prompt lasts while it is seen or set again", async () => {
  const { hud, tick } = await startHud({ temporaryPromptMs: 1_000 });
  const put = (id, x, temporary = true) => hud.setPrompt({ id, position: [x, 0], temporary });
  const all = [put("seen", 0), put("renewed", 50), put("forgotten", 50), put("static", 50, false)];
  await tick(600);
  put("renewed", 50);
  await tick(600);
  expect(all.filter((id) => hud.removePrompt(id))).toEqual(["seen", "renewed", "static"]);
});

test("a mod's heap of prompts does not crowd out the game's, and every player gets a turn", async () => {
  const { hud, load, ann, bob, tick } = await startHud({ promptsShown: 3, promptChecksPerTick: 10 });
  hud.setPrompt({ id: "door", position: [4, 0] });
  await load(
    "heap",
    ["hud"],
    `for (let n = 0; n < 100; n++) hud.setPrompt({ id: "p" + n, position: [n / 100, 0] })`,
  );
  await tick();
  expect([ids(ann).length, ids(bob).length].sort()).toEqual([0, 4]);
  await tick();
  for (const screen of [ann, bob])
    expect(ids(screen).sort()).toEqual(["/door", "heap/p0", "heap/p1", "heap/p2"]);
});

test("the index finds what a scan of every prompt finds, at any size and place", async () => {
  const { hud, server, ann, tick } = await startHud({ promptsShown: 100 });
  const offset = fc.integer({ min: -64, max: 64 }).map((quarters) => quarters / 4);
  const point = fc.tuple(offset, offset, offset);
  const prompt = fc.tuple(point, fc.constantFrom(0.25, 4, 8, 8.25, 16, 20, 1e6));
  const origin = fc.constantFrom(0, -1e3, 2 ** 35, 1e300);
  const property = fc.asyncProperty(
    origin,
    fc.array(prompt, { maxLength: 40, size: "max" }),
    point,
    async (base, prompts, eye) => {
      const place = (offsets) => offsets.map((value) => value + base);
      const visible = prompts.flatMap(([offsets, distance], index) => {
        hud.setPrompt({ id: String(index), position: place(offsets), distance, viewDistance: distance });
        const squared = place(offsets).reduce((sum, value, axis) => sum + (value - place(eye)[axis]) ** 2, 0);
        return squared <= distance ** 2 ? [`/${index}`] : [];
      });
      server.update("ann", { position: place(eye) });
      await tick();
      prompts.forEach((_, index) => hud.removePrompt(String(index)));
      expect(ids(ann).sort()).toEqual(visible.sort());
    },
  );
  await fc.assert(property, { seed: 20, numRuns: 150 });
});
