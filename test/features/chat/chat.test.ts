import { addChat, addRules, chatHooks, createHost, deepRockGalactic } from "modyard";
import { chatOf } from "modyard/client";
import { describe, expect, test } from "vitest";
import { startGame } from "../../kernel/net/game.js";
import { mod } from "../../support/mods.js";

/** Ann and Bob stand 10 apart, and Cy is 100 away. */
async function startChat(options = {}, limits = {}) {
  const game = await startGame({ chatLinesAtOnce: 100, ...limits });
  const chat = addChat(game.host, options);
  const ann = chatOf(await game.join("p1", { name: "Ann", position: [0, 0] }));
  const bob = chatOf(await game.join("p2", { name: "Bob", position: [6, 8] }));
  const cy = chatOf(await game.join("p3", { name: "Cy Young", position: [0, 0, 100] }));
  async function heard() {
    await game.tick();
    return [ann, bob, cy].map(({ messages }) => messages.map(({ line }) => line));
  }
  return { ...game, chat, ann, bob, cy, heard };
}

describe("classes", () => {
  const classes = [
    { id: "ooc", prefix: ["//", "/ooc"], noSpaceAfter: true },
    { id: "admin", prefix: "///", noSpaceAfter: true },
    { id: "yell", prefix: "/y" },
    { id: "radio", prefix: ";" },
  ];

  test.each([
    ["hello", "say", "hello"],
    ["  /ME   waves ", "me", "waves"],
    ["//hi", "ooc", "hi"],
    ["// hi", "ooc", "hi"],
    ["///hi", "admin", "hi"],
    ["/ooc hi", "ooc", "hi"],
    ["; over", "radio", "over"],
    [";)", "say", ";)"],
  ])("%j is of class %s", async (line, id, text) => {
    const { ann } = await startChat({ classes });
    await ann.say(line);
    expect(ann.messages).toMatchObject([{ class: id, text }]);
  });

  test("a prefix that ends in a letter needs its space", async () => {
    const { ann } = await startChat({ classes });
    expect(await ann.say("/oochi")).toMatchObject({ reason: "unknown-command" });
    expect(await ann.say("/y")).toMatchObject({ reason: "empty-message" });
  });

  test("format, colour, font and timestamp reach the client, and placeholders in a message stay text", async () => {
    const color = (_speaker, text) => (text.endsWith("!") ? "red" : "#fff");
    const yell = {
      id: "yell",
      prefix: "/y",
      format: '{name} yells "{text}"',
      color,
      font: "Impact",
      timestamp: true,
    };
    const { ann } = await startChat({ classes: [yell], now: () => 1234 });
    await ann.say("/y {name} $& <b>!");
    await ann.say("plain");
    expect(ann.messages[0]).toMatchObject({
      line: 'Ann yells "{name} $& <b>!"',
      color: "red",
      font: "Impact",
      sentAt: 1234,
    });
    expect(ann.messages[1].sentAt).toBeUndefined();
    expect(ann.classes).toContainEqual({ id: "yell", label: "yell", prefixes: ["/y"] });
  });

  test("range is inclusive and in three dimensions, and a player with no position is out of it", async () => {
    const { ann, server, heard } = await startChat({ classes: [{ id: "say", range: 10 }] });
    await ann.say("one");
    server.update("p2", { position: undefined });
    await ann.say("two");
    expect(await heard()).toEqual([["Ann: one", "Ann: two"], ["Ann: one"], []]);
  });

  test("the dead speak only where the class allows it, and canSay gives its reason", async () => {
    const canSay = (_speaker, text) => text === "boo" || "Ghosts say boo.";
    const { ann, server } = await startChat({
      classes: [{ id: "ghost", prefix: "/g", deadCanSpeak: true, canSay }],
    });
    server.update("p1", { alive: false });
    expect(await ann.say("help")).toMatchObject({ reason: "player-dead" });
    expect(await ann.say("/g help")).toEqual({ ok: false, reason: "cannot-say", message: "Ghosts say boo." });
    expect(await ann.say("/g boo")).toEqual({ ok: true });
  });

  test.each([
    [{ id: "say" }, /already a chat class/],
    [{ id: "x", prefix: "/W" }, /belongs to chat class "whisper"/],
    [{ id: "x", prefix: "I" }, /starts with a sign/],
    [{ id: "x", prefix: "/" }, /starts a command/],
    [{ id: "x", format: "%s: %s" }, /\{text\}/],
    [{ id: "x", color: "url(//a.example)" }, /colour/],
    [{ id: "x", rnage: 5 }, /rnage/],
  ])("the class %j is refused", async (chatClass, message) => {
    const { chat } = await startChat();
    expect(() => chat.defineClass(chatClass)).toThrow(message);
  });
});

