import { UNITS_PER_CHAR } from "./shape.js";

const BREAKS = /[\p{Cc}\p{Zl}\p{Zp}]+/gu;
/** Not the three marks of direction, which act only as a letter of that direction does. */
const REORDERING = /(?![\u200e\u200f\u061c])[\p{Bidi_Control}\p{Cs}]/gu;
const UNSEEN_START = /^[\s\p{Default_Ignorable_Code_Point}]+/u;
const FULL_WIDTH_OFFSET = 0xfee0;

let graphemes: Intl.Segmenter | undefined;

/** Leaves nothing that could start a line in another's name, reorder the line, or steer a terminal. */
export function oneLine(text: string): string {
  return text.replace(BREAKS, " ").replace(REORDERING, "").trim();
}

/** In one pass, so that a placeholder within a name or a message stays text. */
export function fillFormat(format: string, parts: Record<"name" | "text" | "to", string>): string {
  return oneLine(format.replace(/\{(name|text|to)\}/g, (_, part: keyof typeof parts) => parts[part]));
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
