import { readFileSync } from "node:fs";
import { addRecordings, addServer, defineHook, typedArray, z } from "modyard";
import { createClient, recordingsOf } from "modyard/client";
import { replayMod } from "modyard/testing";
import { expect, test } from "vitest";
import { readRecording, writeRecording } from "../../../host/features/recordings/file.js";
import { seededRandom } from "../../bench/random.js";
import { MISBEHAVING, misbehavingScript } from "../../sandbox/misbehaving.js";
import { mod, testHost } from "../../support/mods.js";

const hit = defineHook({
  name: "hit",
  kind: "modify",
  description: "",
  event: z.object({ who: z.string(), amount: z.number(), x: typedArray(Float32Array) }),
});
const talk = defineHook({
  name: "talk",
  kind: "veto",
  description: "",
  event: z.object({ words: z.array(z.string()), bytes: typedArray(Uint8Array) }),
});

const SCRIPT = `import { hooks, storage } from "modyard/mod";
hooks.define("own", "modify"); hooks.on("a:own", (e) => { e.n++; storage.get("inner"); });
hooks.on("hit", (e) => {
  e.amount += Math.random(); e.x[0] += 1;
  storage.set("hits", (storage.get("hits") ?? 0) + hooks.fire("own", { n: 0 }).n);
  if (storage.get("hits") === 7) null.boom;
});
hooks.on("talk", ({ words, bytes }) => words.length + bytes[0] < 6);
const stop = hooks.on("tick", ({ tick }) => { if (tick === 3) stop(); try { storage.set(1); } catch {} });
setInterval(() => console.log("at", Date.now(), Math.random()), 200);
hooks.on("unload", () => console.log("bye"));`;
const withStorage = (script: string) => mod("a", script, { permissions: ["storage"] });

async function recorded(script = SCRIPT, limits = {}) {
  const tested = await testHost({ hooks: [hit, talk], seed: 5, startDateMs: 1e12, limits });
  const { host, load, ticks } = tested;
  const recordings = addRecordings(host);
  await recordings.start("a");
  await load(withStorage(script), mod("b", 'console.log("not a\'s")'));
  for (let i = 0; i < 12; i++) {
    await ticks();
    host.fire(hit, { who: `p${i % 2}`, amount: i, x: Float32Array.of(i, 2), secret: "hidden" } as never);
    host.fire(talk, { words: ["a", "b"], bytes: Uint8Array.of(i) });
  }
  const { id, state, fuel, fault } = tested.status("a");
  await host.close();
  return { ...tested, before: { id, version: "1.0.0", state, fuel, fault }, file: recordings.file("a") };
}

