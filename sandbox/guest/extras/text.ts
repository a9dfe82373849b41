/** `TextEncoder`, `TextDecoder`, `atob` and `btoa`. The host does the work. */
import { ENCODINGS, TextOp } from "../../extras/text-protocol.js";

const Bytes = Uint8Array;
const { apply } = Reflect;
const { slice } = String.prototype;
/** The engine keeps a sum of strings as a tree until something needs it whole. */
const flat = (value: unknown): string => apply(slice, `${value}`, [0]);
const LABELS = [
  /^(utf-?8|unicode-1-1-utf-8)$/,
  /^(utf-16(le)?|ucs-2|unicode)$/,
  /^(l1|latin1|iso-?8859-1|(us-)?ascii|cp1252|windows-1252)$/,
];

class TextEncoder {
  readonly encoding = "utf-8";

  encode(text: unknown = ""): Uint8Array {
    host(TextOp.Encode, flat(text));
    return link.take(new Bytes(link.fields[0]!));
  }

  encodeInto(text: unknown, into: Uint8Array): TextEncoderEncodeIntoResult {
    if (!(into instanceof Bytes)) throw new TypeError("encodeInto writes into a Uint8Array.");
    host(TextOp.EncodeInto, flat(text), into);
    return { read: link.fields[0]!, written: link.fields[1]! };
  }
}

function viewOf(input: unknown): Uint8Array {
  if (input instanceof Bytes) return input;
  if (ArrayBuffer.isView(input)) return new Bytes(input.buffer, input.byteOffset, input.byteLength);
  if (input instanceof ArrayBuffer || input instanceof SharedArrayBuffer) return new Bytes(input);
  throw new TypeError("decode takes an ArrayBuffer or a view of one.");
}

/** How many bytes at the end begin a character that they do not finish. */
function unfinished(bytes: Uint8Array, encoding: string): number {
  const { length } = bytes;
  if (encoding === "utf-16le") return (length & 1) + (bytes[(length & ~1) - 1]! >> 2 === 0x36 ? 2 : 0);
  for (let back = 1; back <= 3 && encoding === "utf-8"; back++) {
    const byte = bytes[length - back]!;
    if (byte >> 6 !== 2) return byte >= 0xc2 && byte <= 0xf4 && Math.clz32(~byte << 24) > back ? back : 0;
  }
  return 0;
}

class TextDecoder {
  readonly encoding: string;
  readonly fatal: boolean;
  readonly ignoreBOM: boolean;
  readonly #number: number;
  #held: Uint8Array | undefined;
  #begun = false;

  constructor(label: unknown = "utf-8", options?: TextDecoderOptions) {
    this.#number = LABELS.findIndex((names) => names.test(`${label}`.trim().toLowerCase()));
    if (this.#number < 0)
      throw new RangeError(`Mods can decode ${ENCODINGS.join(", ")}, but not "${label}".`);
    this.encoding = ENCODINGS[this.#number]!;
    this.fatal = !!options?.fatal;
    this.ignoreBOM = !!options?.ignoreBOM;
  }

  decode(input: unknown = new Bytes(0), options?: TextDecodeOptions): string {
    let bytes = viewOf(input);
    const [held, begun] = [this.#held, this.#begun];
    this.#held = undefined;
    this.#begun = false;
    if (held) {
      const joined = new Bytes(held.length + bytes.length);
      joined.set(held);
      joined.set(bytes, held.length);
      bytes = joined;
    }
    const end = options?.stream ? bytes.length - unfinished(bytes, this.encoding) : undefined;
    const text = host<string | undefined>(
      TextOp.Decode,
      end === undefined ? bytes : bytes.subarray(0, end),
      this.#number,
      this.fatal,
    );
    if (text === undefined) throw new TypeError(`The bytes are not valid ${this.encoding}.`);
    if (end !== undefined) [this.#held, this.#begun] = [bytes.slice(end), begun || text !== ""];
    return text[0] === "\uFEFF" && !begun && !this.ignoreBOM ? text.slice(1) : text;
  }
}

function base64(op: TextOp, text: unknown, problem: string): string {
  const result = host<string | undefined>(op, flat(text));
  if (result !== undefined) return result;
  throw Object.assign(new Error(problem), { name: "InvalidCharacterError" });
}

link.define({
  TextEncoder,
  TextDecoder,
  atob: (text: unknown) => base64(TextOp.FromBase64, text, "The text is not base64."),
  btoa: (text: unknown) =>
    base64(TextOp.ToBase64, text, "The text has a character above 255. Encode it first."),
});
