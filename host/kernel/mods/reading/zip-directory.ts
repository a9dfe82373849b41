/**
 * The list of entries at the end of a zip, which alone says what the zip holds (PKWARE's APPNOTE, section 4).
 * The libraries that show checksums, flags and file modes are all asynchronous, and a mod is read in one step.
 */
import { fail } from "../../../errors.js";
import { crc32 } from "../../text/crc32.js";

export interface ZipEntry {
  name: string;
  /** Whether the name was in some old code page, which a zip does not name. */
  nameIsGuessed: boolean;
  isLink: boolean;
  isEncrypted: boolean;
  method: number;
  crc: number;
  size: number;
  packed(): Uint8Array;
}

const SIGNATURES = {
  local: 0x04034b50,
  entry: 0x02014b50,
  end: 0x06054b50,
  end64: 0x06064b50,
  locator: 0x07064b50,
};
const BYTES = { local: 30, entry: 46, end: 22, end64: 56, locator: 20 };
const FIELDS = { zip64: 0x0001, unicodePath: 0x7075 };
const FLAGS = { encrypted: 0x1, utf8: 0x800 };
const IN_ZIP64 = 0xffffffff;
const LONGEST_COMMENT = 0xffff;
const MODE = { kind: 0o170000, link: 0o120000 };

const OTHER_FORMATS = [
  ["7z\xbc\xaf", "a 7z archive"],
  ["Rar!", "a RAR archive"],
  ["\x1f\x8b", "a gzip file"],
  ["<", "a web page"],
] as const;

// Bytes 0x80 to 0xFF of IBM's code page 437, which no TextDecoder has.
const CP437 =
  "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\xa0";

class Bytes {
  private readonly view: DataView;

  constructor(readonly all: Uint8Array) {
    this.view = new DataView(all.buffer, all.byteOffset, all.byteLength);
  }

  u16(at: number): number {
    return this.view.getUint16(this.checked(at, 2), true);
  }

  u32(at: number): number {
    return this.view.getUint32(this.checked(at, 4), true);
  }

  u64(at: number): number {
    return this.u32(at) + this.u32(at + 4) * 2 ** 32;
  }

  part(at: number, length: number): Uint8Array {
    return this.all.subarray(this.checked(at, length), at + length);
  }

  has(record: keyof typeof SIGNATURES, at: number): boolean {
    return at >= 0 && at + BYTES[record] <= this.all.length && this.u32(at) === SIGNATURES[record];
  }

  private checked(at: number, length: number): number {
    return at >= 0 && at + length <= this.all.length ? at : damaged("it points past its own end");
  }
}

export function damaged(why: string): never {
  return fail("bad-package", `The zip is damaged, or is not a zip: ${why}.`);
}

interface Directory {
  start: number;
  end: number;
  count: number;
  /** The length of whatever was put in front of the zip, which its offsets do not count. */
  shift: number;
}

function directoryBefore(zip: Bytes, at: number): Directory | undefined {
  const locator = at - BYTES.locator;
  const wide = zip.has("locator", locator)
    ? [locator - BYTES.end64, zip.u64(locator + 8)].find((place) => zip.has("end64", place))
    : undefined;
  const [size, offset] =
    wide === undefined ? [zip.u32(at + 12), zip.u32(at + 16)] : [zip.u64(wide + 40), zip.u64(wide + 48)];
  const start = [(wide ?? at) - size, offset].find((place) => size === 0 || zip.has("entry", place));
  if (start === undefined) return undefined;
  if ((wide === undefined ? zip.u16(at + 4) : zip.u32(wide + 16)) !== 0) {
    fail("bad-package", "This is one part of a split zip. Zip the mod as one file.");
  }
  const count = wide === undefined ? zip.u16(at + 10) : zip.u64(wide + 32);
  return { start, end: start + size, count, shift: start - offset };
}

