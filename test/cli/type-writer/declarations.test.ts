import path from "node:path";
import { anyValue, callback, defineCapability, defineFunction, defineHook, z } from "modyard";
import { testMod } from "modyard/testing";
import { expect, test } from "vitest";
import { ambientDeclarations, moduleDeclarations } from "../../../host/cli/type-writer/index.js";
import { kernelOf } from "../../../host/kernel/mods/index.js";
import { folderWith } from "../../support/cli.js";
import { mod } from "../../support/mods.js";
import { typeErrors } from "../../support/type-check.js";

const SAME =
  "type Same<A, B> = [A, B] extends [B, A] ? (0 extends 1 & A ? (0 extends 1 & B ? 1 : 0) : 1) : 0;";

function errorsIn(declarations: string, script: string) {
  const folder = folderWith({ "api.d.ts": declarations, "main.ts": `${SAME}\n${script}` });
  return typeErrors(["api.d.ts", "main.ts"].map((name) => path.join(folder, name)));
}

async function offeredBy(game?) {
  const tested = await testMod(mod("a"), { game });
  await tested.close();
  return kernelOf(tested.host).offered();
}

const spot = z.object({ x: z.number(), y: z.number().default(0) }).meta({ title: "Spot" });
const tree = z
  .object({
    get children() {
      return z.array(tree);
    },
  })
  .meta({ title: "tree node" });
const nested = z.lazy(() => z.array(nested));

/** A schema, what a mod may give for it, and what a mod gets. */
const SCHEMAS: [z.ZodType, string, string?][] = [
  [z.int().nullable(), "number | null"],
  [z.enum(["a", 'b"']), `"a" | 'b"'`],
  [z.union([z.literal(Infinity), z.literal(true)]), "number | true"],
  [z.array(z.union([z.string(), z.number()])), "readonly (string | number)[]", "(string | number)[]"],
  [z.array(z.array(z.string())), "readonly (readonly string[])[]", "string[][]"],
  [z.tuple([z.string(), z.number().optional()]), "readonly [string, number?]", "[string, number?]"],
  [z.tuple([z.string()], z.number()), "readonly [string, ...number[]]", "[string, ...number[]]"],
  [z.record(z.string(), z.boolean()), "Record<string, boolean>"],
  [z.record(z.enum(["a", "b"]), z.number()), "{ a: number; b: number }"],
  [z.partialRecord(z.enum(["a", "b"]), z.number()), "{ a?: number; b?: number }"],
  [
    z.object({ "a-b": z.string().describe("Ends */ early."), new: z.number().optional() }),
    '{ "a-b": string; new?: number }',
  ],
  [z.looseObject({ a: z.string() }), "{ a: string; [key: string]: any }"],
  [z.object({ a: z.string() }).and(z.object({ b: z.null() })), "{ a: string; b: null }"],
  [z.number().optional().catch(NaN), "number | undefined"],
  [z.preprocess(Number, z.number()), "number"],
  [z.string().transform(Number), "string", "unknown"],
  [anyValue.refine(Boolean).describe("value"), "any"],
  [spot.describe("spot"), "{ x: number; y?: number }", "{ x: number; y: number }"],
  [z.object({ other: z.string() }).meta({ title: "Spot" }), "{ other: string }"],
  [z.object({ own: z.string() }).meta({ title: "Promise" }), "{ own: string }"],
  [tree, "{ children: readonly api.TreeNode[] }", "api.TreeNode"],
  [nested, "readonly any[]", "any[]"],
  [z.union([z.string(), callback([z.string()], z.boolean())]), "string | ((text: string) => boolean)"],
];

test("each kind of schema gives its type, both ways", async () => {
  const functions = SCHEMAS.map(([schema], i) => [
    `f${i}`,
    { description: "", args: [schema], returns: schema, async: true, handler() {} },
  ]);
  const all = defineCapability({ name: "all", description: "", functions: Object.fromEntries(functions) });
  const checks = SCHEMAS.map(
    ([, input, output = input], i) =>
      `1 satisfies Same<Parameters<typeof api.all.f${i}>[0], ${input}> & Same<Awaited<ReturnType<typeof api.all.f${i}>>, ${output}>;`,
  );
  const declarations = ambientDeclarations(await offeredBy({ capabilities: [all] }));
  expect(errorsIn(declarations, `import * as api from "modyard/mod";\n${checks.join("\n")}`)).toEqual([]);
  expect(declarations).toContain("f17(spot: SpotInput): Promise<Spot>;");
});

test("a hook's name and kind decide its handler's type, and a wrong call is an error", async () => {
  const event = z.object({ amount: z.number(), source: z.string() });
  const hooks = [
    defineHook({ name: "damage", kind: "modify", description: "", event, writable: ["amount"] }),
    defineHook({ name: "may.hurt", kind: "veto", description: "", event }),
  ];
  const weather = defineCapability({
    name: "weather",
    description: "Change the weather",
    functions: {
      new: defineFunction({
        description: "Adds a front.",
        args: [z.string().describe("class: Its kind."), z.number().default(1).describe("class")],
        registers: { what: "fronts", max: 1 },
        handler: () => () => {},
      }),
    },
  });
  const right = `hooks.on("damage", (e, chain) => { e.amount *= 2; chain.stop(); }, { priority: 1 });
    hooks.on("may.hurt", (e) => e.amount < 5 || "too-hard");
    hooks.on("tick", async ({ deltaMs }) => console.log(deltaMs.toFixed()));
    hooks.on("other:thing", (e) => e.anything)();
    hooks.observe("damage", (e) => e.source.length);
    clearTimeout(setTimeout(weather.new("rain"), 5));
    queueMicrotask(() => {});`;
  const wrong = [
    'hooks.on("damag", () => {});',
    'hooks.on("damage", (e) => { e.source = "x"; });',
    'hooks.on("damage", (e) => e.amount);',
    'hooks.on("may.hurt", async () => true);',
    'hooks.on("tick", (e) => e.amount);',
    'hooks.observe("damage", (e) => { e.amount = 1; });',
    "weather.new(1);",
    "weather.new();",
    'fetch("/");',
    "process.exit();",
  ];
  const declarations = ambientDeclarations(await offeredBy({ hooks, capabilities: [weather] }));
  const refused = wrong.map((line) => `// @ts-expect-error\n${line}`);
  expect(
    errorsIn(declarations, ['import { hooks, weather } from "modyard/mod";', right, ...refused].join("\n")),
  ).toEqual([]);
  expect(declarations).toContain("@param class Its kind.");
});

test("the built-in API is valid TypeScript, with every argument named", async () => {
  const declarations = moduleDeclarations(await offeredBy());
  expect(errorsIn(declarations, "")).toEqual([]);
  expect(declarations.match(/.*\bargument\d.*/g)).toBeNull();
});

test("the declared globals are those of the sandbox", async () => {
  const globals = moduleDeclarations(await offeredBy({})).split("declare global")[1];
  const methods = [...globals.matchAll(/^ {4}(\w+)\(/gm)].map(([, name]) => name);
  const functions = [...globals.matchAll(/^ {2}(?:function|var) (\w+)/gm)].map(([, name]) => name);
  const tested = await testMod(
    mod("a", "for (const of of [console, globalThis]) console.log(Object.keys(of).sort().join());"),
  );
  await tested.close();
  expect(tested.logs).toEqual([methods.sort().join(), functions.sort().join()]);
});
