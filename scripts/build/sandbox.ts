import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { embedScript, embedWasm } from "./embed.js";
import type { Step } from "./step.js";

const stockPath = createRequire(import.meta.url).resolve("@jitl/quickjs-wasmfile-release-sync/wasm");

export const sandboxSteps: Step[] = [
  {
    name: "engine",
    inputs: ["sandbox/engine/meter.ts", "sandbox/engine/additions.wat"],
    outputs: ["build/engine.js"],
    async run() {
      const { ENGINE_SHA256, meterEngine } = await import("../../sandbox/engine/meter.js");
      const stock = readFileSync(stockPath);
      if (createHash("sha256").update(stock).digest("hex") !== ENGINE_SHA256) {
        throw new Error(
          `${stockPath} is not the build that sandbox/engine describes. See docs/contributors/architecture.md.`,
        );
      }
      embedWasm("engine", meterEngine(stock, readFileSync("sandbox/engine/additions.wat", "utf8")));
    },
  },
  {
    name: "guest",
    inputs: ["sandbox/guest", "sandbox/codec.ts", "sandbox/mailbox.ts"],
    outputs: ["build/guest.js"],
    run: () => embedScript("guest", "sandbox/guest/runtime.ts", { globalName: "runtime" }),
  },
];