test("a recording replays to the same logs, fuel and fault, and holds only what the mod saw", async () => {
  const { file, before, logs } = await recorded();
  const replayed = await replayMod(file);
  expect(before.fault).toMatchObject({ line: 6 });
  expect(replayed).toMatchObject({ mods: [before], diverged: false, complete: true, ticks: 12 });
  expect(replayed.logs.map(({ text }) => text)).toEqual(logs.slice(1));
  expect(readRecording(file).streams.texts.join()).not.toMatch(/hidden|not a's/);
});

test.each(MISBEHAVING.filter((_, i) => i % 5 === 0 || i > 50))("so does %s", async (_name, body) => {
  const { file, before } = await recorded(misbehavingScript(body.replaceAll("bad:", "a:")), {
    callFuel: 200_000,
    tickFuel: 200_000,
    memoryMiB: 16,
  });
  expect(await replayMod(file)).toMatchObject({ mods: [before], diverged: false });
});

test.each([
  ["only moved", (script) => `// A comment.\n\n${script}`, false, true, 1],
  [
    "mended",
    (script) => script.replace("null.boom", ""),
    {
      tick: 7,
      call: 'hooks.on("hit")',
      line: 3,
      message: expect.stringMatching(/gave .*, where the recording failed with script-error/),
    },
    true,
    0,
  ],
  [
    "of another result",
    (script) => script.replace("< 6", "< 7"),
    { tick: 5, message: "The mod gave true, where the recording gave false." },
    true,
    1,
  ],
  [
    "of another column",
    (script) => script.replace("+= 1", "+= 2"),
    { tick: 1, message: expect.stringContaining("typed array") },
    true,
    1,
  ],
  [
    "logging more",
    (script) => script.replace("e.x[0]", "console.log(e.who); e.x[0]"),
    { tick: 1, message: expect.stringContaining('console.write("info","p0")') },
    true,
    1,
  ],
  [
    "logging less",
    (script) => script.replace('console.log("at",', "(0,"),
    { tick: 4, message: expect.stringContaining("did not call console.write") },
    true,
    1,
  ],
  [
    "asking for more",
    (script) => script.replace("e.x[0]", "storage.keys(); e.x[0]"),
    { tick: 1, message: expect.stringContaining("storage.keys()") },
    false,
    0,
  ],
])("a version that is %s says where it first differs", async (_what, edit, diverged, complete, faults) => {
  const replayed = await replayMod((await recorded()).file, { mod: withStorage(edit(SCRIPT)) });
  expect({ ...replayed, faults: replayed.faults.length }).toMatchObject({ diverged, complete, faults });
});

test("at its limit a recording keeps its start, and the mod runs on", async () => {
  const { file, warnings, logs } = await recorded(SCRIPT, { recordingBytes: 6000 });
  const replayed = await replayMod(file);
  expect([warnings.map(({ code }) => code), logs.at(-1)]).toEqual([["recording-full"], "bye"]);
  expect(replayed).toMatchObject({
    diverged: false,
    complete: false,
    ticks: expect.toSatisfy((ticks) => ticks > 1 && ticks < 12),
  });
});

test("a damaged, cut, newer or foreign file is refused by name", async () => {
  const { file } = await recorded();
  const changed = (at: number, value: number) => file.with(at, value);
  for (const [bytes, why] of [
    [file.subarray(0, -9), /cut short/],
    [file.subarray(0, 12), /cut short/],
    [changed(200, file[200] ^ 1), /checksum/],
    [changed(8, 2), /format 2/],
    [changed(19, 255), /the limit is/],
    [changed(17, 0), /cannot be unpacked/],
    [new TextEncoder().encode("{}"), /not a recording/],
  ] as const)
    await expect(replayMod(bytes)).rejects.toMatchObject({
      code: "bad-recording",
      message: expect.stringMatching(why),
    });
  await expect(replayMod(file, { mod: mod("other", "") })).rejects.toThrow(/of the mod "a"/);
});

test("forged events are refused, or diverge", async () => {
  const recording = readRecording((await recorded()).file);
  const random = seededRandom(1);
  const pick = (items) => items[Math.floor(random() * items.length)];
  const outcomes = new Set();
  for (let run = 0; run < Number(process.env.MODYARD_FUZZ_RUNS ?? 60); run++) {
    const { numbers, texts, blobs } = structuredClone(recording.streams);
    if (run % 3) numbers[pick([...numbers.keys()])] = pick([NaN, -1, 0, 1, 4, 6, 7, 24, 1e12, 0.5]);
    else texts[pick([...texts.keys()])] = pick(["", "null", "[", "{}", '"\uE000b7"', "[[]]"]);
    const forged = writeRecording({ ...recording, streams: { numbers, texts, blobs } });
    outcomes.add(
      await replayMod(forged).then(
        ({ diverged }) => !!diverged,
        (error) => error.code ?? error.stack,
      ),
    );
  }
  expect(outcomes).toEqual(new Set([true, false, "bad-recording"]));
});

test("only a player who may record can, and gets the file", async () => {
  const { host, load, ticks } = await testHost();
  addRecordings(host, { mayRecord: (player) => player === "admin" });
  const server = addServer(host);
  await load(mod("a", 'setTimeout(() => console.log("hi"), 10);'));
  const clients = ["admin", "guest"].map((id) => createClient(server.connect({ id })));
  await Promise.all(clients.map(({ ready }) => ready));
  const [admin, guest] = clients.map(recordingsOf);
  expect([await guest.start("a"), await admin.download("a"), await admin.start("a")]).toMatchObject([
    { reason: "not-allowed" },
    { reason: "no-recording" },
    { ok: true },
  ]);
  await ticks();
  expect([admin.recorded, guest.recorded, await guest.download("a")]).toMatchObject([
    ["a"],
    undefined,
    { reason: "not-allowed" },
  ]);
  expect((await replayMod((await admin.download("a")).file)).logs).toMatchObject([{ text: "hi" }]);
});

test("a recording of format 1 keeps replaying", async () => {
  const file = new URL("fixtures/format-1.modyard-recording", import.meta.url);
  const { files } = readRecording(readFileSync(file));
  const replayed = await replayMod(file, { mod: { files: Object.fromEntries(files) } });
  expect(replayed).toMatchObject({
    diverged: false,
    complete: true,
    faults: [{ tick: 7, line: 6 }],
    logs: { length: 4 },
  });
});
