import path from "node:path";
import { expect, test } from "vitest";
import { folderWith, modyard } from "../support/cli.js";
import { savedForms } from "../kernel/text/saved-forms.js";

const BASE = `[Engine.PlayerInput]
Bindings=(Name="Dig",Command="StartDig | OnRelease StopDig")
Bindings=(Name="E",Command="Dig")
[Engine.DebugCameraInput]
Bindings=(Name="E",Command="Rise")
`;
const GAME = `[Configuration]
BasedOn=..\\Engine\\Config\\BaseInput.ini
[Engine.PlayerInput]
-Bindings=(Name="E",Command="Dig")
.Bindings=(Name="Q",Command="Dig",Shift=True)
`;

function keys(files: Record<string, string | Uint8Array>, ...args: string[]) {
  const folder = folderWith(files);
  return modyard("keys", ...args.map((arg) => (arg.endsWith(".ini") ? path.join(folder, arg) : arg)));
}

test("lists the player's bindings in force, aliases included, from a UTF-16 base", () => {
  const files = { "game.ini": GAME, "base.ini": savedForms(BASE)["UTF-16LE with a mark"] };
  const result = keys(files, "game.ini", "--base", "base.ini", "--json");
  expect(result.status).toBe(0);
  expect(result.json()).toMatchObject({
    diagnostics: [],
    section: "Engine.PlayerInput",
    bindings: [
      { kind: "alias", name: "Dig", command: "StartDig | OnRelease StopDig" },
      { kind: "key", name: "Q", input: "KeyQ", command: "Dig", shift: true, control: false },
    ],
  });
});

test("--section chooses another list, and a slip in it is an error", () => {
  const run = (section: string) => keys({ "a.ini": BASE }, "a.ini", "--section", section, "--json");
  expect(run("engine.debugcamerainput").json().bindings).toMatchObject([{ command: "Rise" }]);
  const slip = run("Engine.PlayerInptu");
  expect(slip.status).toBe(1);
  expect(slip.json().diagnostics[0].message).toContain('Did you mean "Engine.PlayerInput"?');
});

test("people get a table, a code frame in the right file, and none of the file's escape sequences", () => {
  const files = {
    "game.ini": `${GAME}.Bindings=(Name="X",Command="\x1b[2Jboo")`,
    "base.ini": `[Engine.PlayerInput]\nBindings=(Name="Z"`,
  };
  const { status, stdout } = keys(files, "game.ini", "--base", "base.ini");
  expect(status).toBe(1);
  expect(stdout).toMatch(/Shift\+Q +Dig/);
  expect(stdout).toMatch(/base\.ini:2:1: error: .*\n.*\n {2}2 \| Bindings=\(Name="Z"/);
  expect(stdout).not.toContain("\x1b");
});

test("a missing or oversized file exits 1 with one JSON document, and wrong usage exits 2", () => {
  const missing = keys({}, "absent.ini", "--json");
  expect([missing.status, missing.json().diagnostics[0].code]).toEqual([1, "file-not-found"]);
  const huge = keys({ "a.ini": new Uint8Array(4 * 2 ** 20 + 1) }, "a.ini", "--json");
  expect([huge.status, huge.json().diagnostics[0].code]).toEqual([1, "file-too-large"]);
  expect(keys({}).status).toBe(2);
});
