// Controls (which begin every escape sequence), line separators, bidi controls and lone surrogates.
const UNSAFE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}\uFEFF]/gu;
const NAMED: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };
const QUOTED_CHARS = 60;

/**
 * Makes text from a mod or a file safe for a terminal: whatever could move the cursor, restyle or reorder
 * the output is shown as an escape, such as `\u001b`. With `multiline`, line feeds and tabs stay.
 */
export function printable(text: string, { multiline = false } = {}): string {
  return text.replace(UNSAFE, (character) =>
    multiline && (character === "\n" || character === "\t")
      ? character
      : (NAMED[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`),
  );
}

/** A name for use in a message: in quotes, printable, and cut short if it is long. */
export function quote(text: string): string {
  return `"${printable(text.length > QUOTED_CHARS ? `${text.slice(0, QUOTED_CHARS)}…` : text)}"`;
}
