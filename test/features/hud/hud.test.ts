import { afterEach, describe, expect, test, vi } from "vitest";
import { startHud } from "./screen.js";

afterEach(() => vi.restoreAllMocks());

/** Holds the clients' clock still, and gives its time. */
function stopClock() {
  const nowMs = Math.ceil(performance.now());
  vi.spyOn(performance, "now").mockReturnValue(nowMs);
  return nowMs;
}

describe("bars", () => {
  test("are ordered by priority and clamped, and a player's own hides everyone's until removed", async () => {
    const { hud, ann, bob, tick } = await startHud();
    hud.setBar({ id: "air", value: 7 });
    hud.setBar({ id: "health", label: "Health", value: 100, max: 100, priority: 1 });
    hud.setBar({ id: "health", player: "ann", value: 25 });
    await tick();
    expect(ann.frame().bars).toMatchObject([{ label: "Health", value: 0.25 }, { value: 1 }]);
    expect(bob.frame().bars[0].value).toBe(1);
    expect(hud.getBar("health", "ann")).toMatchObject({ value: 25, max: 100 });
    expect([hud.removeBar("health", "ann"), hud.removeBar("health", "ann")]).toEqual([true, false]);
    await tick();
    expect(ann.frame().bars[0].value).toBe(1);
  });

  test("glide to a new value, fade when idle, and then let the page rest", async () => {
    const { hud, ann, tick } = await startHud();
    const nowMs = stopClock();
    hud.setBar({ id: "stamina", value: 1, smoothMs: 200, idleMs: 1_000 });
    await tick();
    hud.setBar({ id: "stamina", value: 0 });
    await tick();
    const frames = [0, 100, 200, 1_200, 1_400].map((ms) => ann.frame(nowMs + ms));
    expect(frames.map(({ bars }) => bars[0].shown)).toEqual([1, 0.25, 0, 0, 0]);
    expect(frames.map(({ bars }) => bars[0].opacity)).toEqual([1, 1, 1, 0.5, 0]);
    expect(frames.map(({ animating }) => animating)).toEqual([true, true, true, true, false]);
  });
});

describe("actions", () => {
  test("run on game time, and their progress stops in a pause", async () => {
    const { hud, ann, bob, tick, calls, note } = await startHud();
    const nowMs = stopClock();
    hud.startAction("ann", { label: "Digging", durationMs: 2_000, onDone: note("done") });
    await tick(500);
    expect([0, 100, 60_000].map((ms) => ann.frame(nowMs + ms).actions[0].progress)).toEqual([0.25, 0.3, 0.5]);
    expect(bob.frame().actions).toEqual([]);
    await tick(1_499);
    expect(calls).toEqual([]);
    await tick(1, 3);
    expect([calls, ann.frame().actions]).toEqual([["done ann"], []]);
  });

  test.each([
    ["cancelled", ({ ann }) => ann.cancelAction(ann.frame().actions[0].id)],
    ["cancelled", ({ hud }) => hud.cancelAction("ann")],
    ["replaced", ({ hud }) => hud.startAction("ann", { label: "Resting", durationMs: 1 })],
    ["moved", ({ server }) => server.update("ann", { position: [2, 0] })],
    ["died", ({ server }) => server.update("ann", { alive: false })],
    ["left", ({ server }) => server.remove("ann")],
  ])("end once, as %s", async (reason, interrupt) => {
    const game = await startHud();
    const { hud, tick, calls, note } = game;
    hud.startAction("ann", {
      label: "Digging",
      durationMs: 500,
      maxDistance: 1,
      onDone: note("done"),
      onCancel: note("cancel"),
    });
    await tick();
    await interrupt(game);
    await tick(500, 2);
    expect(calls).toEqual([`cancel ann ${reason}`]);
  });

  test("can be kept from the player's cancelling", async () => {
    const { hud, ann, tick } = await startHud();
    hud.startAction("ann", { label: "Stunned", durationMs: 500, cancellable: false });
    await tick();
    expect(await ann.cancelAction(ann.frame().actions[0].id)).toMatchObject({ ok: false });
    expect(ann.frame().actions).toHaveLength(1);
  });
});

