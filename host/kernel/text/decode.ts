import type { Diagnostic } from "./diagnostic.js";

type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "utf-32le" | "utf-32be" | "windows-1252";

export interface DecodedText {
  /** Without a byte-order mark, and with every line ending as "\n". */
  readonly text: string;
  /** "windows-1252" is a guess, made when the bytes are nothing else. */
  readonly encoding: Encoding;
}

// UTF-32LE's mark begins with UTF-16LE's, so it comes first.
const MARKS: readonly (readonly [Encoding, readonly number[]])[] = [
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-32be", [0, 0, 0xfe, 0xff]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];
const UTF8_MARK = [0xef, 0xbb, 0xbf];
const SAMPLE_BYTES = 4096;

// Bytes 0x80 to 0x9F. Node 20's TextDecoder reads "windows-1252" as Latin-1, and so gets these wrong.
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

function startsWith(bytes: Uint8Array, mark: readonly number[]): boolean {
  return mark.every((byte, i) => bytes[i] === byte);
}

/** Text in a narrow encoding has no zero bytes; in a wide one, ASCII characters put them at fixed places. */
function guessWide(bytes: Uint8Array): Encoding | undefined {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  let units = 0;
  let little32 = 0;
  let big32 = 0;
  for (let i = 0; i + 3 < sample.length; i += 4, units++) {
    if (sample[i + 3] === 0 && sample[i + 2]! <= 1 && (sample[i] || sample[i + 1])) little32++;
    if (sample[i] === 0 && sample[i + 1]! <= 1 && (sample[i + 2] || sample[i + 3])) big32++;
  }
  if (little32 > units * 0.9) return "utf-32le";
  if (big32 > units * 0.9) return "utf-32be";
  let little = 0;
  let big = 0;
  for (let i = 0; i + 1 < sample.length; i += 2) {
    if (sample[i] && !sample[i + 1]) little++;
    if (!sample[i] && sample[i + 1]) big++;
  }
  // A few stray zeros, such as a C string's terminator, do not make a file wide.
  const enough = sample.length < 4 ? 1 : Math.max(2, sample.length / 16);
  if (Math.max(little, big) < enough) return undefined;
  return little >= big ? "utf-16le" : "utf-16be";
}

function fromCodePoints(count: number, at: (index: number) => number): string {
  let text = "";
  for (let start = 0; start < count; start += 4096) {
    const chunk: number[] = [];
    for (let i = start; i < Math.min(count, start + 4096); i++) chunk.push(at(i));
    text += String.fromCodePoint(...chunk);
  }
  return text;
}

function decodeWide(bytes: Uint8Array, encoding: Encoding): string {
  if (encoding.startsWith("utf-16")) return new TextDecoder(encoding).decode(bytes);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  return fromCodePoints(Math.ceil(bytes.length / 4), (i) => {
    const point = i * 4 + 4 <= bytes.length ? view.getUint32(i * 4, encoding === "utf-32le") : Infinity;
    return point > 0x10ffff || (point >= 0xd800 && point <= 0xdfff) ? 0xfffd : point;
  });
}

function decodeBytes(bytes: Uint8Array): DecodedText {
  if (startsWith(bytes, UTF8_MARK)) return { text: new TextDecoder().decode(bytes), encoding: "utf-8" };
  const wide = MARKS.find(([, mark]) => startsWith(bytes, mark))?.[0] ?? guessWide(bytes);
  if (wide) return { text: decodeWide(bytes, wide), encoding: wide };
  try {
    return { text: new TextDecoder("utf-8", { fatal: true }).decode(bytes), encoding: "utf-8" };
  } catch {
    const text = fromCodePoints(bytes.length, (i) => {
      const byte = bytes[i]!;
      return byte >= 0x80 && byte <= 0x9f ? WINDOWS_1252.charCodeAt(byte - 0x80) : byte;
    });
    return { text, encoding: "windows-1252" };
  }
}

/** Drops byte-order marks and ends every line with "\n". CR CR LF is CRLF that was converted twice. */
export function cleanText(text: string): string {
  return text.replace(/^\uFEFF+/, "").replace(/\r(?:\r?\n)?/g, "\n");
}

/** Reads a text file however it was saved. Never throws. */
export function decodeText(bytes: Uint8Array): DecodedText {
  const { text, encoding } = decodeBytes(bytes);
  return { text: cleanText(text), encoding };
}

/** The warning owed to the user when the encoding was a guess; otherwise empty. */
export function encodingWarnings({ encoding }: Pick<DecodedText, "encoding">): Diagnostic[] {
  if (encoding !== "windows-1252") return [];
  const message = "The file is not valid UTF-8, and was read as Windows-1252. Save it as UTF-8.";
  return [{ severity: "warning", code: "guessed-encoding", message, path: [], line: 1, column: 1 }];
}
