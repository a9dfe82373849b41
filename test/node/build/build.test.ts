import binaryen from "binaryen";
import { mkdirSync, symlinkSync } from "node:fs";
import path from "node:path";
import { testMod } from "modyard/testing";
import { expect, test } from "vitest";
import { defaultLimits } from "../../../host/limits.js";
import { buildMod } from "../../../host/node/build/index.js";
import { readMod } from "../../../host/node/read-mods.js";
import { modFiles } from "../../cli/mods.js";
import { folderWith, modyard } from "../../support/cli.js";
import { mod, testHost } from "../../support/mods.js";

type Files = Record<string, string>;

function npmPackage(name: string, files: Files, manifest = {}, under = `m/node_modules/${name}/`): Files {
  const all = {
    "package.json": JSON.stringify({ name, version: "1.2.3", license: "MIT", ...manifest }),
    ...files,
  };
  return Object.fromEntries(Object.entries(all).map(([file, text]) => [under + file, text]));
}

const dice = (under?: string) =>
  npmPackage(
    "dice",
    {
      "index.js": 'export * from "./roll.js"; export * from "./unused.js";',
      "roll.js": 'export function roll(n) {\n  if (n < 0) throw new Error("negative");\n  return n + 1;\n}',
      "unused.js": 'export const unused = "UNUSED";',
      LICENSE: "The licence of dice.",
    },
    { type: "module", sideEffects: false },
    under,
  );

const project = (scripts: string | Files, others: Files = {}, manifest = {}) =>
  path.join(folderWith({ ...modFiles("m", scripts, manifest), ...others }), "m");

async function built(folder: string) {
  const source = await readMod(folder);
  const result = await buildMod(source, defaultLimits, folder);
  const files = Object.entries(result.source.files).map(([name, bytes]) => [
    name,
    Buffer.from(bytes).toString(),
  ]);
  return { ...result, untouched: result.source === source, files: Object.fromEntries(files) as Files };
}

async function outcome(folder: string) {
  const tested = await testMod(folder, { allowFaults: true });
  await tested.tick(2);
  await tested.close();
  return { logs: tested.logs, fault: tested.faults[0] };
}

test("a mod that needs no building is passed on as it is, whatever its comments and types mention", async () => {
  const script = `import type { Die } from "dice"; import { hooks } from "modyard/mod";
    /** @param using the namespace of import "zod" */ const using = \`@\${1}@\`; namespace Types { export type A = 1 }`;
  expect(
    (await built(project({ "main.ts": script, "vite.config.js": 'import "vite";' }, dice()))).untouched,
  ).toBe(true);
});

test("ES and CommonJS packages resolve as for a browser, and only what is used is kept, with its licence", async () => {
  const old = npmPackage(
    "old",
    {
      "node.js": 'require("fs");',
      "web.js": `try { require("os"); } catch {} require("./tty"); require("./tty.js");
        if (typeof process === "object") require("child_process");
        exports.mode = process.env.NODE_ENV + Object.keys(require("crypto")).length + require("./n.json").n;`,
      "tty.js": 'require("tty");',
      "n.json": '{ "n": 5 }',
    },
    { main: "node.js", browser: { "./node.js": "./web.js", "./tty.js": false, crypto: false } },
  );
  const scripts = {
    "src/main.ts":
      'import { roll } from "dice"; import { mode } from "old"; import d from "../d.json"; console.log(roll(d.n), mode);',
    "d.json": '// comment\n{ "n": 1 }',
  };
  const folder = project(scripts, { ...dice(), ...old }, { main: "src/main.ts" });
  expect(await outcome(folder)).toEqual({ logs: ["2 production05"] });
  const { files } = await built(folder);
  expect(Object.keys(files).sort()).toEqual([
    "THIRD-PARTY-LICENSES.txt",
    "d.json",
    "mod.json",
    "src/main.js",
    "src/main.js.map",
  ]);
  expect(files["src/main.js"]).not.toContain("UNUSED");
  expect(files["THIRD-PARTY-LICENSES.txt"]).toBe(
    "===== dice 1.2.3 (MIT) =====\n\nThe licence of dice.\n\n===== old 1.2.3 (MIT) =====\n",
  );
});

