import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { embedScript, embedWasm } from "./embed.js";
import type { Step } from "./step.js";

/** The collector of the minimal runtime is never called: it is there for `heap.alloc` and `heap.free`. */
const FLAGS = "-O3 --runtime minimal --enable simd --noAssert --uncheckedBehavior always --use abort=";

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
    async run() {
      await embedScript("worker", "host/kernel/wasm-core/worker.ts");
      const text = readFileSync("build/worker.js", "utf8");
      const digest = createHash("sha256").update(text).digest("hex");
      writeFileSync("build/worker.js", text.replace("%DIGEST%", digest));
    },
  },
];
