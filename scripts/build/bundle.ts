import { execFileSync } from "node:child_process";
import { chmodSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import type { OutputOptions, RollupOptions } from "rollup";
import type { Step } from "./step.js";

export const SOURCES = ["asm", "sandbox", "host", "scripts/build", "rollup.config.js", "package.json"];

async function bundle(part: "code" | "types"): Promise<void> {
  const { rollup } = await import("rollup");
  const config = (await import(new URL("../../rollup.config.js", import.meta.url).href)) as Record<
    typeof part,
    RollupOptions & { output: OutputOptions }
  >;
  const result = await rollup(config[part]);
  await result.write(config[part].output);
  await result.close();
}

export const codeStep: Step = {
  name: "code",
  inputs: SOURCES,
  outputs: ["dist/index.js"],
  async run() {
    rmSync("dist", { recursive: true, force: true });
    await bundle("code");
    chmodSync("dist/cli.js", 0o755);
  },
};

export const typesStep: Step = {
  name: "types",
  inputs: SOURCES,
  outputs: ["dist/index.d.ts"],
  async run() {
    const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
    const emit = "--noEmit false --declaration --emitDeclarationOnly --rootDir . --outDir build/types";
    const state = "--tsBuildInfoFile build/types.tsbuildinfo";
    execFileSync(process.execPath, [tsc, ...`${emit} ${state}`.split(" ")], { stdio: ["ignore", 2, 2] });
    await bundle("types");
  },
};