test("the zip is the same wherever the packages lie, and its faults name the modder's line in any host", async () => {
  const scripts = {
    "main.ts": 'import "./lib/é x.ts";',
    "lib/é x.ts": 'import { roll } from "dice";\n\nroll(-1);',
  };
  const [near, hoisted] = [dice(), dice("node_modules/dice/")].map((packages) => {
    const folder = project(scripts, packages);
    return modyard("bundle", folder, "--out", `${folder}.zip`, "--json").json();
  });
  expect(hoisted.sha256).toBe(near.sha256);
  const { load } = await testHost();
  const [{ fault }] = await load(await readMod(near.file));
  expect(fault).toMatchObject({ message: "Error: negative", file: "lib/é x.ts", line: 3 });
  expect(fault!.stack).toContain("node_modules/dice/roll.js:2:");
});

test("a job's file is bundled by itself, even if the main script imports it too", async () => {
  const scripts = {
    "main.ts": `import { jobs } from "modyard/mod"; import { size } from "./work.ts"; jobs.run("./work.ts", "go", size).then(console.log);`,
    "work.ts": 'import { roll } from "dice"; export const size = 4; export const go = roll;',
    "tools/release.js": 'import "node:fs";',
  };
  const folder = project(scripts, dice(), { permissions: ["jobs"] });
  expect(await outcome(folder)).toEqual({ logs: ["5"] });
  expect((await built(folder)).errors).toMatchObject([{ file: "tools/release.js", line: 1 }]);
});

test.each([
  ['const fs = require("fs");', /The package "needy" needs "fs", which is part of Node/],
  ['import "node:path";', /The package "needy" needs "node:path", which is part of Node/],
  ['(() => require("fs"))();', /The package "needy" needs "fs", which is part of Node/],
  ["document.title;", /The package "needy" needs the DOM: it uses "document"/],
  ["Buffer.from('');", /The package "needy" needs Node: it uses "Buffer"/],
  ['import "absent";', /The package "needy" needs "absent", .*npm install absent/],
])("a package with %s gets an error that names it, at its import", async (code, message) => {
  const { fault } = await outcome(project('\nimport "needy";', npmPackage("needy", { "index.js": code })));
  expect(fault).toMatchObject({ message: expect.stringMatching(message), file: "main.js", line: 2 });
});

test.each(["dice/absent.js", "shut/inner.js"])(
  "%s is not in its package, which is installed",
  async (specifier) => {
    const shut = npmPackage("shut", { "index.js": "", "inner.js": "" }, { exports: "./index.js" });
    const { fault } = await outcome(project(`import "${specifier}";`, { ...dice(), ...shut }));
    expect(fault.message).toMatch(/has no such file, or does not export it/);
  },
);

test("a mod's package.json may give its own files short names", async () => {
  const scripts = {
    "main.js": 'import { a } from "#lib/a"; import * as same from "./lib/a.ts"; console.log(a === same.a);',
    "lib/a.ts": "export const a: object = {};",
    "package.json": '{ "imports": { "#lib/*": "./lib/*.ts" } }',
  };
  expect(await outcome(project(scripts))).toEqual({ logs: ["true"] });
});

test("a package's own dependency that fails is named, at the import that led to it", async () => {
  const folder = project('import { roll } from "dice";\nimport "chart";\nroll(1);', {
    ...dice(),
    ...npmPackage("chart", { "index.js": 'import "canvas"; globalThis.chart = 1;' }),
    ...npmPackage("canvas", { "index.js": "export const title = document.title;" }),
  });
  const { fault } = await outcome(folder);
  expect(fault).toMatchObject({
    message: expect.stringMatching(/"canvas" needs the DOM/),
    file: "main.js",
    line: 2,
  });
});

test("decorators, using and namespaces work, and experimentalDecorators is honoured", async () => {
  const script = `namespace Shop { export const price = 3; }
    const kind = (...args: any[]) => console.log(typeof args[1]);
    class A { @kind m() {} }
    { using held = { [Symbol.dispose]: () => console.log("freed") }; console.log(Shop.price); }`;
  expect(await outcome(project({ "main.ts": script }))).toEqual({ logs: ["object", "3", "freed"] });
  const tsconfig = '{ "compilerOptions": { "experimentalDecorators": true } }';
  expect((await outcome(project({ "main.ts": script, "tsconfig.json": tsconfig }))).logs[0]).toBe("string");
});

test.each([
  ["a call", "namespace A { console.log(1); }"],
  ["an assignment", "let n = 0; namespace A.B { if (true) { n = 1 } } console.log(n);"],
  [
    "a constant after one that is declared",
    "namespace A { declare const a: 1\n export const b = 1 }\nconsole.log(A.b);",
  ],
])("a namespace whose only code is %s is not taken for types", async (_, script) => {
  expect(await outcome(project({ "main.ts": script }))).toEqual({ logs: ["1"] });
});

