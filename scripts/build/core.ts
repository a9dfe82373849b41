import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { basename, resolve } from "node:path";
import type { BuildOptions, Plugin } from "esbuild";
import { embedScript, embedWasm } from "./embed.js";
import type { Step } from "./step.js";

/** The collector of the minimal runtime is never called: it is there for `heap.alloc` and `heap.free`. */
const FLAGS = "-O3 --runtime minimal --enable simd --noAssert --uncheckedBehavior always --use abort=";

/** A worker tells the host its digest, by which a served copy of another version is noticed. */
async function embedWorker(name: string, entry: string, options?: BuildOptions): Promise<void> {
  await embedScript(name, entry, options);
  const text = readFileSync(`build/${name}.js`, "utf8");
  const digest = createHash("sha256").update(text).digest("hex");
  writeFileSync(`build/${name}.js`, text.replace("%DIGEST%", digest));
}

/** The host has the engine already, and sends it. All else that is embedded is small. */
const embeddedInWorker: Plugin = {
  name: "embedded",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^#embedded\// }, ({ path }) => ({ path: resolve("build", `${basename(path)}.js`) }));
    onLoad({ filter: /build.engine\.js$/ }, () => ({
      contents: "export default globalThis.embeddedEngine;",
    }));
  },
};

/** The host has the eraser already, and puts its text before the script. */
const eraserFromHost: Plugin = {
  name: "eraser",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^#embedded\/eraser$/ }, ({ path }) => ({ path, namespace: "host" }));
    onLoad({ filter: /^/, namespace: "host" }, () => ({ contents: "export default makeEraser;" }));
  },
};

export const coreSteps: Step[] = [
  {
    name: "core",
    inputs: ["asm", "scripts/build/core.ts"],
    outputs: ["build/core.js"],
    async run() {
      const { main } = await import("assemblyscript/asc");
      const { error } = await main(["asm/index.ts", "--outFile", "core.wasm", ...FLAGS.split(" ")], {
        stderr: process.stderr,
        writeFile: (_name, bytes) => embedWasm("core", bytes as Uint8Array),
      });
      if (error) throw error;
    },
  },
  {
    name: "worker",
    inputs: ["asm", "host/kernel/wasm-core", "scripts/build/core.ts"],
    outputs: ["build/worker.js"],
    run: () => embedWorker("worker", "host/kernel/wasm-core/worker.ts"),
  },
  {
    name: "loading-worker",
    inputs: ["sandbox", "host/kernel", "host/errors.ts", "scripts/build/core.ts"],
    outputs: ["build/loading-worker.js"],
    run: () =>
      embedWorker("loading-worker", "host/kernel/mods/offloading/worker.ts", { plugins: [eraserFromHost] }),
  },
  {
    name: "jobs-worker",
    inputs: [
      "sandbox",
      "host/kernel/mods",
      "host/kernel/text",
      "host/features/jobs",
      "scripts/build/core.ts",
    ],
    outputs: ["build/jobs-worker.js"],
    run: () => embedWorker("jobs-worker", "host/features/jobs/worker.ts", { plugins: [embeddedInWorker] }),
  },
];