test("notifications expire, can be dismissed, and the oldest makes room", async () => {
  const { hud, ann, bob, tick } = await startHud({ notificationsShown: 2 });
  const texts = (screen) => screen.frame().notifications.map(({ text }) => text);
  hud.notify("one");
  hud.notify("two", { durationMs: 1_000 });
  hud.notify("three", { to: "ann", kind: "error" });
  await tick();
  expect([texts(ann), texts(bob)]).toEqual([
    ["two", "three"],
    ["one", "two"],
  ]);
  await bob.dismiss(bob.frame().notifications[0].id);
  await tick(1_000);
  expect([texts(ann), texts(bob)]).toEqual([["three"], []]);
  await tick(4_000);
  expect(texts(ann)).toEqual([]);
});

describe("menus", () => {
  test("offer what their conditions allow, which are asked again at the choice", async () => {
    const { hud, ann, tick, calls, note } = await startHud();
    let gold = 1;
    const items = [
      { label: "Ban", visible: (player) => player === "bob", onSelect: note("ban") },
      { label: "Buy", enabled: () => gold > 0, keepOpen: true, onSelect: () => gold-- },
      { label: "Leave", onSelect: note("leave") },
    ];
    hud.defineMenu({ id: "shop", title: "Shop", items, onClose: note("closed") });
    hud.openMenu("ann", "shop");
    await tick();
    const replies = await Promise.all([0, 1, 1, 9].map((index) => ann.choose(index)));
    expect(replies.map(({ ok }) => ok)).toEqual([false, true, false, false]);
    expect(ann.frame().menu.items).toMatchObject([
      { index: 1, enabled: false },
      { index: 2, enabled: true },
    ]);
    gold = 1;
    await tick(250);
    expect(ann.frame().menu.items[0].enabled).toBe(true);
    await Promise.all([ann.choose(2), ann.choose(2)]);
    expect([calls, ann.frame().menu]).toEqual([["leave ann", "closed ann"], undefined]);
  });

  test("a click does not land on an item that has changed under it", async () => {
    const { hud, ann, tick, calls, note } = await startHud();
    const define = (label) =>
      hud.defineMenu({ id: "m", title: "M", items: [{ label, onSelect: note(label) }] });
    define("Keep");
    hud.openMenu("ann", "m");
    await tick();
    define("Destroy");
    expect(await ann.choose(0)).toMatchObject({ reason: "not-offered" });
    await tick();
    expect([calls, ann.frame().menu.items[0].label]).toEqual([[], "Destroy"]);
  });

  test("an item can open another menu, which the player can close", async () => {
    const { hud, ann, tick } = await startHud();
    hud.defineMenu({ id: "inner", title: "Inner", items: [] });
    hud.defineMenu({
      id: "outer",
      title: "Outer",
      items: [{ label: "More", onSelect: (id) => hud.openMenu(id, "inner") }],
    });
    hud.openMenu("ann", "outer");
    await tick();
    await ann.choose(0);
    expect(ann.frame().menu.title).toBe("Inner");
    await ann.closeMenu();
    expect(ann.frame().menu).toBeUndefined();
    expect(hud.openMenu("ann", "missing")).toMatchObject({ reason: "unknown-menu" });
  });
});

