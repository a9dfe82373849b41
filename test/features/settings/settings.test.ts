import { addServer, memoryStore } from "modyard";
import { expect, test } from "vitest";
import { kernelOf } from "../../../host/kernel/mods/index.js";
import { mod, testHost } from "../../support/mods.js";

const SETTINGS = {
  jumps: { type: "integer", default: 2, min: 1, max: 9, label: "Extra jumps" },
  boost: { type: "number", default: 0.5 },
  mode: { type: "choice", default: "easy", choices: ["easy", "hard"] },
  greet: { type: "boolean", default: true, scope: "player" },
  title: { type: "string", maxLength: 5, scope: "player" },
};
const jumper = (script = "", settings: object = {}, permissions: string[] = []) =>
  mod("jump", `import { hooks, settings } from "modyard/mod";\n${script}`, {
    settings: { ...SETTINGS, ...settings },
    permissions,
  });

test("values are checked, and a refusal changes nothing", async () => {
  const { host, load } = await testHost();
  await load(jumper());
  for (const [key, value, player, message] of [
    ["jumps", 10, undefined, '"Extra jumps" must be at most 9.'],
    ["jumps", 1.5, undefined, "whole number"],
    ["jumps", "3", undefined, "must be a number"],
    ["boost", NaN, undefined, "must be a number"],
    ["mode", "Hard", undefined, "one of easy, hard"],
    ["greet", 1, "ann", "true or false"],
    ["title", "Duchess", "ann", "at most 5"],
    ["greet", false, undefined, "say whose"],
    ["greet", false, "x".repeat(400), "too long"],
    ["jumps", 3, "ann", "same for every player"],
    ["jmups", 3, undefined, 'Did you mean "jumps"?'],
    ["constructor", 3, undefined, "no setting"],
  ] as const) {
    expect(host.settings.set("jump", key, value, player)).toMatchObject({
      ok: false,
      message: expect.stringContaining(message),
    });
  }
  expect(host.settings.list("jump", "ann").map(({ value }) => value)).toEqual([2, 0.5, "easy", true, ""]);
  expect(host.settings.list("jump")).toHaveLength(3);
  expect([host.settings.get("absent", "x"), host.settings.list("absent")]).toEqual([undefined, []]);
});

test("values outlast the host, and a player's are there in the hook that announces them", async () => {
  const store = memoryStore();
  const first = await testHost({ store });
  await first.load(jumper());
  first.host.settings.set("jump", "jumps", 5);
  first.host.settings.set("jump", "mode", "hard");
  first.host.settings.reset("jump", "mode");
  first.host.settings.set("jump", "greet", false, "guild/ann");
  await first.host.close();

  const { host, load, logs } = await testHost({ store });
  const server = addServer(host);
  const script = `console.log(settings.get("jumps"), settings.get("mode"));
    hooks.on("players.joined", ({ player }) => console.log(settings.get("greet", player)));`;
  await load(jumper(script, {}, ["players"]));
  for (const id of ["guild/ann", "guild"]) server.connect({ id });
  expect(logs).toEqual(["5 easy", "false", "true"]);
});

test("a saved value that no longer fits falls back with one warning, and is back when it fits again", async () => {
  const store = memoryStore();
  const first = await testHost({ store });
  await first.load(jumper());
  first.host.settings.set("jump", "jumps", 8);
  for (const player of ["ann", "bo"]) first.host.settings.set("jump", "title", "Queen", player);
  await first.host.close();

  const second = await testHost({ store });
  await second.load(
    jumper("", { jumps: { ...SETTINGS.jumps, max: 3 }, title: { ...SETTINGS.title, maxLength: 2 } }),
  );
  await second.host.reload("jump");
  expect(second.host.settings.list("jump")[0]).toMatchObject({
    value: 2,
    problem: expect.stringContaining("8"),
  });
  expect(second.warnings.map(({ message }) => message)).toEqual([
    'The setting "jumps" has its default. The saved value, 8, is kept but not used: it must be at most 3.',
    expect.stringContaining('"title" of "ann" and 1 more'),
  ]);
  second.host.settings.set("jump", "boost", 1);
  second.host.settings.set("jump", "greet", false, "ann");
  await second.host.close();

  const { host, load } = await testHost({ store });
  await load(jumper());
  expect([host.settings.get("jump", "jumps"), host.settings.get("jump", "title", "ann")]).toEqual([
    8,
    "Queen",
  ]);
});

