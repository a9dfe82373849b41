import { addServer } from "modyard";
import { describe, expect, test } from "vitest";
import { runCommand } from "../../../host/features/commands/index.js";
import { kernelOf } from "../../../host/kernel/mods/index.js";
import { mod, testHost } from "../../support/mods.js";

const commandMod = (id: string, script: string) =>
  mod(id, `import { commands } from "modyard/mod";\n${script}`, { permissions: ["commands"] });
const saying = (id: string, name: string) =>
  commandMod(id, `commands.define({ name: "${name}", run: () => "${id}" });`);

const GIVE = `commands.define({
  name: "Give", help: "Gives items.",
  args: [
    { name: "item", description: "What to give" },
    { name: "count", type: "integer", min: 1, max: 9, default: 1 },
    { name: "quality", type: "choice", choices: ["Poor", "Fine"], optional: true },
    { name: "loud", type: "boolean", optional: true },
    { name: "note", type: "text", optional: true },
  ],
  run: ({ sender, args }) => JSON.stringify({ sender, ...args }),
});`;

async function withGive() {
  const game = await testHost();
  await game.load(commandMod("gifts", GIVE));
  return game;
}

describe("arguments", () => {
  test.each([
    ["give gem", { item: "gem", count: 1 }],
    ["  GIVE\tGem   +3 ", { item: "Gem", count: 3 }],
    ["MuTaTe gIvE gem 2 fine OFF", { item: "gem", count: 2, quality: "Fine", loud: false }],
    ['GIFTS:give "red \\"gem\\""', { item: 'red "gem"', count: 1 }],
    ["give “red gem”", { item: "red gem", count: 1 }],
    ['give 5"nail', { item: '5"nail', count: 1 }],
    [
      'give a 1 poor on for  "you" all',
      { item: "a", count: 1, quality: "Poor", loud: true, note: 'for  "you" all' },
    ],
  ])("%s", async (line, args) => {
    const { host } = await withGive();
    const output = JSON.stringify({ sender: "ann", ...args });
    expect(host.commands.run(line, { sender: "ann" })).toEqual({ ok: true, output });
  });

  test("a wrong argument is refused with the usage", async () => {
    const { host } = await withGive();
    for (const [line, problem] of [
      ["give", '"item" is missing.'],
      ["give gem 0x2", '"count" must be a number, not "0x2".'],
      ['give gem ""', '"count" must be a number, not "".'],
      ["give gem 1.5", '"count" must be a whole number, not "1.5".'],
      ["give gem 10", '"count" must be at most 9, not "10".'],
      ["give gem 1 best", '"quality" must be one of Poor, Fine, not "best".'],
      ["give gem 1 poor maybe", '"loud" must be true or false, not "maybe".'],
    ]) {
      const message = `${problem} Usage: Give <item> [count] [quality] [loud] [note...]`;
      expect(host.commands.run(line)).toEqual({ ok: false, reason: "bad-command", message });
    }
    expect(host.commands.run(`give ${"x".repeat(2_000)}`)).toMatchObject({ reason: "bad-command" });
  });

  test("without a declaration any words are taken, and with one no more than it has", async () => {
    const { host } = await testHost();
    host.commands.define({ name: "echo", run: ({ words, text }) => `${words.join("|")} ${text}` });
    host.commands.define({ name: "ping", args: [], run() {} });
    expect(host.commands.run('echo a "b c"')).toEqual({ ok: true, output: 'a|b c a "b c"' });
    expect(host.commands.run("ping")).toEqual({ ok: true });
    expect(host.commands.run("ping x")).toMatchObject({
      message: '"x" is one argument too many. Usage: ping',
    });
  });

  test("a player is found by id or by a name that only one has", async () => {
    const { host } = await testHost();
    const server = addServer(host);
    for (const [id, name] of Object.entries({ p1: "Ann", p2: "Bo", p3: "bo", p4: "p1" }))
      server.connect({ id, name });
    host.commands.define({
      name: "who",
      args: [{ name: "p", type: "player" }],
      run: ({ args }) => `${args.p}`,
    });
    const found = ["ANN", "p1", "bo", "cy"].map((word) => host.commands.run(`who ${word}`));
    expect(found).toMatchObject([{ output: "p1" }, { output: "p1" }, { ok: false }, { ok: false }]);
  });

  test.each([
    [[{ name: "a" }, { name: "a" }], "twice"],
    [[{ name: "a", type: "text" }, { name: "b" }], "rest of the line"],
    [[{ name: "a", optional: true }, { name: "b" }], "follows an optional"],
    [[{ name: "a", type: "choice" }], "choices"],
    [[{ name: "a", min: 1 }], "not a number"],
    [[{ name: "a", type: "number", min: 2, max: 1 }], "above"],
    [[{ name: "a", type: "integer", default: "3" }], "default that must be a number"],
  ])("the declaration %j is refused", async (args, why) => {
    const { host } = await testHost();
    expect(() => host.commands.define({ name: "x", args: args as never, run() {} })).toThrow(why);
  });
});

