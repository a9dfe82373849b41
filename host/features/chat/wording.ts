import { type ChatMessage, type ChatSpan, type ChatText, UNITS_PER_CHAR } from "./shape.js";

const BREAKS = /[\p{Cc}\p{Zl}\p{Zp}]+/gu;
/** Not the three marks of direction, which act only as a letter of that direction does. */
const REORDERING = /(?![\u200e\u200f\u061c])[\p{Bidi_Control}\p{Cs}]/gu;
const UNSEEN_START = /^[\s\p{Default_Ignorable_Code_Point}]+/u;
const FULL_WIDTH_OFFSET = 0xfee0;

let graphemes: Intl.Segmenter | undefined;

/** Leaves nothing that could start a line in another's name, reorder the line, or steer a terminal. */
export const oneLine = (text: string): string => harmless(text).trim();

const harmless = (text: string): string => text.replace(BREAKS, " ").replace(REORDERING, "");

export const spansOf = (text: ChatText): ChatSpan[] =>
  [text].flat().map((span) => (typeof span === "string" ? { text: span } : span));

export const plainOf = (text: ChatText): string =>
  typeof text === "string"
    ? text
    : spansOf(text)
        .map((span) => span.text)
        .join("");

/** In one pass, so that a placeholder within a name or a message stays text. */
export function fillFormat(
  format: ChatText,
  parts: Record<"name" | "text" | "to", ChatText>,
): Pick<ChatMessage, "line" | "spans"> {
  const spans = spansOf(format)
    .flatMap((outer) =>
      outer.text
        .split(/\{(name|text|to)\}/)
        .flatMap((piece, i) => spansOf(i % 2 ? parts[piece as keyof typeof parts] : piece))
        .map(({ text, color = outer.color, bold = outer.bold }) => ({ text: harmless(text), color, bold })),
    )
    .filter(({ text }) => text !== "");
  const line = plainOf(spans).trim();
  return spans.some(({ color, bold }) => color || bold) ? { line, spans } : { line };
}

export const fromFirstSeen = (text: string): string => text.replace(UNSEEN_START, "");

/** With ASCII for the full-width signs and letters that East Asian keyboards type. Its length stays the same. */
export function narrowed(text: string): string {
  return text
    .replace(/[！-～]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - FULL_WIDTH_OFFSET))
    .replace(/^[⁄∕⧸]/, "/");
}

/** Counts characters as a reader does, so that an emoji is one. A pile of accents counts as several. */
export function isLongerThan(text: string, chars: number): boolean {
  if (text.length <= chars) return false;
  if (text.length > chars * UNITS_PER_CHAR) return true;
  let count = 0;
  for (const { segment } of (graphemes ??= new Intl.Segmenter("en")).segment(text)) {
    if ((count += Math.ceil(segment.length / UNITS_PER_CHAR)) > chars) return true;
  }
  return false;
}
