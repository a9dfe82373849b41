import { describe, expect, test } from "vitest";
import { decodeText, encodingWarnings } from "../../../host/kernel/text/index.js";
import { savedForms } from "./saved-forms.js";

describe("decodeText", () => {
  const clean = '{\n  "name": "Café “Ω” 💎",\n  "note": "two\nlines"\n}\n';

  test.each(Object.entries(savedForms(clean)))("%s gives the clean text", (_name, bytes) => {
    const decoded = decodeText(bytes);
    expect(decoded.text).toBe(clean);
    expect(encodingWarnings(decoded)).toEqual([]);
  });

  test.each(["", "1", "{}", "[1]", '{"名前":"日本語のテキストです、長い文章"}'])(
    "%j survives every form",
    (text) => {
      for (const bytes of Object.values(savedForms(text))) expect(decodeText(bytes).text).toBe(text);
    },
  );

  test("what is not UTF-8 is Windows-1252, with a warning", () => {
    const decoded = decodeText(Uint8Array.of(0x80, 0x20, 0x93, 0xe9, 0x94, 0x85, 0x99, 0x9f, 0x81));
    expect(decoded).toEqual({ text: "€ “é”…™Ÿ\x81", encoding: "windows-1252" });
    expect(encodingWarnings(decoded)).toMatchObject([{ severity: "warning", code: "guessed-encoding" }]);
  });

  test("stray zeros do not make a file UTF-16", () => {
    expect(decodeText(Buffer.from('{"a": 1}\0')).encoding).toBe("utf-8");
    expect(decodeText(Buffer.from(`\0${"a".repeat(99)}\0b`)).encoding).toBe("utf-8");
  });

  test("reads a view into a larger buffer", () => {
    const bytes = Buffer.concat([Buffer.from("xyz"), savedForms("abc")["UTF-32BE with a mark"]]);
    expect(decodeText(bytes.subarray(3)).text).toBe("abc");
  });
});
