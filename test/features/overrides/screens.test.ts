import { expect, test } from "vitest";
import { startOverrides } from "./game.js";

const lines = ({ chat }) => chat.messages.map(({ line }) => line);
const labels = ({ hud }) => hud.frame().menu?.items.map(({ label }) => label);

test("a mod reads chat classes, gives speech a range and rewords /me, until it stops", async () => {
  const { mutator, ann, bob, stop, logs, tick } = await startOverrides();
  await mutator(`console.log(overrides.row("chat", "me").format);
    overrides.patch("chat", { say: { range: 5 }, me: { label: "Emote", format: "** {name} {text}" } });`);
  expect(logs).toEqual(["* {name} {text}"]);
  expect(bob.chat.classes).toContainEqual({ id: "me", label: "Emote", prefixes: ["/me"] });
  for (const line of ["near", "/me waves"]) await ann.chat.say(line);
  await stop();
  for (const line of ["far", "/me bows"]) await ann.chat.say(line);
  await tick();
  expect(lines(bob)).toEqual(["** ann waves", "ann: far", "* ann bows"]);
});

test.for([`{ direct: false }`, `{ prefix: "/x" }`, `{ range: 3 }`])(
  "a whisper cannot be given %s",
  async (patch) => {
    const { mutator, faults } = await startOverrides();
    await mutator(`overrides.patch("chat", { whisper: ${patch} })`);
    expect(faults).toHaveLength(1);
  },
);

test("a mod restyles the game's bar for each player, and replaces it by hiding and reading it", async () => {
  const { mutator, ann, bob, hud, stop, tick } = await startOverrides();
  const bars = (player) =>
    player.hud.frame().bars.map(({ id, label, color, value }) => [id, label, color, value].join());
  hud.setBar({ id: "health", player: "bob", value: 0.25, label: "Bob's" });
  await mutator(`overrides.patch("bars", { health: { color: "gold" } })`, "a");
  expect([bars(ann), bars(bob)]).toEqual([["/health,Health,gold,0.5"], ["/health,Bob's,gold,0.25"]]);
  await mutator(`overrides.patch("bars", { health: { hidden: true } });
    hooks.on("tick", () => hud.setBar({ id: "hurt", value: 1 - hud.getBar("@/health").value }));`);
  hud.setBar({ id: "health", value: 0.75 });
  await tick();
  expect(bars(ann)).toEqual(["mut/hurt,,,0.25"]);
  await stop();
  await stop("a");
  expect([bars(ann), bars(bob)]).toEqual([["/health,Health,red,0.75"], ["/health,Bob's,red,0.25"]]);
});

test("a patch waits, with a warning, for a bar that the game has yet to set", async () => {
  const { mutator, ann, hud, tick, warnings, faults } = await startOverrides();
  await mutator(`overrides.patch("bars", { air: { label: "Oxygen" } })`);
  expect([warnings, faults]).toMatchObject([[{ code: "unknown-row", mod: "mut" }], []]);
  hud.setBar({ id: "air", player: "ann", label: "Air" });
  await tick();
  expect(ann.hud.frame().bars[0].label).toBe("Oxygen");
});

const EXTRA = `hud.defineMenu({ id: "extra", title: "Den", onClose: () => console.log("closed"),
  items: [{ label: "Rob", onSelect: () => console.log("robbed") }] });`;

test("a mod adds to and hides from an open menu, and a click on the old one lands nowhere", async () => {
  const { mutator, ann, hud, calls, logs, tick, host } = await startOverrides();
  hud.openMenu("ann", "shop");
  await mutator(
    `${EXTRA} overrides.patch("menus", { shop: { include: { $append: "extra" }, items: { Buy: { hidden: true } } } })`,
  );
  expect(labels(ann)).toEqual(["Sell", "Rob"]);
  await ann.hud.choose(1);
  expect([logs, calls]).toEqual([["robbed"], ["closed"]]);
  hud.openMenu("ann", "shop");
  await tick();
  await host.unload("mut");
  expect(await ann.hud.choose(0)).toMatchObject({ reason: "not-offered" });
  await tick();
  expect(labels(ann)).toEqual(["Buy", "Sell"]);
});

test("a mod's menu stands in for the game's, under the mod's name, and both hear it close", async () => {
  const { mutator, ann, hud, calls, logs, tick } = await startOverrides();
  await mutator(`${EXTRA} overrides.patch("menus", { shop: { replacedBy: "extra" } })`);
  hud.openMenu("ann", "shop");
  await tick();
  expect(ann.hud.frame().menu).toMatchObject({ title: "Den", mod: "mut", items: [{ label: "Rob" }] });
  expect(hud.closeMenu("ann")).toBe(true);
  expect([logs, calls]).toEqual([["closed"], ["closed"]]);
});

test("a hidden menu closes and does not open, and a disabled item cannot be chosen", async () => {
  const { mutator, ann, hud, calls, stop, tick } = await startOverrides();
  hud.openMenu("ann", "shop");
  await mutator(`overrides.patch("menus", { shop: { hidden: true } })`);
  expect([labels(ann), calls]).toEqual([undefined, ["closed"]]);
  expect(hud.openMenu("ann", "shop")).toMatchObject({ reason: "not-offered" });
  await stop();
  await mutator(`overrides.patch("menus", { shop: { items: { Buy: { disabled: true } } } })`);
  hud.openMenu("ann", "shop");
  await tick();
  expect(await ann.hud.choose(0)).toMatchObject({ reason: "not-offered" });
  expect(await ann.hud.choose(1)).toEqual({ ok: true });
});
