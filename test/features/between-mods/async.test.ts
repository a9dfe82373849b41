import { addChat, addServer } from "modyard";
import { chatOf } from "modyard/client";
import { testMod } from "modyard/testing";
import { expect, test, vi } from "vitest";
import { mod, testHost } from "../../support/mods.js";

const slow = mod(
  "slow",
  `import { commands, mods } from "modyard/mod";
  const wait = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  mods.export("double", async (n) => (await wait(100), n * 2));
  mods.export("plain", (n) => n + 1);
  mods.export("throws", async () => {
    await wait(50);
    throw new Error("late");
  });
  mods.export("never", () => new Promise(() => {}));
  mods.export("spins", async () => { await wait(50); for (;;); });
  mods.export("odd", async () => new Map());
  commands.define({ name: "brew", run: async ({ text }) => (await wait(100), text + " is ready") });`,
  { permissions: ["mods", "commands"] },
);

test("a caller that can wait gets an async export's or command's answer, and one that cannot is refused", async () => {
  const tested = await testMod(slow, { allowFaults: true });
  expect(await tested.callAsync("double", 4)).toEqual({ ok: true, value: 8 });
  expect(tested.host.timeMs).toBe(100);
  expect(await tested.callAsync("plain", 4)).toEqual({ ok: true, value: 5 });
  expect(await tested.commandAsync("brew tea")).toEqual({ ok: true, output: "tea is ready" });
  expect(await tested.commandAsync("mutate brew tea")).toEqual({ ok: true, output: "tea is ready" });
  expect(tested.faults).toEqual([]);
  expect(tested.call("double", 4)).toMatchObject({ ok: false, reason: "bad-result" });
  expect(tested.command("brew tea")).toMatchObject({ ok: false, reason: "bad-result" });
  await tested.close();
});

test("every wait ends: with the failure and its line, after answerMs, or when the mod stops", async () => {
  const tested = await testMod(slow, { allowFaults: true, limits: { answerMs: 500 } });
  expect(await tested.callAsync("throws")).toEqual({
    ok: false,
    reason: "script-error",
    message: "Error: late",
  });
  expect(tested.faults).toMatchObject([{ file: "main.js", line: 7 }]);
  expect(await tested.callAsync("never")).toMatchObject({ reason: "no-answer" });
  expect(await tested.callAsync("odd")).toMatchObject({ reason: "bad-value" });
  await tested.reload();
  expect(await tested.callAsync("spins")).toMatchObject({ ok: false });
  const waiting = tested.host.exchange.callAsync("slow", "never");
  await tested.close();
  expect(await waiting).toMatchObject({ reason: "not-running" });
});

test("a mod can await another, and cannot stop it with calls that fail later", async () => {
  const { load, ticks, logs, status } = await testHost();
  const script = `import { hooks, mods } from "modyard/mod";
    hooks.on("tick", () => void mods.callAsync("slow", "throws"));
    setTimeout(async () => console.log(JSON.stringify(await mods.callAsync("slow", "double", 21))));`;
  await load(slow, mod("caller", script, { permissions: ["mods"] }));
  await ticks(20);
  expect(logs).toEqual(['{"ok":true,"value":42}']);
  expect([status("slow").state, status("caller").state]).toEqual(["running", "running"]);
});

test("the chat shows an async command's answer when it comes, and the game's own may be async", async () => {
  const tested = await testMod(slow, { game: { setup: (host) => (addServer(host), addChat(host)) } });
  const chat = chatOf(await tested.join("red"));
  expect(await chat.say("/brew tea")).toEqual({ ok: true });
  await vi.waitFor(async () => {
    await tested.tick();
    expect(chat.messages.map(({ text }) => text)).toEqual(["tea is ready"]);
  });
  tested.host.commands.define({ name: "ping", run: async () => "pong" });
  expect(await tested.commandAsync("ping")).toEqual({ ok: true, output: "pong" });
  await tested.close();
});