describe("names", () => {
  test("a shared name goes to the game, then by load order; mutate reaches every mod", async () => {
    const { host, load, warnings } = await testHost();
    await load(saying("a", "info"), saying("b", "INFO"));
    await host.reload("a");
    const outputs = (...lines: string[]) =>
      lines.map((line) => (host.commands.run(line) as { output?: string }).output);
    expect(outputs("info", "b:info", "mutate info")).toEqual(["a", "b", "a\nb"]);
    expect(warnings).toMatchObject([{ mod: "b", message: expect.stringContaining('"b:INFO"') }]);
    const remove = host.commands.define({ name: "info", run: () => "game" });
    expect(outputs("info", "mutate info")).toEqual(["game", "a\nb"]);
    remove();
    await host.unload("a");
    expect(outputs("info", "a:info")).toEqual(["b", undefined]);
  });

  test("help lists and explains, and no mod can take it over", async () => {
    const { host, load } = await withGive();
    await load(saying("z", "help"));
    const usage = "Give <item> [count] [quality] [loud] [note...] - Gives items.";
    expect(host.commands.run("HELP")).toMatchObject({
      output: expect.stringContaining(`\n${usage}\nz:help`),
    });
    expect(host.commands.run("help give")).toEqual({
      ok: true,
      output: `${usage}\n  item: What to give\n  count: at least 1; at most 9; 1 by default\n  quality: one of Poor, Fine`,
    });
    expect(host.commands.run("gvie")).toMatchObject({
      message: 'There is no command "gvie". Did you mean "Give"?',
    });
  });
});

describe("who may", () => {
  test("an admin command is the game's alone until it allows others", async () => {
    const { host, warnings } = await testHost();
    host.commands.define({ name: "ban", admin: true, run() {} });
    expect(host.commands.run("ban")).toEqual({ ok: true });
    expect(host.commands.run("ban", { sender: "ann" })).toMatchObject({ reason: "not-allowed" });
    expect(host.commands.run("help ban", { sender: "ann" })).toMatchObject({ reason: "unknown-command" });
    host.commands.allow((player, { admin }) => !admin || player === "ann");
    expect([host.commands.list("ann").length, host.commands.list("bo").length]).toEqual([1, 0]);
    expect(host.commands.run("ban", { sender: "ann" })).toEqual({ ok: true });
    host.commands.allow(() => JSON.parse("{"));
    expect(host.commands.run("ban", { sender: "ann" })).toMatchObject({ reason: "not-allowed" });
    expect(warnings).toMatchObject([{ code: "host-error" }]);
  });

  test("a sender given wrongly never runs a line as the game", async () => {
    const { host } = await testHost();
    for (const options of ["ann", { player: "ann" }, { sender: undefined }])
      expect(() => host.commands.run("help", options as never)).toThrow("{ sender: id }");
  });

  test("a line that a mod wrote reaches only its own commands", async () => {
    const { host, load } = await testHost();
    host.commands.define({ name: "quit", run() {} });
    await load(saying("a", "info"), saying("b", "info"));
    const origin = { sender: "ann", mod: kernelOf(host).running()[1] };
    for (const line of ["info", "mutate info"])
      expect(runCommand(host, line, origin)).toEqual({ ok: true, output: "b" });
    for (const line of ["quit", "a:info", "mutate a:info"])
      expect(runCommand(host, line, origin)).toMatchObject({ reason: "unknown-command" });
  });

  test("defining needs the permission, and has a quota", async () => {
    const { host, load } = await testHost();
    expect(await host.load([saying("a", "x")])).toMatchObject([{ fault: { code: "not-permitted" } }]);
    const many = commandMod("b", "for (let i = 0; ; i++) commands.define({ name: `c${i}`, run() {} });");
    expect(await load(many)).toMatchObject([{ fault: { code: "over-quota" } }]);
    expect(host.commands.list()).toEqual([]);
  });
});

describe("answers", () => {
  test("no player can get a mod stopped through its commands", async () => {
    const { host, load, status } = await testHost();
    await load(
      commandMod(
        "a",
        `commands.define({ name: "x", run({ text }) { while (text); throw new Error("no"); } });`,
      ),
    );
    for (let tick = 0; tick < 8; tick++) {
      host.tick(50);
      expect(host.commands.run("x", { sender: "ann" })).toMatchObject({ reason: "script-error" });
      expect(host.commands.run("x loop", { sender: "ann" })).toMatchObject({ reason: "out-of-fuel" });
    }
    expect(status("a").state).toBe("running");
  });

  test("output is cut and safe for a terminal, and the game's errors stay private", async () => {
    const { host, load, warnings } = await testHost({ limits: { commandOutputChars: 40 } });
    await load(
      commandMod(
        "a",
        `commands.define({ name: "x", run: () => "\\x1b[2J" + "y".repeat(99) });
         commands.define({ name: "no", run: () => ({ ok: false, reason: "too-poor", message: "Earn more." }) });`,
      ),
    );
    host.commands.define({ name: "bug", run: () => JSON.parse("secret") });
    expect(host.commands.run("x")).toEqual({ ok: true, output: `\\u001b[2J${"y".repeat(31)}…` });
    expect(host.commands.run("no")).toEqual({ ok: false, reason: "too-poor", message: "Earn more." });
    expect(host.commands.run("bug")).toEqual({
      ok: false,
      reason: "host-error",
      message: 'The command "bug" failed.',
    });
    expect(warnings[0].message).toContain("secret");
  });
});
