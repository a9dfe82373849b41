import { addChat } from "modyard";
import { chatOf } from "modyard/client";
import { expect, test } from "vitest";
import { startGame } from "../../kernel/net/game.js";

async function startChat(...names: string[]) {
  const game = await startGame({ chatLinesAtOnce: 100 });
  addChat(game.host);
  const ann = chatOf(await game.join("ann"));
  const others = [];
  for (const [i, name] of names.entries()) others.push(chatOf(await game.join(`p${i}`, { name })));
  /** Who was told what, or why nobody was. */
  async function say(line: string) {
    const before = others.map(({ messages }) => messages.length);
    const reply = await ann.say(line);
    await game.tick();
    const told = others.flatMap(({ messages }, i) =>
      messages.slice(before[i]).map(({ text }) => `${names[i]}: ${text}`),
    );
    return [...(reply.ok ? [] : [reply.reason]), ...told].join(" | ");
  }
  return { ...game, ann, say };
}

test.each([
  ["/w Red Fox the code is 12", "ambiguous-player"],
  ["/w red  FOX, the code is 12", "ambiguous-player"],
  ["/w Red Foxes bite", "Red: Foxes bite"],
  ["/w Cy O’Hara hi", "Cy O'Hara: hi"],
  ['/w "Red" Fox is here', "Red: Fox is here"],
  ...["“Red Fox”", "„Red Fox“", "”Red Fox”", "« Red Fox »", "「Red Fox」", "‘Red Fox’", "'Red Fox'"].map(
    (name) => [`/w ${name} it's 12`, "Red Fox: it's 12"],
  ),
  ["／w Red secret", "Red: secret"],
  ["／ｗ\u3000Ｒｅｄ\u3000ｓｅｃｒｅｔ", "Red: ｓｅｃｒｅｔ"],
  ["\u200f\u200b/w Red secret", "Red: secret"],
  ["／tell Red secret", "unknown-command"],
  ["\\w Red secret", "unknown-command"],
  ["、w Red secret", "unknown-command"],
  ["／(^o^)＼", "Red: ／(^o^)＼ | Red Fox: ／(^o^)＼ | Cy O'Hara: ／(^o^)＼"],
])("%j gives %j", async (line, outcome) => {
  const { say } = await startChat("Red", "Red Fox", "Cy O'Hara");
  expect(await say(line)).toBe(outcome);
});

test("a whisper to a player who has just left does not go to one with a shorter name", async () => {
  const { say, server } = await startChat("Red", "Red Fox");
  server.remove("p1");
  expect(await say("/w Red Fox the code is 12")).toBe("ambiguous-player");
});

test("a command's player is not cut short either", async () => {
  const { say, host } = await startChat("Red", "Red Fox");
  const told = [];
  const args = [
    { name: "to", type: "player" },
    { name: "text", type: "text" },
  ];
  host.commands.define({ name: "pm", args, run: ({ args }) => void told.push(args) });
  expect(await say("/pm Red Fox the code")).toBe("bad-command");
  await say("／pm „Red Fox“ the code");
  expect(told).toEqual([{ to: "p1", text: "the code" }]);
});

test("marks of direction stay, overrides go, and marks alone are no message", async () => {
  const { say } = await startChat("Red");
  expect(await say("\u200fשלום!\u200f \u202eok\u200e")).toBe("Red: \u200fשלום!\u200f ok\u200e");
  expect(await say("\u200f \u200e")).toBe("empty-message");
});

test("an emoji counts as one character, and a pile of accents as many", async () => {
  const { ann } = await startChat();
  for (const emoji of ["😀", "👨‍👩‍👧‍👦"]) {
    expect(await ann.say(emoji.repeat(500))).toEqual({ ok: true });
    expect(await ann.say(emoji.repeat(501))).toMatchObject({ reason: "message-too-long" });
  }
  const pile = `a${"\u0301".repeat(16)}`;
  expect(await ann.say(pile.repeat(251))).toMatchObject({ reason: "message-too-long" });
});