test("a broken tsconfig.json stops a build that depends on it, and an empty one does not", async () => {
  const withConfig = (tsconfig: string, script = "namespace A { console.log(1); }") =>
    outcome(project({ "main.ts": script, "tsconfig.json": tsconfig }));
  const broken = '{\n  "compilerOptions": { experimentalDecorators: true }\n}';
  expect((await withConfig(broken)).fault).toMatchObject({
    code: "bad-json",
    file: "tsconfig.json",
    line: 2,
    column: 24,
  });
  expect(await withConfig(broken, "console.log(1);")).toEqual({ logs: ["1"] });
  for (const sound of ["", "// None yet.\n/* Nor here. */", '{ "include": ["**/*"], /* Why. */ }'])
    expect(await withConfig(sound)).toEqual({ logs: ["1"] });
});

test("a syntax error in a mod with packages has its place", async () => {
  const { fault } = await outcome(project({ "main.ts": 'import "dice";\nconst é = ;' }, dice()));
  expect(fault).toMatchObject({ code: "syntax-error", file: "main.ts", line: 2, column: 11 });
});

const OUTSIDE = {
  "secret.json": '"SECRET"',
  "private/package.json": '{ "name": "linked" }',
  "private/index.js": 'console.log("SECRET");',
  ...npmPackage("paid", { "index.js": 'console.log("SECRET");' }, {}, "other/node_modules/paid/"),
  "secret.map": '{ "version": 3, "sources": ["SECRET"], "mappings": "AAAA" }',
};

test.each<[string, string, Files?, object?]>([
  ["a relative path", 'import s from "../secret.json"; console.log(s);'],
  ["a path through a package", 'import s from "p/../../../secret.json"; console.log(s);'],
  ["an import as text", 'import s from "p/../../../secret.json" with { type: "text" }; console.log(s);'],
  ["a package's import", "", { "index.js": 'console.log(require("../../../secret.json"));' }],
  [
    "a path to another project's packages",
    "",
    { "index.js": 'require("../../../other/node_modules/paid");' },
  ],
  ["a main among them", "", {}, { main: "../../../other/node_modules/paid/index.js" }],
  ["a package's main", "", {}, { main: "../../../private/index.js" }],
  ["a package's browser field", "", {}, { browser: { "./index.js": "../../../private/index.js" } }],
  [
    "a package's template path",
    "",
    { "index.js": "globalThis.f = (n) => require(`../../../private/${n}.js`);" },
  ],
  ["a template path", "globalThis.f = (n) => import(`../private/${n}.js`);"],
  ["a linked package", 'import "linked";'],
  ["a link in a package", 'import s from "p/link.json"; console.log(s);'],
  ["tsconfig paths", 'import "alias";'],
])("no file from outside the project gets in by %s", async (_way, script, files = {}, manifest = {}) => {
  const folder = project(
    {
      "main.js": `import "p"; ${script}`,
      "tsconfig.json": '{ "compilerOptions": { "paths": { "alias": ["../private/index.js"] } } }',
    },
    { ...OUTSIDE, ...npmPackage("p", { "index.js": "console.log(1);", ...files }, manifest) },
  );
  symlinkSync(path.join(folder, "../private"), path.join(folder, "node_modules/linked"));
  symlinkSync(path.join(folder, "../secret.json"), path.join(folder, "node_modules/p/link.json"));
  const result = await built(folder);
  expect(result.errors).toMatchObject([{ code: "bad-import", file: "main.js" }]);
  expect(JSON.stringify([result.files, result.errors])).not.toContain("SECRET");
});

test("nor as a source map or a licence, while a package linked from within the project works", async () => {
  const folder = project('import "p"; import "lib";\n//# sourceMappingURL=../secret.map', {
    ...OUTSIDE,
    ...npmPackage("p", { "index.js": "console.log(1);\n//# sourceMappingURL=../../../secret.map" }),
    ...npmPackage("lib", { "index.js": "console.log(2);" }, {}, "packages/lib/"),
  });
  symlinkSync(path.join(folder, "../secret.json"), path.join(folder, "node_modules/p/LICENSE"));
  mkdirSync(path.join(folder, "../node_modules"));
  symlinkSync(path.join(folder, "../packages/lib"), path.join(folder, "../node_modules/lib"));
  expect(JSON.stringify((await built(folder)).files)).not.toContain("SECRET");
  expect(await outcome(folder)).toEqual({ logs: ["1", "2"] });
});

const MAP = JSON.stringify({ version: 3, sources: ["../src/bank.coffee"], mappings: ";AAyCE" });

