import { readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { folderWith, modyard } from "../support/cli.js";
import { modFiles } from "./mods.js";

const GAME = {
  "game/hooks.ts": `import { defineHook, z } from "modyard";
    export enum Power { Low = 10 }
    export const damage = defineHook({ name: "damage", kind: "modify", description: "A hit.", event: z.object({ amount: z.number() }) });`,
  "game/index.ts": `import { addInventory, defineCapability, defineFunction, z } from "modyard";
    import type { Game } from "modyard/testing";
    import { damage, Power } from "./hooks.js";
    let last: number = 0;
    const score = defineCapability({ name: "score", description: "See the score", functions: {
      last: defineFunction({ description: "The last hit.", args: [], returns: z.number(), handler: () => last }),
    } });
    console.log("the game's own output");
    export default { hooks: [damage], capabilities: [score], setup(host) {
      addInventory(host);
      return { afterTick() { last = host.fire(damage, { amount: Power.Low }).amount; } };
    } } satisfies Game;`,
};
const MOD = `import { hooks, score } from "modyard/mod";
  hooks.on("damage", (event) => { event.amount *= 2; });
  hooks.on("tick", () => console.log(score.last()));`;

test("run, check and types take a game's definitions from TypeScript, wherever it lies", () => {
  const folder = folderWith({
    ...GAME,
    ...modFiles("double", MOD, { permissions: ["score"] }),
    ...modFiles("rude", MOD),
  });
  const game = ["--game", path.join(folder, "game/index.ts"), "--json"];
  const { logs } = modyard("run", path.join(folder, "double"), "--ticks", "2", ...game).json();
  expect(logs.map(({ text }) => text)).toEqual(["0", "20"]);
  expect(modyard("check", folder, ...game).json().diagnostics).toMatchObject([
    { mod: "rude", code: "not-permitted" },
  ]);

  const out = path.join(folder, "types/game.d.ts");
  const { capabilities } = modyard("types", "--out", out, ...game).json();
  expect(capabilities).toEqual(expect.arrayContaining(["score", "inventory", "storage"]));
  expect(capabilities).not.toContain("chat");
  expect(readFileSync(out, "utf8")).toContain("last(): number;");
});

test.each([
  ["game.js", "export const hooks = [];", "gives no game"],
  ["game.js", "export default { hook: [] };", 'Did you mean "hooks"?'],
  ["game.ts", "\nlet a: = 1;", "game.ts:2:8"],
  ["game.js", "export default { setup: () => ({\n afterTick() { null.x; } }) };", "(at game.js:2:"],
])("a broken game is named: %s, %s", (name, text, expected) => {
  const folder = folderWith({ [name]: text, ...modFiles("a", "") });
  const { status, json } = modyard("run", folder, "--game", path.join(folder, name), "--json");
  expect(status).toBe(1);
  expect(json().diagnostics).toMatchObject([
    { code: "bad-game", message: expect.stringContaining(expected) },
  ]);
});
