/** What `modyard new --wasm` writes in place of the plain mod's script and test. */

const KERNEL = `// AssemblyScript: TypeScript with exact number types, which Modyard compiles to WebAssembly.

/** Drops every particle for one step, and counts those that bounced. The changes to both arrays come back. */
export function fall(height: Float32Array, speed: Float32Array, seconds: f32): i32 {
  let bounces = 0;
  for (let i = 0; i < height.length; i++) {
    speed[i] -= 9.8 * seconds;
    height[i] += speed[i] * seconds;
    if (height[i] < 0) {
      height[i] = 0;
      speed[i] *= -0.8;
      bounces++;
    }
  }
  return bounces;
}
`;

const SCRIPT = `import { commands, hooks } from "modyard/mod";
import { fall } from "./particles.as.ts";

const height = new Float32Array(10_000).fill(5);
const speed = new Float32Array(height.length);
let bounces = 0;

// A typed array from one of the game's hooks can be passed in just the same way.
hooks.on("tick", ({ deltaMs }) => {
  bounces += fall(height, speed, deltaMs / 1000);
});

hooks.on("init", () => console.log(\`Dropping \${height.length} particles.\`));

commands.define({
  name: "bounces",
  help: "Says how often the particles have bounced.",
  run: () => \`\${bounces} bounces\`,
});
`;

const TEST = `import { testMod } from "modyard/testing";
import { expect, test } from "vitest";

// The first run compiles the kernel, which takes a few seconds.
test("every particle bounces once in two seconds", { timeout: 60_000 }, async () => {
  const mod = await testMod(".");
  await mod.advance(2000);

  expect(mod.command("bounces")).toEqual({ ok: true, output: "10000 bounces" });
  await mod.close();
});
`;

export const wasmStarter = {
  description: "Drops ten thousand particles.",
  permissions: ["commands"],
  script: () => SCRIPT,
  test: TEST,
  types: ["modyard/mod", "modyard/assemblyscript"],
  files: { "particles.as.ts": KERNEL },
};