test.each([
  ["main.js.map", MAP, { file: "src/bank.coffee", line: 42, column: 3 }],
  [`data:application/json;base64,${btoa(MAP)}`, "", { file: "src/bank.coffee", line: 42 }],
  ["main.js.map", `\uFEFF${MAP}\r\n`, { file: "src/bank.coffee", line: 42 }],
  ["main.js.map", "{", { file: "dist/main.js", line: 2 }],
  ["main.js.map", '{ "sources": [{}], "mappings": ";AAAA" }', { file: "dist/main.js", line: 2 }],
  ["absent.map", MAP, { file: "dist/main.js", line: 2 }],
])(
  "a source map that a mod brings is honoured, and a broken one passed over: %#",
  async (url, map, place) => {
    const files = { "dist/main.js": `\nnull.x;\n//# sourceMappingURL=${url}`, "dist/main.js.map": map };
    const [{ fault }] = await (await testHost()).load(mod("a", files, { main: "dist/main.js" }));
    expect(fault).toMatchObject(place);
  },
);

test("a map is honoured that is larger than a script may be, for the sources in it", async () => {
  const map = JSON.stringify({ ...JSON.parse(MAP), sourcesContent: ["# A long story.\n".repeat(150_000)] });
  const files = { "main.js": "\nnull.x;\n//# sourceMappingURL=main.js.map", "main.js.map": map };
  const [{ fault }] = await (await testHost()).load(mod("a", files));
  expect(fault).toMatchObject({ file: "src/bank.coffee", line: 42 });
});

test.each([
  [
    "spaces",
    (i) =>
      `export function f${i}(a) { if (a) { if (a.b) { if (a.c) { if (a.d) { if (a.e) { if (a.f) { if (a.g) { return ${i}; } } } } } } } }`,
    "Own",
  ],
  [
    "long names",
    (i) => `export function f${i}(${"long".repeat(30)}) { return ${"long".repeat(30)} + ${i}; }`,
    expect.not.stringMatching("Own"),
  ],
])(
  "a bundle that is too large for its %s is squeezed to fit, and its faults keep their lines",
  async (_what, line, name) => {
    const script =
      'import * as all from "big";\nclass Own {}\nconsole.log(Object.keys(all).length);\nconsole.log(Own.name);\nnull.x;';
    const big = Array.from({ length: 4000 }, (_, i) => line(i)).join("\n");
    const folder = project(script, npmPackage("big", { "index.js": big }, { type: "module" }));
    expect(await outcome(folder)).toMatchObject({
      logs: ["4000", name],
      fault: { file: "main.js", line: 5 },
    });
  },
);

test("packages may be reached through a link to another folder's node_modules", async () => {
  const folder = project(
    'import { roll } from "dice"; console.log(roll(1));',
    dice("store/node_modules/dice/"),
  );
  symlinkSync(path.join(folder, "../store/node_modules"), path.join(folder, "node_modules"));
  expect(await outcome(folder)).toEqual({ logs: ["2"] });
});

test("the build leads on through a map that the mod brings", async () => {
  const files = {
    "dist/main.js": `import "dice";\nnull.x;\n//# sourceMappingURL=maps/m.map`,
    "dist/maps/m.map": MAP.replace("..", "../.."),
  };
  const { fault } = await outcome(project(files, dice(), { main: "dist/main.js" }));
  expect(fault).toMatchObject({ file: "src/bank.coffee", line: 42 });
});

test("a package's WebAssembly is carried into the mod, and shares the scripts that it imports", async () => {
  const wasm = (text: string) => binaryen.parseText(`(module ${text})`).emitBinary();
  const files = {
    "index.js": `export { seven } from "./seven.wasm"; export { poke } from "./poke.wasm"; export { pokes } from "./glue.js";
      export { default as note } from "./note.txt" with { type: "text" };`,
    "glue.js": "export let pokes = 0; export const count = () => void pokes++;",
    "note.txt": "hello",
    "seven.wasm": wasm('(func (export "seven") (result i32) (i32.const 7))'),
    "poke.wasm": wasm('(import "./glue.js" "count" (func $count)) (func (export "poke") (call $count))'),
  };
  const script = 'import { note, poke, pokes, seven } from "w"; poke(); console.log(seven(), pokes, note);';
  const folder = project({ "src/main.js": script }, npmPackage("w", files), { main: "src/main.js" });
  expect(await outcome(folder)).toEqual({ logs: ["7 1 hello"] });
  expect(Object.keys((await built(folder)).files)).toEqual(
    expect.arrayContaining(["npm/w/seven.wasm", "npm/w/poke.wasm"]),
  );
});
