function utf32(text: string) {
  return Buffer.from(Uint32Array.from([...text], (character) => character.codePointAt(0)!).buffer);
}

/** The same text, as editors save it. */
export function savedForms(text: string): Record<string, Buffer> {
  const crlf = text.replaceAll("\n", "\r\n");
  return {
    "UTF-8": Buffer.from(text),
    "UTF-8 with a mark": Buffer.from(`\uFEFF${text}`),
    CRLF: Buffer.from(crlf),
    CR: Buffer.from(text.replaceAll("\n", "\r")),
    "CRLF converted twice": Buffer.from(text.replaceAll("\n", "\r\r\n")),
    "UTF-16LE with a mark": Buffer.from(`\uFEFF${crlf}`, "utf16le"),
    "UTF-16BE with a mark": Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
    "UTF-16LE": Buffer.from(crlf, "utf16le"),
    "UTF-16BE": Buffer.from(text, "utf16le").swap16(),
    "UTF-32LE with a mark": utf32(`\uFEFF${text}`),
    "UTF-32BE with a mark": utf32(`\uFEFF${text}`).swap32(),
    "UTF-32LE": utf32(text),
    "UTF-32BE": utf32(text).swap32(),
  };
}