function findDirectory(zip: Bytes): Directory {
  const last = zip.all.length - BYTES.end;
  for (let at = last; at >= Math.max(0, last - LONGEST_COMMENT); at--) {
    const directory = zip.has("end", at) && directoryBefore(zip, at);
    // In a zip that was cut short, this may be the end of another zip that it stores.
    if (directory && !(directory.shift > 0 && zip.has("local", 0))) return directory;
  }
  const head = String.fromCharCode(...zip.all.subarray(0, 4));
  const other = OTHER_FORMATS.find(([mark]) => head.startsWith(mark))?.[1];
  if (other) fail("bad-package", `This is ${other}, not a zip. A mod is a folder or a zip.`);
  if (head === "PK\x07\x08") fail("bad-package", "This is one part of a split zip. Zip the mod as one file.");
  return damaged(
    head.startsWith("PK") ? "its end is missing, as after a broken download" : "it has no list of files",
  );
}

function extraField(extra: Bytes, id: number): Bytes | undefined {
  for (let at = 0; at + 4 <= extra.all.length; at += 4 + extra.u16(at + 2)) {
    if (extra.u16(at) === id) return new Bytes(extra.all.subarray(at + 4, at + 4 + extra.u16(at + 2)));
  }
  return undefined;
}

/** macOS and Linux write UTF-8 without saying so, and Info-ZIP on Windows adds it in a field of its own. */
function nameOf(raw: Uint8Array, flags: number, extra: Bytes): Pick<ZipEntry, "name" | "nameIsGuessed"> {
  const field = extraField(extra, FIELDS.unicodePath);
  const unicode = field && field.all.length > 5 && field.u32(1) === crc32(raw) ? field.all.subarray(5) : raw;
  const name = new TextDecoder().decode(unicode);
  if (flags & FLAGS.utf8 || !name.includes("\ufffd")) return { name, nameIsGuessed: false };
  const letters = Array.from(raw, (byte) => CP437[byte - 0x80] ?? String.fromCharCode(byte));
  return { name: letters.join(""), nameIsGuessed: true };
}

/** The entries in the order listed, one at a time, so that a caller can stop at its limit. Throws `bad-package`. */
export function* zipEntries(bytes: Uint8Array): Generator<ZipEntry> {
  const zip = new Bytes(bytes);
  const { start, end, count, shift } = findDirectory(zip);
  let seen = 0;
  for (let at = start; at < end; seen++) {
    if (!zip.has("entry", at)) damaged("its list of files is broken");
    const flags = zip.u16(at + 8);
    const name = zip.part(at + BYTES.entry, zip.u16(at + 28));
    const extra = new Bytes(zip.part(at + BYTES.entry + name.length, zip.u16(at + 30)));
    const wide = extraField(extra, FIELDS.zip64);
    let taken = 0;
    const widened = (value: number): number => (wide && value === IN_ZIP64 ? wide.u64(8 * taken++) : value);
    const size = widened(zip.u32(at + 24));
    const packedSize = widened(zip.u32(at + 20));
    const local = widened(zip.u32(at + 42)) + shift;
    yield {
      ...nameOf(name, flags, extra),
      isLink: (zip.u16(at + 40) & MODE.kind) === MODE.link,
      isEncrypted: (flags & FLAGS.encrypted) !== 0,
      method: zip.u16(at + 10),
      crc: zip.u32(at + 16),
      size,
      packed() {
        // No checksum covers a name, but the zip has it twice.
        const own = zip.has("local", local) ? zip.part(local + BYTES.local, zip.u16(local + 26)) : undefined;
        const same = (byte: number, index: number): boolean => slashed(byte) === slashed(name[index]!);
        if (own?.length !== name.length || !own.every(same)) damaged("a file is not where its list says");
        return zip.part(local + BYTES.local + own.length + zip.u16(local + 28), packedSize);
      },
    };
    at += BYTES.entry + name.length + extra.all.length + zip.u16(at + 32);
  }
  if (seen !== count) damaged("its list of files is broken");
}

const slashed = (byte: number): number => (byte === 0x5c ? 0x2f : byte);
