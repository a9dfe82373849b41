import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { decodeText, formatDiagnostic, hasErrors, parseJson } from "../../../host/kernel/text/index.js";
import { damaged, FUZZ_TIMEOUT_MS, fuzzing } from "./fuzzing.js";

describe("parseJson", () => {
  test("takes comments, trailing commas, and raw line breaks and tabs", () => {
    const { value, diagnostics } = parseJson(
      '\uFEFF// top\r\n{ /* a */ "a": [1, 2,], "b": "x\r\n\ty\\u00e9\\"", }',
    );
    expect(value).toEqual({ a: [1, 2], b: 'x\n\tyé"' });
    expect(diagnostics).toEqual([]);
  });

  test("a repeated key warns, and the last wins", () => {
    const { value, root, diagnostics } = parseJson('{"o": {"a": 1, "b": 2,\n "a": 3}}');
    expect(value).toEqual({ o: { a: 3, b: 2 } });
    expect(root.members[0].node.members.map(({ key, node }) => [key, node.value])).toEqual([
      ["a", 3],
      ["b", 2],
    ]);
    expect(diagnostics).toMatchObject([
      { severity: "warning", code: "duplicate-key", path: ["o", "a"], line: 2, column: 2 },
    ]);
  });

  test("__proto__ and constructor are data", () => {
    const { value, diagnostics } = parseJson('{"__proto__": {"x": 1}, "constructor": 2}');
    expect(Object.entries(value)).toEqual([
      ["__proto__", { x: 1 }],
      ["constructor", 2],
    ]);
    expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
    expect(diagnostics).toEqual([]);
  });

  test("finds a path's value or key, after a string of several lines too", () => {
    const document = parseJson('{"a": "1\n2",\n  "b": [0, {"c": true}]}');
    expect(document.positionOf(["b", 1, "c"])).toEqual({ line: 3, column: 18 });
    expect(document.positionOf(["b"], "key")).toEqual({ line: 3, column: 3 });
    expect(document.positionOf(["b", 1, "absent"])).toEqual({ line: 3, column: 12 });
  });

  test.each([
    ["", "empty", 1, 1],
    ['{"a": 1\n "b": 2}', "comma is missing", 2, 2],
    ["{'a': 1}", "straight double quotes", 1, 2],
    ['{"a": True}', "lower case", 1, 7],
    ['{"a": .5}', "digit before", 1, 7],
    ['{"a": 01}', "start with a zero", 1, 7],
    ['{"a": 1.}', "ends too soon", 1, 7],
    ['{"a": "C:\\mods"}', "not an escape", 1, 10],
    ['{"a": "open}', "no closing quote", 1, 7],
    ['{"a": [\n1', '"[" of line 1', 2, 2],
    ["{} /* open", "never closed", 1, 4],
    ["{} {}", "end of the file", 1, 4],
    ["[1,,2]", "Expected a value", 1, 4],
  ])("%j is refused with cause and place", (text, cause, line, column) => {
    const { value, diagnostics } = parseJson(text);
    expect(value).toBeUndefined();
    expect(diagnostics).toMatchObject([
      { severity: "error", message: expect.stringContaining(cause), line, column },
    ]);
  });

  test("the depth limit is exact, and holds for a file of nothing but brackets", () => {
    const nested = (depth: number) => "[".repeat(depth) + "]".repeat(depth);
    expect(parseJson(nested(200)).diagnostics).toEqual([]);
    expect(parseJson(nested(201)).diagnostics).toMatchObject([{ code: "nested-too-deep", column: 201 }]);
    expect(parseJson("[".repeat(8e6), { maxDepth: Infinity }).diagnostics).toMatchObject([
      { code: "nested-too-deep" },
    ]);
  });

  test("a file of nothing but faults gives a bounded report", () => {
    expect(parseJson(`{${'"a":1,'.repeat(50_000)}}`).diagnostics).toHaveLength(100);
    expect(parseJson(`[${"1 ".repeat(50_000)}]`).diagnostics).toHaveLength(100);
  });
});

describe("fuzzing", { timeout: FUZZ_TIMEOUT_MS }, () => {
  const json = fc
    .tuple(fc.jsonValue({ stringUnit: "binary" }), fc.nat(2))
    .map(([value, indent]) => JSON.stringify(value, null, indent));
  const pieces = [...'{}[]:,"\\/*-+.0e \n\t\0é', "/*", "//", "\\u", "null", '"__proto__":', "\x1b[2J"];

  test("whatever JSON.parse takes gives the same value, and whatever is refused has a place", () => {
    fc.assert(
      fc.property(damaged(json, pieces), (text) => {
        const { value, root, diagnostics, lines } = parseJson(text);
        expect(root === undefined).toBe(hasErrors(diagnostics));
        for (const diagnostic of diagnostics) {
          expect(diagnostic.line).toBeLessThanOrEqual(lines.count);
          expect(diagnostic.column).toBeLessThanOrEqual(lines.lineText(diagnostic.line).length + 1);
          expect(formatDiagnostic(diagnostic, { lines }).replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
        }
        let strict: string;
        try {
          strict = JSON.stringify(JSON.parse(text));
        } catch {
          return;
        }
        expect(JSON.stringify(value)).toBe(strict);
      }),
      fuzzing,
    );
  });

  test("any bytes give a value or an error", () => {
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 64 }), (bytes) => {
        const { text } = decodeText(bytes);
        const { root, diagnostics } = parseJson(text);
        expect(text).not.toContain("\r");
        expect(root === undefined).toBe(hasErrors(diagnostics));
      }),
      fuzzing,
    );
  });
});
