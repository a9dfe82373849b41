import { readFileSync } from "node:fs";
import path from "node:path";
import RAPIER from "@dimforge/rapier2d-compat";
import { expect, test } from "vitest";
import xxhash from "xxhash-wasm";
import { root } from "../../support/cli.js";
import { mod, testHost } from "../../support/mods.js";

const fileOf = (name: string) => readFileSync(path.join(root, "node_modules", name));

const HASHES = `({ h32, h64ToString, h64Raw, create64 }) =>
  [h32("é😀"), h64ToString("modyard", 7n), h64Raw(new Uint8Array(300_000).fill(3)), create64().update("a").update("b").digest()].join()`;

test("xxhash-wasm gives the answers that it gives outside", async () => {
  const { load, logs } = await testHost();
  const script = `import xxhash from "./xxhash.js"; console.log((${HASHES})(await xxhash()));`;
  await load(mod("a", { "main.js": script, "xxhash.js": fileOf("xxhash-wasm/esm/xxhash-wasm.js") }));
  expect(logs).toEqual([eval(HASHES)(await xxhash())]);
});

const PILE = `(RAPIER) => {
  const world = new RAPIER.World({ x: 0, y: -9.81 });
  world.createCollider(RAPIER.ColliderDesc.cuboid(50, 0.5));
  const boxes = Array.from({ length: 100 }, (_, i) => {
    const body = world.createRigidBody(RAPIER.RigidBodyDesc.dynamic().setTranslation((i % 10) * 1.05 + i * 0.002, 1.1 + Math.floor(i / 10) * 1.1));
    world.createCollider(RAPIER.ColliderDesc.cuboid(0.5, 0.5), body);
    return body;
  });
  return () => (world.step(), JSON.stringify([boxes[0].translation(), boxes[99].translation(), boxes[57].rotation()]));
}`;

test("Rapier steps a pile of 100 boxes in every tick, on default limits, as it does outside", async () => {
  const { load, logs, ticks, faults } = await testHost();
  const script = `import { hooks } from "modyard/mod"; import RAPIER from "./rapier.mjs";
    await RAPIER.init(); const step = (${PILE})(RAPIER); hooks.on("tick", () => console.log(step()));`;
  await load(
    mod("a", { "main.js": script, "rapier.mjs": fileOf("@dimforge/rapier2d-compat/dist/rapier.mjs") }),
  );
  await ticks(150);
  await RAPIER.init();
  const step = eval(PILE)(RAPIER);
  expect(faults).toEqual([]);
  expect(logs).toEqual(Array.from({ length: 150 }, step));
});
