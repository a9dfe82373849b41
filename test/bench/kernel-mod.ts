import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { embedText } from "../../scripts/build/embed.js";
import { runStep } from "../../scripts/build/step.js";
import { cliPath } from "../support/cli.js";

/** Bundles kernels/ as a modder would, into a module that rows can import in Node and in a page. */
export const bundleKernels = () =>
  runStep({
    name: "bench-kernels",
    inputs: [
      "test/bench/kernels",
      "host/node/build/assemblyscript",
      "build/assemblyscript-lender.js",
      "asm/mods",
    ],
    outputs: ["build/bench-kernels.js"],
    async run() {
      execFileSync(
        process.execPath,
        [
          cliPath,
          "bundle",
          "test/bench/kernels",
          "--game",
          "test/bench/kernel-hooks.ts",
          "--out",
          "build/kernels.zip",
        ],
        { stdio: ["ignore", 2, 2] },
      );
      embedText("bench-kernels", readFileSync("build/kernels.zip").toString("base64"));
    },
  });
