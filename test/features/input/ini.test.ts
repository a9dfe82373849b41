import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readUnreal } from "../../../host/features/input/index.js";
import { damaged, FUZZ_TIMEOUT_MS, fuzzing } from "../../kernel/text/fuzzing.js";
import { savedForms } from "../../kernel/text/saved-forms.js";

const player = (...lines: string[]) => ["[Engine.PlayerInput]", ...lines, ""].join("\n");
const bind = (name: string, command: string, prefix = "") =>
  `${prefix}Bindings=(Name="${name}",Command="${command}")`;
const pairs = (file) => file.bindings.map(({ name, command, key }) => `${name}=${command ?? key}`);
const codes = (file) => file.diagnostics.map(({ code }) => code);

describe("prefixes", () => {
  const base = player(bind("A", "one"), bind("B", "two"));
  const layered = (...lines: string[]) => readUnreal(player(...lines), { base });

  test.each([
    ["a dot appends even a copy", [bind("A", "one", ".")], ["A=one", "B=two", "A=one"]],
    [
      "a plus appends only what is new",
      [bind("A", "one", "+"), bind("A", "new", "+")],
      ["A=one", "B=two", "A=new"],
    ],
    ["a minus removes in any letter case", [`${bind("a", "ONE", "-")} ; gone`], ["B=two"]],
    ["a minus removes one copy", [bind("A", "one", "."), bind("A", "one", "-")], ["A=one", "B=two"]],
    ["an exclamation mark empties the list", ["!Bindings=ClearArray", bind("A", "one", "+")], ["A=one"]],
    ["a saved list may be empty", ["Bindings="], []],
    ["a saved file replaces its parent's list", [bind("C", "three")], ["C=three"]],
    [
      "a bare line among prefixed ones appends",
      [bind("C", "c", "."), bind("D", "d")],
      ["A=one", "B=two", "C=c", "D=d"],
    ],
  ])("%s", (_title, lines, expected) => expect(pairs(layered(...lines))).toEqual(expected));

  test("a minus matches the whole text and not the key, and says when it removed nothing", () => {
    const file = layered(bind("A", "other", "-"), '-Bindings=(Name="B", Command="two")');
    expect(pairs(file)).toEqual(["A=one", "B=two"]);
    expect(file.diagnostics).toMatchObject([
      { code: "removes-nothing", line: 2 },
      { code: "removes-nothing", line: 3 },
    ]);
  });

  test("a layer without its base warns once, and a flattened copy does not", () => {
    const basedOn = "[Configuration]\nBasedOn=Base.ini\n";
    expect(codes(readUnreal(basedOn + player(bind("A", "a", "-"), bind("B", "b", "."))))).toEqual([
      "missing-base",
    ]);
    expect(codes(readUnreal(basedOn + base))).toEqual([]);
  });
});

describe("lines", () => {
  test.each([
    ['Bindings=(Command="x y",Name=S)', { name: "S", command: "x y", input: "KeyS" }],
    [
      '  bindings = ( name = "one" ,\tcommand="x" , shift=true )',
      { input: "Digit1", command: "x", shift: true },
    ],
    ['Bindings=(Name="S",Command=,bIgnoreAlt=True)', { command: "", ignoreAlt: true }],
    ['Bindings=(Name="S",\u00a0Command="x\u00a0y")', { command: "x y" }],
    ['Bindings=(Name="S",Command="x")")', { command: "x" }],
    ['Bindings=(Name="S",Command="x");a "note (', { command: "x" }],
    [
      'Bindings=(Name="]",Command="x",bPrimaryBinding=True,Extra=(Name="no"))',
      { name: "]", input: "BracketRight" },
    ],
    ['Bindings=(Name="\\",Command="x")', { input: "Backslash", command: "x" }],
    ['Bindings=(Name="S",Command="say \\"a, b); c\\"")', { command: 'say "a, b); c"' }],
    ['Bindings=(Name="WiiU_PointerX",Command="x")', { kind: "key", input: null }],
  ])("%s", (line, expected) => {
    expect(readUnreal(player(line))).toMatchObject({ bindings: [expected], diagnostics: [] });
  });

  test("comments and similar properties bind nothing", () => {
    const lines = [";", "// ", "#", "mOverridden", "DebugExec", ".mOverridden"].map((start) =>
      bind("A", "a", start),
    );
    expect(pairs(readUnreal(player(...lines, bind("B", "b"))))).toEqual(["B=b"]);
  });

  test("a broken line is an error at its place, and the others count", () => {
    const file = readUnreal(
      player(bind("A", "a"), '  Bindings=(Name="B,Command="b")', 'Bindings=(Command="c")', bind("D", "d")),
    );
    expect(pairs(file)).toEqual(["A=a", "D=d"]);
    expect(file.diagnostics).toMatchObject([
      { severity: "error", line: 3, column: 3, message: expect.stringContaining("quote") },
      { severity: "error", line: 4, message: expect.stringContaining("no Name") },
    ]);
  });

  test("curly quotes are an error, and not an alias", () => {
    expect(readUnreal(player("Bindings=(Name=“W”,Command=“x”)")).diagnostics[0].message).toContain("curly");
  });

  test("another kind of file is an error, and an empty one a warning", () => {
    expect(codes(readUnreal('{"keys": []}'))).toContain("not-ini");
    expect(codes(readUnreal(""))).toEqual(["no-bindings"]);
  });
});