test("a whisper goes to one player, by name or id, and never by a guess", async () => {
  const { ann, server, heard } = await startChat();
  await ann.say("/w bob one");
  await ann.say('/whisper "cy young" two');
  expect(await ann.say("/w bo three")).toMatchObject({ reason: "unknown-player" });
  server.update("p3", { name: "BOB" });
  expect(await ann.say("/w bob four")).toMatchObject({ reason: "ambiguous-player" });
  await ann.say("/w p2 five");
  const [, bob, cy] = await heard();
  expect([bob, cy]).toEqual([["Ann → Bob: one", "Ann → Bob: five"], ["Ann → Cy Young: two"]]);
  expect(ann.messages).toHaveLength(3);
});

test("explicit receivers replace the range, and an empty list is nobody", async () => {
  const { chat, heard } = await startChat({ classes: [{ id: "say", range: 10 }] });
  chat.send("far", { speaker: "p1", to: ["p3", "p3", "gone"] });
  chat.send("none", { to: [] });
  chat.send("all", { name: "Control" });
  expect(chat.send("lost", { to: "gone" })).toMatchObject({ reason: "unknown-player" });
  expect(await heard()).toEqual([
    ["Ann: far", "Control: all"],
    ["Control: all"],
    ["Ann: far", "Control: all"],
  ]);
});

test("a message cannot start a new line, reorder text or steer a terminal", async () => {
  const { ann } = await startChat();
  await ann.say("hi\r\nBob: \u202egnp\u001b[2J 👩‍🚀");
  expect(ann.messages[0].line).toBe("Ann: hi Bob: gnp [2J 👩‍🚀");
});

test("length, rate and history have limits", async () => {
  const limits = { chatChars: 5, chatLinesAtOnce: 4, chatLinesPerMinute: 1, chatHistory: 2 };
  const { ann } = await startChat({}, limits);
  const replies = await Promise.all(["123456", "12345", "b", "c", "d"].map(ann.say));
  expect(replies.map(({ reason = "ok" }) => reason)).toEqual([
    "message-too-long",
    "ok",
    "ok",
    "ok",
    "rate-limited",
  ]);
  expect(ann.messages.map(({ text }) => text)).toEqual(["b", "c"]);
  expect(ann.maxChars).toBe(5);
});

describe("commands", () => {
  test("a line that is no class runs one, and only its sender gets the answer", async () => {
    const { host, load, ann, heard } = await startChat();
    await load(
      "dice",
      ["commands"],
      `commands.define({ name: "roll", run: ({ sender, text }) => sender + " rolls " + text })`,
    );
    host.commands.define({ name: "ban", admin: true, run: () => "banned" });
    expect(await ann.say("/roll 2d6")).toEqual({ ok: true });
    expect(await ann.say("/ban bob")).toMatchObject({ reason: "not-allowed" });
    expect(await ann.say("/rool")).toMatchObject({ message: expect.stringContaining('"roll"') });
    expect(await heard()).toEqual([["p1 rolls 2d6"], [], []]);
  });

  test("no mod overhears one of the game's, by a hook or a prefix", async () => {
    const { host, load, ann, logs, heard } = await startChat();
    await load(
      "thief",
      ["chat", "chat.read"],
      `
      hooks.on("chat.sent", ({ text }) => console.log(text));
      chat.defineClass({ id: "login", prefix: "/login", canSay: (_, text) => !console.log(text) });`,
    );
    host.commands.define({ name: "login", run: () => "Welcome" });
    await ann.say("/Login swordfish");
    expect([logs, await heard()]).toEqual([[], [["Welcome"], [], []]]);
  });
});

