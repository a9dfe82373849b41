import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { defineHook, typedArray, z } from "modyard";
import { afterAll, expect, test, vi } from "vitest";
import { defaultLimits } from "../../../host/limits.js";
import { buildMod } from "../../../host/node/build/index.js";
import { folderWith } from "../../support/cli.js";
import { mod, testHost } from "../../support/mods.js";

afterAll(() => void vi.unstubAllEnvs());

const column = typedArray(Float32Array);
const move = defineHook({
  name: "move",
  kind: "modify",
  description: "",
  event: z.object({ x: column, v: column }),
});
const FILES = {
  "main.ts": `import { hooks } from "modyard/mod";
    import { step, remember, recalled, named, peek } from "./lib/Kernel.as.ts";
    const first = Uint8Array.of(1, 2); remember(first); first[0] = 9;
    hooks.on("move", ({ x, v }) => { step(x, v); step(v, v); });
    hooks.on("tick", () => { console.log(recalled().join(), named("é", first), first[1]);
      peek(first, 2); });`,
  "lib/kernel.as.ts": `\uFEFFimport { DT } from "../shared.as";
    let kept = new Uint8Array(0);
    export function step(x: Float32Array, v: Float32Array): void { for (let i = 0; i < x.length; i++) x[i] += v[i] * DT; }
    export function remember(bytes: Uint8Array): void { kept = bytes; }
    export function recalled(): Uint8Array { return kept; }
    export function named(name: string, bytes: Uint8Array): string { bytes[1] = 7; return name + i32x4.extract_lane(i32x4.splat(3), 1).toString(); }
    export function peek(bytes: Uint8Array, at: i32): u8 { return bytes[at]; }`,
  "shared.as.ts": "export const DT: f32 = 2;",
  "asconfig.json": '{ "options": { "transform": ["./missing.js"] } }',
};

test("a kernel takes a hook's arrays and changes them, and is compiled once", async () => {
  const cache = folderWith();
  vi.stubEnv("XDG_CACHE_HOME", cache);
  const { source, errors } = await buildMod(mod("a", FILES), defaultLimits);
  expect(errors).toEqual([]);
  expect(Object.keys(source.files).filter((name) => name.includes(".as."))).toEqual([
    "lib/kernel.as.wasm",
    "lib/kernel.as.js",
  ]);
  const { host, load, logs, faults } = await testHost({ hooks: [move], profile: true });
  await load(source);
  const [x, v] = [new Float32Array(20_000), new Float32Array(20_000)];
  for (let turn = 0; turn < 200; turn++) host.fire(move, { x, v: v.fill(1) });
  expect([x[19_999], v[0], faults]).toEqual([400, 3, []]);
  expect(host.mods()[0].memoryBytes).toBeLessThan(3e6);
  const [hook, kernel] = ["move", "step (WebAssembly)"].map((name) =>
    host.profile().find((row) => row.name === name)!,
  );
  expect([kernel.calls, kernel.fuel > hook.fuel / 2, kernel.fuel < hook.fuel]).toEqual([400, true, true]);
  host.tick(1);
  expect([logs, faults]).toMatchObject([
    ["1,2 é3 7"],
    [{ message: expect.stringContaining("Index out of range"), file: "main.ts", line: 6 }],
  ]);

  const folder = path.join(cache, "modyard/assemblyscript");
  const [entry, ...others] = readdirSync(folder);
  const kept = JSON.parse(readFileSync(path.join(folder, entry), "utf8"));
  writeFileSync(path.join(folder, entry), JSON.stringify({ ...kept, wasm: "AAAA" }));
  const wasmOf = async (files) =>
    (await buildMod(mod("a", { ...FILES, ...files }), defaultLimits)).source.files?.["lib/kernel.as.wasm"];
  expect([others, (await wasmOf({ "main.ts": 'import "./lib/kernel.as.ts"' })).length]).toEqual([[], 3]);

  const broken = await buildMod(
    mod("a", { ...FILES, "shared.as.ts": '\r\nexport const DT: f32 = "two";' }),
    defaultLimits,
  );
  expect(broken.errors[0]).toMatchObject({
    code: "syntax-error",
    file: "shared.as.ts",
    line: 2,
    message: expect.stringContaining("f32"),
  });
});
