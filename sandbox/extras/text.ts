/** The host's side of `TextEncoder`, `TextDecoder`, `atob` and `btoa`. */
import { textOfUnits } from "../engine/values.js";
import type { Native, Port } from "./extra.js";
import { ENCODINGS, TextOp } from "./text-protocol.js";

const FUEL_PER_CALL = 100;
const BYTES_PER_UNIT = 2;
const encoder = new TextEncoder();
/** What Windows-1252 has from 0x80 to 0x9f. Some releases of Node 20 read it as Latin-1. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
const decoders: TextDecoder[] = [];

function decode(bytes: Uint8Array, encoding: number, fatal: boolean): string {
  if (ENCODINGS[encoding] === "windows-1252")
    return textOfUnits(new Uint16Array(bytes).map((byte) => WINDOWS_1252.charCodeAt(byte - 0x80) || byte));
  const which = (encoding & 1) * 2 + +fatal;
  return (decoders[which] ??= new TextDecoder(ENCODINGS[encoding & 1], { fatal, ignoreBOM: true })).decode(
    bytes,
  );
}

export function serve({ machine, billing, carrier }: Port): Native {
  return (first) => {
    const op: TextOp = machine.lowOf(first);
    const input =
      op === TextOp.Decode ? machine.values.bytesOf(first + 8) : machine.values.unitsOf(first + 8);
    billing.spend(FUEL_PER_CALL + input.byteLength / BYTES_PER_UNIT);
    if (op === TextOp.Encode) {
      machine.fields[0] = carrier.offer([encoder.encode(textOfUnits(input))]);
      return 0;
    }
    if (op === TextOp.EncodeInto) {
      const { read, written } = encoder.encodeInto(textOfUnits(input), machine.values.bytesOf(first + 16));
      machine.fields.set([read, written]);
      return 0;
    }
    let text: string;
    try {
      text =
        op === TextOp.Decode
          ? decode(input as Uint8Array, machine.lowOf(first + 16), machine.lowOf(first + 24) !== 0)
          : (op === TextOp.FromBase64 ? atob : btoa)(textOfUnits(input));
    } catch {
      billing.spend(FUEL_PER_CALL * 20);
      return 0;
    }
    return machine.values.newString(text);
  };
}
