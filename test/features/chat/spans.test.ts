import { chatHooks } from "modyard";
import { expect, test } from "vitest";
import { startOverrides } from "../overrides/game.js";

test("a format and a message may have spans, which stay on one line and keep placeholders as text", async () => {
  const { mutator, ann } = await startOverrides();
  await mutator(`chat.defineClass({ id: "ooc", format: [{ text: "[{name}]", color: "gold" }, " {text}"] });
    chat.send(["a\\n", { text: "{name}", bold: true }], { class: "ooc", name: "Bot" });`);
  const [{ line, text, spans }] = ann.chat.messages;
  expect([line, text]).toEqual(["[Bot] a {name}", "a {name}"]);
  expect(spans.map((span) => span.text).join("")).toBe(line);
  expect(spans.filter(({ color }) => color).map((span) => span.text)).toEqual(["[", "Bot", "]"]);
  expect(spans.at(-1)).toEqual({ text: "{name}", bold: true });
});

test("spans do not carry what a hook has censored, and data reaches hooks and clients", async () => {
  const { chat, host, ann, tick } = await startOverrides();
  host.on(chatHooks.edit, (event) => void (event.text = `#${event.data.n}`));
  chat.send([{ text: "rude", color: "red" }], { data: { n: 7 } });
  await tick();
  expect(ann.chat.messages).toEqual([
    { id: 1, class: "system", name: "", line: "#7", text: "#7", data: { n: 7 } },
  ]);
  expect(() => chat.send("x", { data: "x".repeat(2000) })).toThrow(/chatDataChars/);
});

test("each listener gets their own wording and nothing of the original, also when the wording fails", async () => {
  const { mutator, ann, bob, tick } = await startOverrides();
  await mutator(`chat.defineClass({ id: "elvish", prefix: "/e", wording({ listener, speaker, text }) {
    if (listener === speaker) return;
    if (text === "secret") throw new Error("oops");
    return [{ text: "???", color: "green" }];
  } })`);
  for (const line of ["/e friend", "/e secret"]) await ann.chat.say(line);
  await tick();
  expect(ann.chat.messages.map(({ text }) => text)).toEqual(["friend", "secret"]);
  expect(bob.chat.messages).toMatchObject([{ line: "ann: ???", text: "???" }]);
  expect(JSON.stringify(bob.chat.messages)).not.toMatch(/friend|secret/);
});
