import path from "node:path";
import { expect, test } from "vitest";
import { apiUses } from "../../host/cli/check/api-uses.js";
import { folderWith, modyard } from "../support/cli.js";
import { modFiles } from "./mods.js";

const brief = ({ diagnostics }) =>
  diagnostics.map(({ severity, code, mod, file, line }) => `${severity} ${mod}/${file}:${line} ${code}`);

test("every script of every mod is checked, and none is run", () => {
  const folder = folderWith({
    ...modFiles("scripts", {
      "main.ts": 'import "./lib/export.js";\nconst n: number = 1;',
      "lib/export.js": '\nimport { absent } from "./fine.js";\nabsent();',
      "lib/fine.js": 'export const here = 1;\nconsole.log("ran"); for (;;);',
      "capability.js": 'import { weather } from "modyard/mod";',
      "node.js": '\n\nimport fs from "node:fs";',
      "syntax.js": "\nlet = = 1;",
      "typed.ts": "\n\n\nlet a: = 1;",
      "test/main.test.ts": 'import { test } from "vitest";',
      "vitest.config.js": 'import "vitest/config";',
    }),
    ...modFiles(
      "uses",
      {
        "main.js": `import { hooks, storage as disk, chat } from "modyard/mod";
        disk.set("a", 1); disk.get("a");
        hooks.on("tik", () => {});
        hooks.on("chat.sent", () => {});
        hooks.on("other:hook", () => {});
        chat.sned("hi");`,
      },
      { permissions: ["chat", "chatt"] },
    ),
    ...modFiles("manifest", "", { version: "one" }),
    ...modFiles("needy", "", { dependencies: { absent: "^1.0.0" } }),
  });
  const { status, stderr, json } = modyard("check", folder, "--json");
  expect([status, stderr]).toEqual([1, ""]);
  expect(brief(json())).toEqual([
    "error manifest/mod.json:3 bad-manifest",
    "error needy/mod.json:6 missing-dependency",
    "error scripts/capability.js:1 bad-import",
    "error scripts/lib/export.js:2 bad-import",
    "error scripts/node.js:3 bad-import",
    "error scripts/syntax.js:2 syntax-error",
    "error scripts/typed.ts:4 syntax-error",
    "error uses/main.js:2 not-permitted",
    "error uses/main.js:3 unknown-hook",
    "error uses/main.js:4 not-permitted",
    "error uses/main.js:6 unknown-function",
    "warning uses/mod.json:7 unknown-permission",
  ]);
  const messages = json().diagnostics.map(({ message }) => message);
  expect(messages).toContain(
    'storage.set needs the permission "storage". Add it to "permissions" in mod.json.',
  );
  expect(messages).toContain('chat has no function "sned". Did you mean "send"?');
});

test("every error in a mod's rule files is listed, with its path", () => {
  const spawners = Array(12).fill({ Enabled: true, Interval: { Mutate: "Ad" }, Difficulty: 1 });
  const files = { "hard.json": JSON.stringify({ WaveSpawners: spawners }, null, 1) };
  const folder = folderWith(modFiles("hard", files, { rules: ["hard.json"] }));
  const { status, json } = modyard("check", folder, "--json");
  expect(status).toBe(1);
  expect(json().diagnostics).toMatchObject(
    spawners.map((_, i) => ({
      code: "unknown-mutator",
      file: "hard.json",
      path: ["WaveSpawners", i, "Interval", "Mutate"],
    })),
  );
});

test("a lone mod passes without the mods that it depends on", () => {
  const folder = folderWith(
    modFiles("needy", 'throw new Error("ran");', { dependencies: { base: "^2.1.0" } }, ""),
  );
  expect(modyard("check", path.join(folder, "mod.json"))).toMatchObject({
    status: 0,
    stdout: "Checked 1 mod: no problems.\n",
  });
});

test("people get each problem with its code, however the file was saved", () => {
  const script = '\ufeffimport { storage } from "modyard/mod";\r\n/* é */ storage.get("a");\r\n';
  const folder = folderWith({ ...modFiles("a", "", {}, ""), "main.js": Buffer.from(script, "utf16le") });
  const { stdout } = modyard("check", folder);
  expect(stdout).toContain(`${path.join(folder, "main.js")}:2:9: error: storage.get needs`);
  expect(stdout).toContain('  2 | /* é */ storage.get("a");\n    |         ^');
});

const FROM = 'from "modyard/mod";';
test.each([
  [`import * as api ${FROM} api.storage.get("k");`, ["storage.get(k)"]],
  [
    `import { storage } ${FROM} storage?.get(\`k\`); storage["set"]("k" + 1);`,
    ["storage.get(k)", "storage.set()"],
  ],
  [
    `import { storage } ${FROM} const { get } = storage; f({ storage }); export { storage };`,
    Array(3).fill("storage"),
  ],
  [`import { storage } ${FROM} /* storage.get() */ "storage.get()"; a.storage.get(); ({ storage: 1 });`, []],
  [`import { storage } ${FROM} function f(storage) { storage.push(); } storage.keys();`, ["storage.keys()"]],
  [
    `import { storage } ${FROM} { const storage = []; storage.push(); } [].map((storage) => storage.x());`,
    [],
  ],
  [
    `import { storage, type Item } ${FROM} let a: typeof storage; let b: Item; storage.get<Item>("k");`,
    ["storage.get(k)"],
  ],
  [`import { storage } ${FROM} function f() { storage.a(); { var storage; } } storage.b();`, ["storage.b()"]],
  [`import { hooks } ${FROM} import { storage } from "./own.js"; storage.get();`, []],
  [`import { storage } ${FROM} \`\${storage.get("k")}\`;`, ["storage.get(k)"]],
  [`import { storage } ${FROM} ${"(a = ".repeat(60)}1${")".repeat(60)}; storage.get(`, []],
])("the uses in %s", (source, expected) => {
  const named = apiUses(source).map(({ capability, member, literal = "" }) =>
    member ? `${capability}.${member}(${literal})` : capability,
  );
  expect(named).toEqual(expected);
});

test("a source map that would be passed over gets a warning that says why", () => {
  const naming = (url: string) => `export {};\n//# sourceMappingURL=${url}`;
  const map = JSON.stringify({ version: 3, sources: ["a.ts"], mappings: "AAAA" });
  const folder = folderWith(
    modFiles("m", {
      "main.js": naming("main.js.map"),
      "main.js.map": `\uFEFF${map}`,
      "cut.js": naming("cut.js.map"),
      "cut.js.map": map.slice(0, -5),
      "gone.js": naming("gone.js.map"),
      "inline.js": naming(`data:application/json;base64,${btoa(map)}`),
      "mention.js": 'export const comment = "//# sourceMappingURL=";',
      "sections.js": naming("sections.js.map"),
      "sections.js.map": '{ "version": 3, "sections": [] }',
    }),
  );
  const { status, json } = modyard("check", folder, "--json");
  expect([status, ...brief(json())]).toEqual([
    0,
    "warning m/cut.js:2 bad-source-map",
    "warning m/gone.js:2 bad-source-map",
    "warning m/sections.js:2 bad-source-map",
  ]);
  expect(json().diagnostics.map(({ message }) => message)).toEqual(
    [/is not JSON/, /neither a file of the mod/, /lacks "sources"/].map((why) => expect.stringMatching(why)),
  );
});
