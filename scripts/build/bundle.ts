import { execFileSync } from "node:child_process";
import { chmodSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import type { BuildOptions } from "rolldown";
import type { OutputOptions, RollupOptions } from "rollup";
import type { Step } from "./step.js";

export const SOURCES = ["asm", "sandbox", "host", "scripts/build", "rollup.config.js", "package.json"];

interface Config {
  code: BuildOptions;
  types: RollupOptions & { output: OutputOptions };
}

const config = (): Promise<Config> => import(new URL("../../rollup.config.js", import.meta.url).href);

export const codeStep: Step = {
  name: "code",
  inputs: SOURCES,
  outputs: ["dist/index.js"],
  async run() {
    rmSync("dist", { recursive: true, force: true });
    const { build } = await import("rolldown");
    await build((await config()).code);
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
    const [{ rollup }, { dts }, { types }] = await Promise.all([
      import("rollup"),
      import("rollup-plugin-dts"),
      config(),
    ]);
    const result = await rollup({ ...types, plugins: [dts()] });
    await result.write(types.output);
    await result.close();
  },
};
