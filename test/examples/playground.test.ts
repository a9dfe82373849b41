import { memoryStore } from "modyard";
import { chatOf, createClient, hudOf, inputOf, managerOf } from "modyard/client";
import { expect, onTestFinished, test, vi } from "vitest";
import { startPlayground } from "../../examples/playground/host/start.js";
import { readExampleMods } from "../../examples/playground/node/example-mods.js";
import type { WorkshopShape, WorldShape } from "../../examples/playground/protocol.js";

async function play() {
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval", "performance"] });
  const options = { store: memoryStore(), mayManage: () => true, isWatched: () => true };
  const { host, server, close } = await startPlayground({ ...options, mods: await readExampleMods() });
  onTestFinished(() => close().finally(vi.useRealTimers));
  const client = createClient(server.connect({ id: "ann" }));
  await client.ready;
  const world = client.channel<WorldShape>("world");
  async function pass(seconds: number) {
    await host.idle();
    await vi.advanceTimersByTimeAsync(seconds * 1000);
  }
  await pass(0.1);
  return { client, server, world, pass, ann: () => world.get("miners")!.find(({ id }) => id === "ann")! };
}

test("a miner digs to where the player points, and a key takes over", async () => {
  const { client, world, pass, ann } = await play();
  expect(await world.request("walkTo", { x: 15, y: 99 })).toMatchObject({ reason: "bad-request" });
  expect(world.get("row:14")![15]).not.toBe("floor");
  await world.request("walkTo", { x: 15.5, y: 14.5 });
  await pass(4);
  expect([Math.floor(ann().x), Math.floor(ann().y), world.get("row:14")![15]]).toEqual([15, 14, "floor"]);

  await world.request("walkTo", { x: 15.5, y: 16.5 });
  inputOf(client).press("KeyW");
  await pass(0.5);
  inputOf(client).release("KeyW");
  await pass(2);
  expect(ann().y).toBeLessThan(13);
});

test("a full cart starts a new shift, in a fresh cave", async () => {
  const { client, world, pass } = await play();
  const text = `import { hooks } from "modyard/mod"; hooks.on("dig", (vein) => ({ ...vein, ore: "crystal", count: 12 }));`;
  await client.channel<WorkshopShape>("workshop").request("save", { mod: "my-mod", file: "main.js", text });
  const isOver = () =>
    hudOf(client)
      .frame()
      .notifications.some(({ text }) => text.startsWith("Shift over"));
  const row = world.get("row:1");
  for (let second = 0; second < 90 && !isOver(); second++) await pass(1);
  expect([isOver(), world.get("cart")]).toEqual([true, 0]);
  expect(world.get("row:1")).not.toEqual(row);
});

test("an edited manifest may ask for more, but may not take another mod's id", async () => {
  const { client } = await play();
  const save = (manifest: object) => {
    const text = JSON.stringify({ version: "1.0.0", api: 1, ...manifest });
    return client
      .channel<WorkshopShape>("workshop")
      .request("save", { mod: "my-mod", file: "mod.json", text });
  };
  expect(await save({ id: "veterans", permissions: ["hud"] })).toMatchObject({ reason: "bad-manifest" });
  expect(await save({ id: "my-mod", permissions: ["hud", "inventory"] })).toMatchObject({ applied: true });
  expect(managerOf(client).mods[0].details!.permissions.map(({ granted }) => granted)).toEqual([true, true]);
});

test("the mutator gives speech a range for as long as it is on", async () => {
  const { client, world, pass, server } = await play();
  const bob = chatOf(createClient(server.connect({ id: "bob" })));
  const switchTo = (on: boolean) => managerOf(client).enable("light-work", on);
  await switchTo(true);
  await pass(0.1);
  await chatOf(client).say("near");
  await world.request("walkTo", { x: 2, y: 2 });
  await pass(12);
  await chatOf(client).say("far");
  await switchTo(false);
  await chatOf(client).say("far again");
  await pass(0.1);
  expect(bob.messages.filter(({ speaker }) => speaker).map(({ text }) => text)).toEqual([
    "near",
    "far again",
  ]);
});