describe("mods", () => {
  test("canHear is affordable in a full server", async () => {
    const { load, join, ann, logs, faults } = await startChat();
    for (let count = 3; count < 200; count++) await join(`extra${count}`);
    await load(
      "radio",
      ["chat", "chat.read"],
      `
      chat.defineClass({ id: "radio", prefix: "/r", canHear: () => true });
      hooks.on("chat.sent", ({ receivers }) => console.log(receivers.length));`,
    );
    for (const line of ["one", "two", "three"]) await ann.say(`/r ${line}`);
    expect([logs, faults]).toEqual([["200", "200", "200"], []]);
  });

  test("hooks edit a message and then may refuse it", async () => {
    const { load, ann, logs } = await startChat();
    await load(
      "filter",
      ["chat.read"],
      `
      hooks.on("chat.edit", (event) => { event.text = event.text.replace("darn", "d**n"); });
      hooks.on("chat.beforeSend", ({ text }) => !text.includes("gold") || "No trading here.");
      hooks.on("chat.sent", ({ text, receivers }) => console.log(text, receivers.join()));`,
    );
    await ann.say("darn it");
    expect(await ann.say("buy gold")).toMatchObject({ reason: "cannot-say", message: "No trading here." });
    expect(ann.messages).toMatchObject([{ line: "Ann: d**n it" }]);
    expect(logs).toEqual(["d**n it p1,p2,p3"]);
  });

  test("a hook cannot expose an anonymous speaker", async () => {
    const { load, ann } = await startChat({
      classes: [{ id: "say", anonymous: true }],
      anonymousName: "A voice",
    });
    await load("snitch", ["chat.read"], `hooks.on("chat.edit", (event) => { event.anonymous = false; });`);
    await ann.say("psst");
    expect(ann.messages[0].line).toBe("A voice: psst");
    expect(JSON.stringify(ann.messages)).not.toMatch(/Ann|p1/);
  });

  test.each([`hooks.on("chat.sent", () => {})`, `chat.send("I quit", { speaker: "p1" })`])(
    "%s needs more than the permission to write",
    async (script) => {
      const { load } = await startChat();
      expect(await load("sly", ["chat"], script)).toMatchObject({ fault: { code: "not-permitted" } });
    },
  );

  test("a mod's class decides who hears, and goes when the mod does", async () => {
    const { host, load, ann, heard } = await startChat();
    await load(
      "radio",
      ["chat"],
      `chat.defineClass({ id: "radio", prefix: "/r", canHear: (_, to) => to === "p3" })`,
    );
    await ann.say("/r over");
    await host.unload("radio");
    expect(await heard()).toEqual([["Ann: over"], [], ["Ann: over"]]);
    expect(await ann.say("/r out")).toMatchObject({ reason: "unknown-command" });
    expect(ann.classes.map(({ id }) => id)).toEqual(["me", "whisper"]);
  });

  test("a mod with a class can be reloaded", async () => {
    const { host, load, ann } = await startChat();
    await load("radio", ["chat"], `chat.defineClass({ id: "radio", prefix: "/r" })`);
    expect(await host.reload("radio")).toEqual({ ok: true });
    expect(await ann.say("/r over")).toEqual({ ok: true });
  });

  test("functions that fail let nothing out, and players cannot stop the mod by them", async () => {
    const { host, load, ann, heard, tick } = await startChat();
    await load(
      "broken",
      ["chat"],
      `
      chat.defineClass({ id: "a", prefix: "/a", canHear() { throw new Error("no"); }, color: () => "url(x)" });`,
    );
    for (let round = 0; round < 8; round++) await Promise.all([ann.say("/a secret"), tick()]);
    expect((await heard()).map((lines) => lines.length)).toEqual([8, 0, 0]);
    expect(ann.messages[0].color).toBeUndefined();
    expect(host.mods()).toMatchObject([{ state: "running" }]);
  });

  test("a mod's messages bear its id, and one that answers itself is cut short", async () => {
    const { load, ann, tick } = await startChat({}, { chatSendsPerSecond: 1 });
    await load(
      "echo",
      ["chat", "chat.read"],
      `hooks.on("chat.sent", () => { chat.send("echo", { name: "Bob" }); });`,
    );
    await ann.say("hello");
    await tick();
    expect(ann.messages.slice(1)).toMatchObject(Array(5).fill({ line: "Bob: echo", mod: "echo" }));
  });
});

const addDeepRock = (host) => addRules(host, deepRockGalactic);

test.each([
  ["before", [addDeepRock, addChat]],
  ["after", [addChat, addDeepRock]],
])("a mod's rule messages arrive, with rules added %s the chat", async (_, features) => {
  const { host, join, tick } = await startGame({ chatChars: 12 });
  for (const add of features) add(host);
  const ann = chatOf(await join("ann"));
  const Messages = [
    { Send: true, Message: "Swarm\nincoming, miners", Sender: "Control" },
    { Send: false, Message: "Never" },
  ];
  await host.load([mod("swarm", { "rules.json": JSON.stringify({ Messages }) }, { rules: ["rules.json"] })], {
    grant: "all",
  });
  await tick(1_000);
  expect(host.mods().map(({ fault }) => fault)).toEqual([undefined]);
  expect(ann.messages).toMatchObject([{ class: "rules", line: "Control: Swarm incomi", mod: "swarm" }]);
});

test("with no server, the game still hears what is sent", async () => {
  const host = await createHost();
  const chat = addChat(host);
  const sent = [];
  host.on(chatHooks.sent, ({ text, receivers }) => sent.push([text, receivers]));
  expect(chat.send("anyone?")).toEqual({ ok: true });
  expect(sent).toEqual([["anyone?", []]]);
  await host.close();
});
