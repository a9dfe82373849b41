import { execFileSync } from "node:child_process";
import path from "node:path";
import { buildMods } from "modyard/node";
import { expect, test } from "vitest";
import game from "../../examples/mine/game.js";
import { root } from "../support/cli.js";
import { testHost } from "../support/mods.js";

async function play(ids: string[], seconds: number) {
  const { host, load, ticks, faults, warnings } = await testHost({ hooks: game.hooks });
  const mine = await game.setup(host);
  await load(
    ...(await buildMods(path.join(root, "examples/mine/mods"))).filter(({ name }) => ids.includes(name!)),
  );
  const kinds = new Set<string>();
  for (let tick = 0; tick < seconds * 20; tick++) {
    await ticks();
    mine.afterTick(50);
    for (const { kind } of mine.bugs) kinds.add(kind);
  }
  expect([faults, warnings]).toEqual([[], []]);
  return { host, mine, kinds: [...kinds].sort() };
}

test("mods change a miner's login, health and gear", async () => {
  const { mine } = await play(["veterans"], 1);
  expect(mine.miners.get("bot:Digger")).toMatchObject({
    name: "Chief Digger",
    lamp: "white",
    maxHealth: 130,
  });
  expect(["drill", "pickaxe"].map((item) => mine.inventory.count("pack:bot:Digger", item))).toEqual([1, 0]);
});

test.each([
  [[], []],
  [["night-shift"], ["brute", "crawler", "mite"]],
  [["night-shift", "pest-control"], ["crawler"]],
  [
    ["night-shift", "pest-control", "trophy-hunt"],
    ["brute", "crawler"],
  ],
])("with %j the bugs are %j: keeping overrides removal", async (mods, kinds) => {
  expect((await play(mods, 36)).kinds).toEqual(kinds);
});

test("npm start shows mods at work, and stops only the one that misbehaves", () => {
  const output = execFileSync(
    process.execPath,
    ["node_modules/tsx/dist/cli.mjs", "examples/mine/headless.ts"],
    { cwd: root, encoding: "utf8" },
  );
  expect(output).toMatch(/night-shift +sends "Scouts"/);
  expect(output).toMatch(/has a worker fit 10 of 10/);
  expect(output.match(/^\S+ was stopped.*/gm)).toEqual([
    expect.stringMatching(/^runaway was stopped \(main\.js:7\): The script ran out of fuel/),
  ]);
});

test("the swarm steers 2,000 moths for the fuel that its script twin needs for 150", async () => {
  const { host, mine } = await play(["swarm", "swarm-script"], 5);
  const [swarm, script] = host.mods().map(({ fuel }) => fuel);
  const spread = (glow: number) => new Set(mine.moths.x.filter((_, i) => mine.moths.glow[i] === glow)).size;
  expect([spread(1) > 1990, spread(2), swarm < script * 1.2]).toEqual([true, 150, true]);
});
