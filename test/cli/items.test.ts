import { readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { readLuaCatalog } from "../../host/cli/items/lua-catalog.js";
import { world } from "../features/inventory/world.js";
import { savedForms } from "../kernel/text/saved-forms.js";
import { folderWith, modyard } from "../support/cli.js";

const OX = `local HOUR <const> = 60
return {
  ['stew'] = { -- it's "hot"
    label = 'Ragoût ' .. "\\u{2605}", degrade = 2 * HOUR,
    client = { usetime = 900, prop = { model = \`bowl\`, pos = vec3(0.5, -1, 0) } },
    buttons = { { label = [[Stir?.]], action = function(slot) count += slot?.size; os.exit(3) end } },
  },
  nail = { weight = 2 },
  torch = { stack = false, label = locale('torch') },
}`;

test("converts a catalogue to JSON that loads, and says what it left out", async () => {
  const folder = folderWith({ "items.lua": savedForms(OX)["UTF-16LE with a mark"] });
  const [file, out] = ["items.lua", "items.json"].map((name) => path.join(folder, name));
  const { status, stderr } = modyard("items", file, "--out", out);
  expect(status).toBe(0);
  expect(stderr).toMatch(
    /items\.lua:6:\d+: warning: stew\.buttons\[0\]\.action is a function, so it is left out/,
  );
  expect(stderr).toMatch(/:9:.*torch\.label is a call.*\n3 items, read as ox_inventory/);
  const { inventory } = await world();
  expect(inventory.loadItems(readFileSync(out))).toEqual({ defined: 3, diagnostics: [] });
  expect(["stew", "nail", "torch"].map((name) => inventory.definition(name))).toMatchObject([
    {
      label: "Ragoût ★",
      decayMs: 7_200_000,
      consumed: true,
      data: { client: { prop: { model: "bowl", pos: [0.5, -1, 0] } } },
    },
    { stack: 1e11 },
    { stack: 1 },
  ]);
});

test("a bad item is named with its line, and the rest are converted", () => {
  const folder = folderWith({ "a.lua": "return {\n a = {},\n b = {\n weight = 'heavy' } }" });
  const result = modyard("items", path.join(folder, "a.lua"), "--dialect", "qb-core", "--json");
  expect([result.status, result.json()]).toMatchObject([
    1,
    {
      items: [{ name: "a", stack: true }],
      diagnostics: [{ severity: "error", line: 4, path: ["b", "weight"] }],
    },
  ]);
});

test.each([
  [
    "Core = Core or {}\nCore.Jobs = { cop = {} }\nCore.Items = { a = { x = nil } }\nCore.Items['b'] = {}",
    { a: {}, b: {} },
    [],
  ],
  [
    "_ITEMS['food'] = { { name = 'a' } }\n_ITEMS['tools'] = { { name = 'b' } }",
    [{ name: "a" }, { name: "b" }],
    [],
  ],
  ["-- Paste these in.\n['a'] = {},\nb = {}, -- The last.", { a: {}, b: {} }, []],
  ["return {\u00a0a = { label = '\u00a0' } }", { a: { label: "\u00a0" } }, []],
  ["a = { weight = 1 },", { a: { weight: 1 } }, []],
  ["local t = { a = {} }\nfor i = 1, 1e99 do t[i] = {} end\nreturn t", { a: {} }, ["left-out 2"]],
  ["return { a = { weight = 1 },\n a = {},\n [key()] = {} }", { a: {} }, ["duplicate-key 2", "left-out 3"]],
  ["return {\n a = {}\n b = {} }", undefined, ["syntax-error 3"]],
  ["['a'] = {},\n['b'] = {}\n['c'] = {}", undefined, ["syntax-error 3"]],
  [`return ${"{".repeat(50_000)}`, undefined, ["syntax-error 1"]],
  ["print('hi')", undefined, ["wrong-type 1"]],
])("reads form %#", (text, value, problems) => {
  const catalog = readLuaCatalog(text);
  expect([catalog.value, catalog.diagnostics.map(({ code, line }) => `${code} ${line}`)]).toEqual([
    value,
    problems,
  ]);
});

test("a table that holds itself, or doubles again and again, is refused", () => {
  for (const text of ["t = {} t.t = t return t", `t = {} ${"t = { a = t, b = t } ".repeat(30)} return t`]) {
    expect(() => readLuaCatalog(text)).toThrow(/too deep or too large/);
  }
});

test("a curly quote is named, at its column", () => {
  const [error] = readLuaCatalog("return {\n ['é'] = “a” }").diagnostics;
  expect(error).toMatchObject({ line: 2, column: 10, message: expect.stringContaining("“") });
});
