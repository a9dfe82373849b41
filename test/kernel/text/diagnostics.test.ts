import { truncateSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import * as z from "zod";
import { readTextFile } from "../../../host/cli/read-file.js";
import {
  codeFrame,
  Lines,
  parseJson,
  printable,
  schemaDiagnostics,
  suggest,
} from "../../../host/kernel/text/index.js";
import { folderWith } from "../../support/cli.js";

test("printable shows what would steer a terminal, and leaves other text alone", () => {
  expect(printable("\x1b[2Ja\x9b\u202eb\r\n\x07\ud800")).toBe(
    "\\u001b[2Ja\\u009b\\u202eb\\r\\n\\u0007\\ud800",
  );
  expect(printable("a\n\tb\r", { multiline: true })).toBe("a\n\tb\\r");
  expect(printable("Café 日本 👩‍🚀")).toBe("Café 日本 👩‍🚀");
});

test("suggest finds the nearest name, and nothing for a stranger", () => {
  const names = ["Accumulate", "Add", "Clamp", "IfFloat"];
  const words = ["acumulate", "Calmp", "IFFLOAT", "Sequence", "x".repeat(1e6)];
  expect(words.map((word) => suggest(word, names))).toEqual([
    "Accumulate",
    "Clamp",
    "IfFloat",
    undefined,
    undefined,
  ]);
});

test("suggest stops on candidates that never end", () => {
  function* endless() {
    for (;;) yield "other";
  }
  expect(suggest("words", endless())).toBeUndefined();
});

test("a code frame's caret is under the column, past tabs and wide characters and on a very long line", () => {
  expect(codeFrame(new Lines("a\n\t日本 x"), { line: 2, column: 5 })).toBe(
    "  1 | a\n  2 |   日本 x\n    |        ^",
  );
  const [text, caret] = codeFrame(new Lines(`${"a".repeat(1e6)}X${"b".repeat(1e6)}`), {
    line: 1,
    column: 1e6 + 1,
  }).split("\n");
  expect(text.length).toBeLessThan(120);
  expect(text[caret.indexOf("^")]).toBe("X");
});

test("schema problems are in plain words, at their place", () => {
  const schema = z.strictObject({
    id: z.string(),
    count: z.int().min(1),
    layout: z.enum(["slots", "grid"]),
    tags: z.array(z.string()),
    size: z.union([z.number(), z.object({ width: z.number() })]),
    name: z.string().regex(/^[a-z]+$/, "use lower-case letters"),
  });
  const document = parseJson(
    '{\n"count": 0,\n"layout": "gird",\n"tags": ["a", 5],\n"size": {"width": "2"},\n"name": "A",\n"cuont": 1}',
  );
  const found = schemaDiagnostics(
    schema.safeParse(document.value).error.issues,
    document,
    Object.keys(schema.shape),
  );
  expect(found.map(({ line, column, code, message }) => `${line}:${column} ${code} ${message}`)).toEqual([
    "1:1 missing-field id is missing.",
    "2:10 invalid-value count must be at least 1, not 0.",
    '3:11 invalid-value layout must be "slots" or "grid", not "gird". Did you mean "grid"?',
    "4:15 wrong-type tags[1] must be text, not 5.",
    '5:19 wrong-type size.width must be a number, not "2".',
    "6:9 invalid-value name: use lower-case letters",
    '7:1 unknown-field cuont is not a known field. Did you mean "count"?',
  ]);
});

test("a file is read up to its limit, and refused with a reason otherwise", () => {
  const folder = folderWith({ "a.txt": Buffer.from("caf\xe9\r\n", "latin1"), "huge.txt": "" });
  const read = (name: string, limit: number) => () => readTextFile(path.join(folder, name), limit);
  truncateSync(path.join(folder, "huge.txt"), 2 ** 23 + 1);
  expect(read("a.txt", 6)()).toMatchObject({ text: "café\n", diagnostics: [{ code: "guessed-encoding" }] });
  expect(read("a.txt", 5)).toThrow(expect.objectContaining({ code: "file-too-large" }));
  expect(read("huge.txt", 2 ** 23)).toThrow("huge.txt is too large: the limit is 8 MB");
  expect(read("absent.txt", 9)).toThrow(expect.objectContaining({ code: "file-not-found" }));
  expect(read(".", 9)).toThrow(expect.objectContaining({ code: "not-a-file" }));
});
