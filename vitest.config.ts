import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const source = (file: string): string => fileURLToPath(new URL(file, import.meta.url));
const SUITES = ["browser", "package", "corpus", "postgres"];

export default defineConfig({
  resolve: {
    alias: [
      { find: /^modyard$/, replacement: source("host/index.ts") },
      { find: /^modyard\/(node|ui)$/, replacement: source("host/$1/index.ts") },
      { find: /^modyard\/testing$/, replacement: source("host/node/testing/index.ts") },
      { find: /^modyard\/(colyseus|phaser)$/, replacement: source("host/engines/$1/index.ts") },
      { find: /^modyard\/client$/, replacement: source("host/client.ts") },
      { find: /^#platform$/, replacement: source("host/node/platform.ts") },
      { find: /^#embedded\/(.*)$/, replacement: source("build/$1.js") },
    ],
  },
  test: {
    // The default leaves one core free, which on two is half of them.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    testTimeout: 60_000,
    hookTimeout: 120_000,
    projects: [
      {
        extends: true,
        test: {
          name: "unit",
          // Loading the source again for each file would take longer than most files do.
          isolate: false,
          include: ["test/**/*.test.ts"],
          exclude: SUITES.map((name) => `test/${name}/**`),
        },
      },
      ...SUITES.map((name) => ({
        extends: true as const,
        test: { name, include: [`test/${name}/**/*.test.ts`] },
      })),
    ],
  },
});
