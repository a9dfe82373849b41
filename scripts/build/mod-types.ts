import { writeFileSync } from "node:fs";
import { assemblyScriptTypes } from "./assemblyscript-types.js";
import { SOURCES } from "./bundle.js";
import { importFromSource } from "./from-source.js";
import { globalTypes } from "./global-types.js";
import type { Step } from "./step.js";

/** What a modder's editor reads. */
export const modTypesStep: Step = {
  name: "mod-types",
  inputs: SOURCES,
  outputs: ["dist/mod.d.ts", "dist/mod.schema.json"],
  async run() {
    const { declarations, jsonSchema } = await importFromSource<typeof import("./built-in-api.js")>(
      "scripts/build/built-in-api.ts",
    );
    writeFileSync("dist/mod.d.ts", declarations);
    writeFileSync("dist/assemblyscript.d.ts", await assemblyScriptTypes(declarations + globalTypes));
    writeFileSync("dist/globals.d.ts", globalTypes);
    writeFileSync("dist/mod.schema.json", `${JSON.stringify(jsonSchema, null, 2)}\n`);
  },
};