describe("sections", () => {
  const many = (count: number, command: string) =>
    Array.from({ length: count }, () => bind("A", command)).join("\n");
  const engine = player(many(4, "engine"));

  test("editor and debug lists are never the default", () => {
    const others = `[UnrealEd.EditorViewportInput]\n${many(9, "x")}\n[GameFramework.DebugCameraInput]\n${many(9, "x")}\n`;
    expect(readUnreal(others + engine)).toMatchObject({ section: "Engine.PlayerInput", diagnostics: [] });
    expect(readUnreal(others)).toMatchObject({ bindings: [], diagnostics: [{ code: "no-bindings" }] });
  });

  test("a game's whole list replaces the engine's, and a few lines do not", () => {
    const withGame = (count: number) => readUnreal(`${engine}[Cave.CavePlayerInput]\n${many(count, "game")}`);
    expect(withGame(3)).toMatchObject({
      section: "Cave.CavePlayerInput",
      diagnostics: [{ code: "several-sections" }],
    });
    expect(withGame(1).section).toBe("Engine.PlayerInput");
  });

  test("a section that opens twice is one list", () => {
    expect(readUnreal(`${engine}[Other]\n${engine.toUpperCase()}`).bindings).toHaveLength(8);
  });
});

const UNREAL_4 = `[/Script/Engine.PlayerInput]
+DebugExecBindings=(Key=F9,Command="shot",Shift=True)
[/Script/Engine.InputSettings]
+AxisConfig=(AxisKeyName="MouseX",AxisProperties=(DeadZone=0.f,Sensitivity=0.5f))
+ActionMappings=(ActionName="Dig",bShift=True,bCmd=False,Key=E)
+AxisMappings=(AxisName="Walk",Scale=-1.000000,Key=S)
ActionMappings=(ActionName="Dig",Key=None)
`;

test("Unreal 4 gives one entry for each mapping line, and debug commands only when asked", () => {
  expect(readUnreal(UNREAL_4)).toMatchObject({
    diagnostics: [],
    bindings: [
      { kind: "action", name: "Dig", key: "E", shift: true, meta: false },
      { kind: "axis", name: "Walk", input: "KeyS", scale: -1 },
      { kind: "action", key: "None", input: null },
    ],
  });
  expect(pairs(readUnreal(UNREAL_4, { section: "[/Script/Engine.PlayerInput]" }))).toEqual(["F9=shot"]);
});

test.each(Object.entries(savedForms(UNREAL_4)))("%s gives the clean file's result", (_name, bytes) => {
  expect(readUnreal(bytes)).toEqual(readUnreal(UNREAL_4));
});

describe("fuzzing", { timeout: FUZZ_TIMEOUT_MS }, () => {
  const line = fc.tuple(
    fc.constantFrom(..."..++-!"),
    fc.constantFrom("A", "B", "Dig"),
    fc.constantFrom("x", "y"),
  );

  test("prefixes agree with the same operations on a plain list", () => {
    fc.assert(
      fc.property(fc.array(line, { maxLength: 30 }), (lines) => {
        let list: string[] = [];
        for (const [prefix, name, command] of lines) {
          const at = list.lastIndexOf(`${name}=${command}`);
          if (prefix === "!") list = [];
          else if (prefix === "-") list = list.filter((_, index) => index !== at);
          else if (prefix === "." || at < 0) list.push(`${name}=${command}`);
        }
        expect(
          pairs(readUnreal(player(...lines.map(([prefix, name, command]) => bind(name, command, prefix))))),
        ).toEqual(list);
      }),
      fuzzing,
    );
  });

  test("a damaged file gives bindings and placed diagnostics, the same in any letter case", () => {
    const source = fc.constantFrom(
      UNREAL_4,
      player(bind("A", "Dig"), bind("Dig", "a | b", "."), bind("A", "Dig", "-")),
    );
    const file = damaged(source, [...'()[]"\\,=;|+-.! \t\n\0', "__proto__", "constructor", "Bindings=("]);
    fc.assert(
      fc.property(file, file, (text, base) => {
        const { bindings, diagnostics } = readUnreal(Buffer.from(text), { base });
        for (const { line, inBase } of diagnostics)
          expect(line).toBeLessThanOrEqual((inBase ? base : text).split("\n").length);
        const shouted = readUnreal(text.toUpperCase(), { base }).bindings;
        expect(JSON.stringify(shouted).toLowerCase()).toBe(JSON.stringify(bindings).toLowerCase());
      }),
      fuzzing,
    );
  });
});
