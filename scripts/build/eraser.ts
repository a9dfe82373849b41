import { writeFileSync } from "node:fs";
import type { Plugin } from "esbuild";
import { bundleScript } from "./embed.js";
import type { Step } from "./step.js";

/** A third of Sucrase, which the options in sandbox/typescript.ts never reach: Flow, CommonJS, source maps and more. */
const UNUSED_SUCRASE =
  /sucrase.dist.(.*[\\/])?(flow|CJSImportProcessor|computeSourceMap|formatTokens|Options|(CJSImport|Flow|JestHoist|ReactHotLoader|NumericSeparator|OptionalCatchBinding|OptionalChainingNullish)Transformer)\.js$/;

const leanSucrase: Plugin = {
  name: "lean-sucrase",
  setup: ({ onLoad }) =>
    onLoad({ filter: UNUSED_SUCRASE }, () => ({ contents: "exports.validateOptions = () => {};" })),
};

export const eraserStep: Step = {
  name: "eraser",
  inputs: ["sandbox/eraser", "scripts/build/eraser.ts"],
  outputs: ["build/eraser.js"],
  async run() {
    // With newer syntax, a game's bundler might lower it with helpers, which would lie outside the function.
    const options = { globalName: "eraser", target: "es2017", plugins: [leanSucrase] };
    const script = await bundleScript("sandbox/eraser/index.ts", options);
    const body = `function bundledEraser() {\n"use strict";\n${script}return eraser;\n}`;
    writeFileSync("build/eraser.js", `export default function () {\n${body}\nreturn bundledEraser();\n}\n`);
  },
};
