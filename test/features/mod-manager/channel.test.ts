import { addServer, type HostOptions } from "modyard";
import { createClient, managerOf } from "modyard/client";
import { expect, test } from "vitest";
import { managed, plain, zipOf } from "./managed.js";

const settings = {
  speed: { type: "integer", default: 1, max: 5 },
  color: { type: "choice", default: "red", choices: ["red", "blue"], scope: "player" },
};

async function connected(options: HostOptions = {}) {
  const admins = new Set(["ann"]);
  const game = await managed(options, { mayManage: (player) => admins.has(player) });
  const server = addServer(game.host);
  const busy = plain("a", { settings }, `setInterval(() => { for (let i = 0; i < 500; i++); }, 50);`);
  await game.manager.load([busy, plain("off", { settings })], { disabled: ["off"] });
  const clients = ["ann", "bo"].map((id) => createClient(server.connect({ id })));
  await Promise.all(clients.map(({ ready }) => ready));
  const [ann, bo] = clients.map(managerOf);
  return { ...game, admins, clients, ann, bo };
}

test("a zip larger than a message is sent, reviewed, and installed with one permission declined", async () => {
  const { ann, bo, status, ticks } = await connected();
  const zip = zipOf(plain("big", { permissions: ["storage", "mods"] }), {
    "art.bin": Uint8Array.from({ length: 100_000 }, (_, i) => i),
  });
  const shares: number[] = [];
  const sent = await ann.upload(new Blob([zip as BlobPart]), (share) => shares.push(share));
  if (!sent.ok) throw new Error(sent.message);
  expect([shares.length, shares[0], shares.at(-1)]).toEqual([10, 0, 1]);
  expect(sent.upload.review.permissions.map(({ name }) => name)).toEqual(["storage", "mods"]);
  expect(await sent.upload.install(["mods"])).toEqual({ ok: true });
  expect(status("big").granted).toEqual(["mods"]);
  expect(ann.mods.at(-1)).toMatchObject({ id: "big", details: { origin: "installed", state: "running" } });
  await ticks();
  expect(bo.mods.map(({ id }) => id)).toEqual(["a", "big"]);
  await ann.order(["big"]);
  await ann.enable("off");
  await ann.remove("big");
  expect(ann.mods.map(({ id, details }) => `${id} ${details?.state}`)).toEqual(["a running", "off running"]);
});

test("an upload slows down rather than being cut off as a flood", async () => {
  const { ann, clients } = await connected({ limits: { messagesPerSecond: 100 } });
  const zip = zipOf(plain("big"), { "art.bin": new Uint8Array(560_000) });
  expect([(await ann.upload(zip)).ok, clients[0].status]).toEqual([true, "connected"]);
});

test("bad uploads are refused, and a review installs only the zip that it was of", async () => {
  const { ann, clients, states } = await connected({ limits: { uploadBytes: 1_000 } });
  expect(await ann.upload(new Uint8Array(1_001))).toMatchObject({ reason: "too-large" });
  expect(await ann.upload(new Uint8Array(0))).toMatchObject({ reason: "bad-package" });
  const first = await ann.upload(zipOf(plain("x")));
  await ann.upload(zipOf(plain("y")));
  expect(first.ok && (await first.upload.install([]))).toMatchObject({ reason: "bad-upload" });
  const raw = clients[0].channel("modyard.manager");
  const { upload } = (await raw.request("begin", { bytes: 3 })) as { upload?: number };
  for (const part of [
    { at: 1, base64: "AA==" },
    { at: 0, base64: "AAAAAA==" },
    { at: 0, base64: "!" },
  ])
    expect(await raw.request("part", { upload, ...part })).toMatchObject({ reason: "bad-upload" });
  expect(await raw.request("install", { upload, grant: [] })).toMatchObject({ reason: "bad-upload" });
  expect(states()).toEqual(["a running", "off disabled"]);
});

test("other players see running mods and their own settings, and can change nothing else", async () => {
  const { host, ann, bo, ticks, clients } = await connected();
  const attempts = [
    bo.upload(zipOf(plain("x"))),
    bo.enable("off"),
    bo.grant("a", []),
    bo.order([]),
    bo.remove("a"),
    bo.restart("a"),
    bo.setSetting("a", "speed", 2),
    bo.resetSetting("a", "speed"),
  ];
  for (const reply of await Promise.all(attempts)) expect(reply).toMatchObject({ reason: "not-allowed" });
  expect(await bo.setSetting("a", "color", "green")).toMatchObject({ reason: "bad-setting" });
  await bo.setSetting("a", "color", "blue");
  await ann.setSetting("a", "speed", 4);
  await ann.setSetting("off", "speed", 3);
  await ticks(10);
  expect([...clients[1].channel("modyard.manager").state.keys()].sort()).toEqual([
    "card:a",
    "mayManage",
    "order",
    "settings:a",
  ]);
  expect(bo.mods[0].settings).toMatchObject([{ key: "color", value: "blue" }]);
  expect(ann.mods.map((mod) => mod.settings.map(({ value }) => value))).toEqual([
    [4, "red"],
    [3, "red"],
  ]);
  expect(host.settings.get("a", "color", "bo")).toBe("blue");
});

test("managers see live usage, and lose it all with their role", async () => {
  const { ann, bo, admins, ticks, clients } = await connected();
  await ticks(21);
  expect(ann.mods[0].usage?.fuelPerTick).toBeGreaterThan(500);
  expect(ann.mods[0].usage?.memoryBytes).toBeGreaterThan(10_000);
  admins.delete("ann");
  admins.add("bo");
  expect(await ann.enable("off")).toMatchObject({ reason: "not-allowed" });
  expect([...clients[0].channel("modyard.manager").state.keys()].sort()).toEqual([
    "card:a",
    "mayManage",
    "order",
    "settings:a",
  ]);
  await ticks(11);
  expect([ann.mayManage, bo.mayManage, bo.mods.length]).toEqual([false, true, 2]);
});

test("without mayManage, nobody may", async () => {
  const { host } = await managed();
  const client = createClient(addServer(host).connect({ id: "ann" }));
  expect(await managerOf(client).order([])).toMatchObject({ reason: "not-allowed" });
});

test("an update that changes a setting changes each player's form", async () => {
  const { manager, bo, ticks } = await connected();
  await bo.setSetting("a", "color", "blue");
  await manager.install(
    plain("a", { settings: { color: { ...settings.color, choices: ["red", "green"] } } }),
  );
  await ticks();
  expect(bo.mods[0].settings).toMatchObject([
    { choices: ["red", "green"], value: "red", problem: expect.stringContaining('"blue"') },
  ]);
});

test("a manager sees which mod is loading, and other players do not", async () => {
  const { ann, bo, host, ticks } = await connected();
  const seen = new Set<string>();
  for (const [name, view] of Object.entries({ ann, bo }))
    view.subscribe(
      () =>
        view.loading && seen.add(`${name} ${view.loading.mod} ${view.loading.done}/${view.loading.total}`),
    );
  host.watch("progress", () => queueMicrotask(() => host.tick(16)));
  await host.load([plain("x", {}, "1"), plain("y", {}, "2")]);
  await ticks();
  expect([...seen]).toEqual(expect.arrayContaining(["ann x 0/2", "ann y 1/2"]));
  expect([...seen].join()).not.toContain("bo");
  expect(ann.loading).toBeUndefined();
});
