/** The specification's own tests, from wasm-spec/*.wast. It needs wabt's wast2json. */
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { createHost, defineCapability, defineFunction, typedArray, z } from "modyard";
import { describe, expect, test } from "vitest";
import { wat } from "../sandbox/wasm/modules.js";
import { corpus, folderWith } from "../support/cli.js";
import { mod } from "../support/mods.js";
import { runCommands } from "./wasm/run-commands.js";

const folder = corpus && path.join(corpus, "wasm-spec");
const names =
  folder && existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith(".wast")) : [];
const runner = readFileSync(new URL("wasm/run-commands.js", import.meta.url));
/** A file runs in one call, and makes an instance for each function that it calls. */
const limits = { loadFuel: 1e9, memoryMiB: 256, wasmModules: 2000, sourceBytes: 2e7, valueChars: 1e7 };
const STATED_LIMIT = /and the limit is|the limit \(\w+\)/;

/** By type: the code that makes one from the i64s at `bits`, and that makes those from one. */
const FROM_BITS = {
  i32: (bits) => `(i32.wrap_i64 ${bits()})`,
  f32: (bits) => `(f32.reinterpret_i32 (i32.wrap_i64 ${bits()}))`,
  f64: (bits) => `(f64.reinterpret_i64 ${bits()})`,
  v128: (bits) => `(i64x2.replace_lane 1 (i64x2.splat ${bits()}) ${bits()})`,
};
const TO_BITS = {
  i32: (value) => `(i64.extend_i32_u ${value})`,
  f32: (value) => `(i64.extend_i32_u (i32.reinterpret_f32 ${value}))`,
  f64: (value) => `(i64.reinterpret_f64 ${value})`,
  v128: (value) => `(i64x2.extract_lane 0 ${value}) (i64x2.extract_lane 1 ${value})`,
};
const adapters = new Map<string, Uint8Array>();

function adapterFor(parameters: string[], results: string[]) {
  const name = `${parameters}:${results}`;
  if (adapters.has(name)) return name;
  const outer = (types: string[]) =>
    types.map((type) => (type.endsWith("ref") ? type : type === "v128" ? "i64 i64" : "i64")).join(" ");
  let next = 0;
  const bits = () => `(local.get ${next++})`;
  adapters.set(
    name,
    wat(`(import "m" "target" (func $target (param ${parameters.join(" ")}) (result ${results.join(" ")})))
    (func (export "call") (param ${outer(parameters)}) (result ${outer(results)}) ${results.map((type, i) => `(local $r${i} ${type})`).join(" ")}
      (call $target ${parameters.map((type) => FROM_BITS[type]?.(bits) ?? bits()).join(" ")})
      ${results
        .map((_, i) => `local.set $r${i}`)
        .reverse()
        .join(" ")}
      ${results.map((type, i) => TO_BITS[type]?.(`(local.get $r${i})`) ?? `(local.get $r${i})`).join(" ")})`),
  );
  return name;
}

async function inMod(commands: object[], bytesOf: (name: string) => Uint8Array) {
  let reasons: string[] = [];
  const functions = {
    bytesOf: defineFunction({
      description: "",
      args: [z.string()],
      returns: typedArray(Uint8Array),
      handler: (_mod, name) => bytesOf(name),
    }),
    report: defineFunction({
      description: "",
      args: [z.array(z.string())],
      handler: (_mod, given) => void (reasons = given),
    }),
  };
  const host = await createHost({
    limits,
    capabilities: [defineCapability({ name: "spec", description: "", permission: false, functions })],
  });
  host.watch("warning", () => {});
  const script = `import { spec } from "modyard/mod"; import { runCommands } from "./run.js"; import text from "./commands.txt" with { type: "text" };
    spec.report(runCommands(JSON.parse(text), spec.bytesOf));`;
  const [{ fault }] = await host.load([
    mod("a", { "main.js": script, "run.js": runner, "commands.txt": JSON.stringify(commands) }),
  ]);
  await host.close();
  expect(fault).toBeUndefined();
  return reasons;
}

describe.skipIf(names.length === 0)("what passes on Node passes in a mod", () => {
  test.each(names)("%s", async (name) => {
    const out = folderWith();
    execFileSync("wast2json", [path.join(folder!, name), "-o", path.join(out, "all.json")]);
    const commands = JSON.parse(readFileSync(path.join(out, "all.json"), "utf8")).commands.filter(
      (one) => one.module_type !== "text",
    );
    const typesOf = (values) => values.map(({ type }) => type);
    for (const { action, expected } of commands)
      if (action?.type === "invoke") action.adapter = adapterFor(typesOf(action.args), typesOf(expected));
    const bytesOf = (file: string) => adapters.get(file) ?? readFileSync(path.join(out, file));

    // A mod's first memory is bounded in another way than its later ones, so each module with one also runs alone.
    const starts = commands.flatMap(({ type }, i) => (type === "module" ? i : []));
    const alone = starts.map((start, i) => commands.slice(start, starts[i + 1]));
    const hasMemory = /\(memory/.test(readFileSync(path.join(folder!, name), "utf8"));
    let passing = 0;
    for (const part of [
      commands,
      ...alone.slice(1).filter((some) => hasMemory && some.some(({ action }) => action)),
    ]) {
      const native = runCommands(part, bytesOf);
      const reasons = await inMod(part, bytesOf);
      const failures = part.flatMap(({ line }, i) =>
        native[i] === "" && reasons[i] !== "" ? `${line}: ${reasons[i]}` : [],
      );
      expect(failures.filter((failure) => !STATED_LIMIT.test(failure))).toEqual([]);
      if (part === commands) passing = reasons.filter((reason) => reason === "").length;
    }
    expect(passing).toBeGreaterThanOrEqual(commands.length * 0.9);
  });
});
