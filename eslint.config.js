import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";
import circles from "./scripts/lint/circles.js";
import layers from "./scripts/lint/layers.js";

export default defineConfig(
  { ignores: ["build", "**/dist", "test/**/fixtures"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    plugins: { modyard: { rules: { circles, layers } } },
    rules: {
      eqeqeq: "error",
      "modyard/circles": "error",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  {
    files: ["{sandbox,host,scripts}/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  { files: ["{sandbox,host}/**/*.ts"], rules: { "modyard/layers": "error" } },
  // In AssemblyScript `==` is the only comparison, and 64-bit literals are exact.
  { files: ["asm/**"], rules: { eqeqeq: "off", "no-loss-of-precision": "off" } },
);