describe("mods", () => {
  const EVERYTHING = `
    const late = () => console.log("called after the end");
    hud.setBar({ id: "a", value: 1 });
    hud.setBar({ id: "b", player: "ann", value: 1 });
    hud.startAction("ann", { label: "Wait", durationMs: 1000, onDone: late, onCancel: late });
    hud.notify("Hello");
    hud.defineMenu({ id: "m", title: "M", items: [{ label: "Gem", icon: "icons/gem.png" }], onClose: late });
    hud.openMenu("ann", "m");
    hud.setPrompt({ position: [1, 0], options: [{ label: "Open", holdMs: 1000, onSelect: late }] });`;
  const ICON = { "icons/gem.png": new Uint8Array([137, 80, 78, 71]) };
  const counts = ({ bars, actions, notifications, menu, prompts }) =>
    [bars, actions, notifications, menu?.items ?? [], prompts].map((list) => list.length);

  test("all that a mod adds goes when it stops", async () => {
    const { host, load, ann, tick, logs } = await startHud();
    await load("busy", ["hud"], EVERYTHING, ICON);
    await tick();
    expect(ann.keyDown("KeyE")).toBe(true);
    await tick();
    expect(counts(ann.frame())).toEqual([2, 1, 1, 1, 1]);
    expect(ann.frame().menu.items[0].icon).toBe("data:image/png;base64,iVBORw==");
    await host.unload("busy");
    await tick(1_000, 2);
    expect(counts(ann.frame())).toEqual([0, 0, 0, 0, 0]);
    expect([ann.frame().animating, logs]).toEqual([false, []]);
  });

  test("a reloaded mod has one of everything", async () => {
    const { host, load, ann, tick } = await startHud();
    await load("busy", ["hud"], EVERYTHING, ICON);
    expect(await host.reload("busy")).toEqual({ ok: true });
    await tick();
    expect(counts(ann.frame())).toEqual([2, 1, 1, 1, 1]);
  });

  test("a mod cannot touch what is the game's", async () => {
    const { hud, load, logs } = await startHud();
    hud.setBar({ id: "health", value: 1 });
    hud.defineMenu({ id: "m", title: "M", items: [] });
    hud.openMenu("ann", "m");
    hud.startAction("ann", { label: "Wait", durationMs: 1_000 });
    hud.setPrompt({ id: "door", position: [0, 0] });
    await load(
      "vandal",
      ["hud"],
      `console.log(
      hud.removeBar("health"), hud.removePrompt("/door"), hud.closeMenu("ann"), hud.cancelAction("ann"), hud.openMenu("bob", "m").ok)`,
    );
    expect(logs).toEqual(["false false false false false"]);
  });

  test.each([
    ["barsPerMod", `hud.setBar({ id, player: "ann" })`],
    ["menusPerMod", `hud.defineMenu({ id, title: "M", items: [] })`],
    ["promptsPerMod", `hud.setPrompt({ id, position: [0, 0] })`],
  ])("%s is a quota, which replacing does not use up", async (limit, call) => {
    const { load, logs } = await startHud({ [limit]: 2 });
    const status = await load("greedy", ["hud"], `for (const id of "ababac") { ${call}; console.log(id); }`);
    expect([logs.join(""), status.fault.code]).toEqual(["ababa", "over-quota"]);
  });

  test("replaced and refused things give their functions back", async () => {
    const { load, faults } = await startHud({ callbacksPerMod: 20, promptsPerMod: 1, menusPerMod: 1 });
    await load(
      "churn",
      ["hud"],
      `
      for (let round = 0; round < 50; round++) {
        const items = [{ label: "Go", visible: () => true, onSelect() {} }];
        hud.setPrompt({ id: "p", position: [round, 0], options: items });
        hud.defineMenu({ id: "m", title: "M", items, onClose() {} });
        for (const player of ["ann", "nobody"]) hud.startAction(player, { label: "A", durationMs: 1, onDone() {} });
        try { hud.setPrompt({ id: "q", position: [0, 0], options: items }); } catch {}
        try { hud.defineMenu({ id: "n", title: "N", items }); } catch {}
      }`,
    );
    expect(faults).toEqual([]);
  });

  test("callbacks that call the HUD again, without end, leave it whole", async () => {
    const { host, load, ann, tick } = await startHud();
    await load(
      "loop",
      ["hud"],
      `
      const act = () => hud.startAction("ann", { label: "A", durationMs: 1000, onCancel: act });
      for (const [id, other] of ["ab", "ba"]) {
        const items = [{ label: "X", visible: () => hud.openMenu("bob", other).ok }];
        hud.defineMenu({ id, title: id, items, onClose: (player) => hud.openMenu(player, id) });
      }
      hooks.on("tick", () => { act(); hud.openMenu("ann", "a"); hud.openMenu("ann", "b"); });`,
    );
    await tick(50, 3);
    expect(ann.frame().actions.length).toBeLessThanOrEqual(1);
    await host.unload("loop");
    await tick();
    expect(counts(ann.frame())).toEqual([0, 0, 0, 0, 0]);
  });

  test("a flood of notifications is refused", async () => {
    const { load, logs } = await startHud({ notificationsPerSecond: 1 });
    await load(
      "noisy",
      ["hud"],
      `console.log([1, 2, 3, 4, 5].map(() => hud.notify("!").reason ?? "ok").join())`,
    );
    expect(logs).toEqual(["ok,ok,ok,ok,rate-limited"]);
  });

  test("a condition that never ends stops its mod, and the game's prompts stay", async () => {
    const { host, hud, load, ann, tick } = await startHud();
    hud.setPrompt({ id: "door", position: [0, 0], label: "Door" });
    await load(
      "stuck",
      ["hud"],
      `hud.setPrompt({ position: [0, 0], options: [{ label: "X", visible() { for (;;); } }] })`,
    );
    await tick(250, 12);
    expect(host.mods()).toMatchObject([{ state: "stopped" }]);
    expect(ann.frame().prompts).toMatchObject([{ label: "Door" }]);
  });
});
