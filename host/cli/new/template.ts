import { API_VERSION } from "../../kernel/mods/reading/manifest.js";
import { packageManifest } from "../own-package.js";

/** A name with a leading dot keeps it out of the mod's files. */
export const TARBALL = `.modyard/modyard-${packageManifest.version}.tgz`;

/** With each list on one line. */
export function json(value: object): string {
  const inline = (_list: string, items: string): string => `[${items.trim().replace(/\s+/g, " ")}]`;
  return `${JSON.stringify(value, null, 2).replace(/\[([^[\]{]*)\]/g, inline)}\n`;
}

/** A new mod's mod.json. */
export const manifest = (id: string, fields: object): string =>
  json({
    $schema: "./node_modules/modyard/dist/mod.schema.json",
    id,
    version: "0.1.0",
    api: API_VERSION,
    ...fields,
  });

const script = (typed: boolean): string => `import { commands, hooks, storage } from "modyard/mod";

hooks.on("init", () => console.log("Ready."));

// Timers follow game time, and what is stored outlasts a reload.
setInterval(() => storage.set("seconds", seconds() + 1), 1000);

commands.define({
  name: "age",
  help: "Says how long this mod has run.",
  run: () => \`\${seconds()} seconds\`,
});

function seconds()${typed ? ": number" : ""} {
  return storage.get("seconds") ?? 0;
}
`;

const TEST = `import { testMod } from "modyard/testing";
import { expect, test } from "vitest";

test("counts seconds, even across a reload", async () => {
  const mod = await testMod(".");
  expect(mod.logs).toEqual(["Ready."]);

  await mod.advance(3000);
  await mod.reload();
  await mod.advance(2000);

  expect(mod.stored("seconds")).toBe(5);
  expect(mod.command("age")).toEqual({ ok: true, output: "5 seconds" });
  await mod.close();
});
`;

const PLAIN = {
  description: "Counts the seconds that it has run.",
  permissions: ["commands", "storage"],
  script,
  test: TEST,
  types: ["modyard/mod"],
  files: {},
};

/** The files of a new mod, by path. */
export function template(id: string, typed: boolean, starter = PLAIN): Record<string, string> {
  const ending = typed ? "ts" : "js";
  const { typescript, vitest } = packageManifest.devDependencies;
  return {
    "mod.json": manifest(id, {
      description: starter.description,
      permissions: starter.permissions,
    }),
    ...starter.files,
    [`main.${ending}`]: starter.script(typed),
    [`test/main.test.${ending}`]: starter.test,
    "package.json": json({
      private: true,
      type: "module",
      scripts: {
        dev: "modyard dev",
        test: "vitest run",
        check: "modyard check && tsc",
        bundle: "modyard bundle",
      },
      devDependencies: { modyard: `file:${TARBALL}`, typescript, vitest },
    }),
    "tsconfig.json": json({
      compilerOptions: {
        target: "es2024",
        module: "preserve",
        lib: ["es2024"],
        types: [...starter.types, "modyard/globals"],
        strict: true,
        ...(!typed && { checkJs: true, noImplicitAny: false }),
        jsx: "react",
        jsxFactory: "modyardJsx",
        jsxFragmentFactory: "null",
        allowImportingTsExtensions: true,
        isolatedModules: true,
        skipLibCheck: true,
        noEmit: true,
      },
      exclude: ["test"],
    }),
    "test/tsconfig.json": json({
      extends: "../tsconfig.json",
      compilerOptions: { lib: ["es2024", "dom"], types: [] },
      include: ["."],
      exclude: [],
    }),
    ".vscode/launch.json": json({
      version: "0.2.0",
      configurations: [
        {
          name: "Debug the mod",
          type: "node",
          request: "launch",
          program: "${workspaceFolder}/node_modules/modyard/dist/cli.js",
          args: ["dev", "--inspect"],
          runtimeArgs: ["--experimental-vm-modules", "--no-warnings"],
          console: "integratedTerminal",
        },
      ],
    }),
    ".gitignore": "node_modules\n*.zip\n",
  };
}