test("a record that is not JSON costs only its own setting", async () => {
  const store = memoryStore();
  const first = await testHost({ store });
  const table = await kernelOf(first.host).journal.table("settings/jump");
  table.setText("jumps", "{oops");
  table.set("mode", "hard");
  await first.host.close();
  const { host, load, warnings } = await testHost({ store });
  await load(jumper());
  expect(host.settings.list("jump").map(({ value }) => value)).toEqual([2, 0.5, "hard"]);
  expect(warnings).toMatchObject([{ code: "bad-setting" }]);
});

test("the mod and the game hear of changes at once, and only of real ones", async () => {
  const { host, load, logs, ticks } = await testHost();
  const changes: unknown[] = [];
  host.settings.watch((change) => changes.push(change));
  await load(
    jumper(
      `for (const key of ["jumps", "greet"]) settings.watch(key, (value, player) => console.log(value, player));`,
    ),
  );
  for (const value of [2, 3, 3]) host.settings.set("jump", "jumps", value);
  host.settings.set("jump", "greet", false, "ann");
  host.settings.reset("jump", "greet", "ann");
  expect(logs).toEqual(["3 undefined", "false ann", "true ann"]);
  await host.reload("jump", jumper("", { jumps: { ...SETTINGS.jumps, max: 2 } }));
  await ticks();
  expect(changes).toEqual([
    { mod: "jump", key: "jumps", value: 3 },
    { mod: "jump", key: "greet", player: "ann", value: false },
    { mod: "jump", key: "greet", player: "ann", value: true },
    { mod: "jump", key: "jumps", value: 2 },
  ]);
});

test("a watcher that fails on a player's value does not stop its mod", async () => {
  const { host, load, ticks, status } = await testHost();
  await load(jumper(`settings.watch("title", () => { throw new Error("no"); });`));
  for (let i = 0; i < 8; i++) {
    host.settings.set("jump", "title", `${i}`, "ann");
    await ticks();
  }
  expect(status("jump")).toMatchObject({ state: "running", fault: { code: "script-error" } });
});

test("a mod sets its own, for players who are here and within the quota", async () => {
  const { host, load, logs, ticks } = await testHost({ limits: { settingChars: 4 } });
  addServer(host).connect({ id: "ann" });
  await load(
    jumper(`settings.watch("jumps", (n) => settings.set("jumps", n + 1));
      const tries = [["jumps", 3], ["jumps", 0], ["title", "Sir", "ann"], ["title", "Sir", "nobody"], ["title", "Queen", "ann"]];
      console.log(tries.map((args) => settings.set(...args).reason ?? "ok").join());`),
  );
  expect(logs).toEqual(["ok,bad-setting,ok,unknown-player,over-quota"]);
  await ticks(2);
  expect(host.settings.get("jump", "jumps")).toBe(5);
});

test.each([
  [`settings.get("jmups")`, "unknown-setting", 'Did you mean "jumps"?'],
  [`settings.watch("nope", () => {})`, "unknown-setting", "mod.json"],
  [`settings.get("greet")`, "bad-argument", "player's id"],
])("%s is an error that says what to do", async (script, code, message) => {
  const { load } = await testHost();
  expect(await load(jumper(script))).toMatchObject([
    { fault: { code, line: 2, message: expect.stringContaining(message) } },
  ]);
});
