import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { SHA256 } from "../../sandbox/engine/pinned.js";
import { embedScript, embedText, embedWasm } from "./embed.js";
import type { Step } from "./step.js";

const stockPath = createRequire(import.meta.url).resolve("@jitl/quickjs-wasmfile-release-sync/wasm");

export const sandboxSteps: Step[] = [
  {
    name: "engine",
    inputs: [
      "sandbox/engine/meter.ts",
      "sandbox/engine/pinned.ts",
      "sandbox/engine/exports.ts",
      "sandbox/engine/additions.wat",
      "sandbox/wasm/prices.ts",
    ],
    outputs: ["build/engine.js"],
    async run() {
      const { meterEngine } = await import("../../sandbox/engine/meter.js");
      const stock = readFileSync(stockPath);
      if (createHash("sha256").update(stock).digest("hex") !== SHA256) {
        throw new Error(
          `${stockPath} is not the build that sandbox/engine/pinned.ts describes. See docs/contributors/sandbox.md.`,
        );
      }
      const glue = readFileSync(stockPath.replace(/wasm$/, "mjs"), "utf8");
      const read = (file: string): string => readFileSync(`sandbox/engine/${file}`, "utf8");
      embedWasm("engine", meterEngine(stock, glue, read("additions.wat"), read("exports.ts")));
    },
  },
  {
    name: "guest",
    inputs: [
      "sandbox/guest",
      "sandbox/codec.ts",
      "sandbox/mailbox.ts",
      "sandbox/panel-changes.ts",
      "sandbox/extras",
      "sandbox/wasm/protocol.ts",
      "asm/mods",
    ],
    outputs: ["build/guest.js"],
    async run() {
      await embedScript("guest", "sandbox/guest/runtime.ts", { globalName: "runtime" });
      await embedScript("assemblyscript-lender", "sandbox/guest/assemblyscript.ts", {
        globalName: "__lending",
      });
      await embedScript("debugging", "sandbox/guest/debugging/stand-ins.ts");
      await embedScript("debugging-wasm", "sandbox/guest/debugging/web-assembly.ts");
      embedText("assemblyscript-lend", readFileSync("asm/mods/lend.ts", "utf8"));
      for (const file of readdirSync("sandbox/guest/extras").filter((name) => !name.endsWith(".d.ts")))
        await embedScript(`extra-${file.slice(0, -3)}`, `sandbox/guest/extras/${file}`);
    },
  },
];
