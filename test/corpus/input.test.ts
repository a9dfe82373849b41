import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { readUnreal } from "../../host/features/input/index.js";
import { decodeText, hasErrors } from "../../host/kernel/text/index.js";
import { testGame } from "../features/input/game.js";
import { corpus } from "../support/cli.js";
import { savedForms } from "../kernel/text/saved-forms.js";

const read = (name: string) => readFileSync(path.join(corpus, "input", name));
const names = corpus
  ? readdirSync(path.join(corpus, "input"), { recursive: true }).filter((name) => name.endsWith(".ini"))
  : [];

describe.skipIf(!corpus)("real Unreal files", () => {
  test.each([
    [undefined, 178],
    ["GameFramework.DebugCameraInput", 30],
    ["UnrealEd.EditorViewportInput", 69],
    ["UnrealEd.ObjectEditorViewportInput", 3],
  ])("UDK's base and default files give its generated bindings, in section %s", (section, count) => {
    const { bindings } = readUnreal(read("udk/DefaultInput.ini"), {
      base: read("udk/BaseInput.ini"),
      section,
    });
    expect(bindings).toHaveLength(count);
    expect(bindings).toEqual(readUnreal(read("udk/UDKInput.ini"), { section }).bindings);
  });

  test.each(names)("%s loads, and gives the same however it is saved", async (name) => {
    const clean = readUnreal(read(name));
    const { text } = decodeText(read(name));
    for (const bytes of Object.values(savedForms(text))) expect(readUnreal(bytes)).toEqual(clean);
    const { input } = await testGame();
    const made = [text, text.toUpperCase(), text.toLowerCase()].map((form) => {
      const { diagnostics, actions, axes, remove } = input.importUnreal(form);
      const keys = actions.map((id) => input.keys("ann", id));
      remove();
      return { failed: hasErrors(diagnostics), actions, axes, keys };
    });
    expect(made[0].failed).toBe(false);
    expect(made[0].actions.length).toBeGreaterThan(10);
    expect(made.slice(1)).toEqual([made[0], made[0]]);
  });

  test("UDK's bindings play", async () => {
    const { input, keys, tap, frame } = await testGame();
    const commands: string[] = [];
    input.importUnreal(read("udk/DefaultInput.ini"), {
      base: read("udk/BaseInput.ini"),
      onCommand: ({ command }) => commands.push(command),
    });
    for (const chord of ["MouseLeft", "PadA", "F1", "ShiftLeft F1", "Digit3"]) await tap(...chord.split(" "));
    expect(commands).toEqual([
      "StartFire",
      "StopFire",
      "SmartJump",
      "SetShowScores true",
      "SetShowScores false",
      "ShowMouseCursor",
      "switchweapon 3",
    ]);
    keys.press("KeyS");
    await frame();
    expect(input.value("ann", "aBaseY")).toBe(-1);
  });
});
