/** Says what an asset is from its bytes, decoding none of it. */
import { imageDimensionsFromData } from "image-dimensions";
import { fromBase64 } from "../../../kernel/net/base64.js";
import { isFields } from "../../../kernel/patches/index.js";
import { quote } from "../../../kernel/text/index.js";
import { inspectSvg, isSvg } from "./svg.js";

/** Text is why the asset is refused. */
type Verdict = { type: string; pixels: number } | string;

const MAX_JSON_VALUES = 1_000_000;
const TOO_MANY_VALUES = `A JSON file, or a model, may have ${MAX_JSON_VALUES} values.`;
const HEAD_BYTES = 1_024;
/* eslint-disable no-control-regex -- signatures are bytes */
const RASTER = /^(\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF....WEBP)/s;
/** Browsers decode these whatever type they are given, and their headers do not bound their size. */
const OTHER_IMAGE =
  /^(BM....\0\0\0\0|\0\0[\x01\x02]\0[^\0]\0|II\*\0|MM\0\*|\xff\x0a|....JXL |....ftyp(avi[fs]|hei[cx]|mif1))/s;
const SIGNATURES: readonly (readonly [RegExp, string])[] = [
  [/^OggS/, "audio/ogg"],
  [/^RIFF....WAVE/s, "audio/wav"],
  [/^fLaC/, "audio/flac"],
  [/^(ID3[\x02-\x04]|\xff[\xe2\xe3\xf2\xf3\xfa\xfb])/, "audio/mpeg"],
  [/^\xff[\xf1\xf9]/, "audio/aac"],
  [/^....ftyp(M4A |mp4[12]|iso[m2]|dash)/s, "audio/mp4"],
  [/^\x1a\x45\xdf\xa3/, "audio/webm"],
  [/^wOFF/, "font/woff"],
  [/^wOF2/, "font/woff2"],
  [/^(\0\x01\0\0|true)\0[\x05-\x40]/, "font/ttf"],
  [/^OTTO\0/, "font/otf"],
];
/* eslint-enable no-control-regex */

const headOf = (bytes: Uint8Array): string => String.fromCharCode(...bytes.subarray(0, HEAD_BYTES));

function textOf(bytes: Uint8Array): string | undefined {
  try {
    return bytes.includes(0) ? undefined : new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Parsing takes time by the value, and a small zip can hold millions. */
function hasTooManyValues(bytes: Uint8Array): boolean {
  let count = 0;
  for (let i = 0; i < bytes.length && count <= MAX_JSON_VALUES; i++)
    if (bytes[i] === 0x2c || bytes[i] === 0x5b || bytes[i] === 0x7b) count++;
  return count > MAX_JSON_VALUES;
}

function jsonOf(text: string | undefined): unknown {
  try {
    return text && /^\s*[[{]/.test(text) ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}

/** A GIF's frames may reach past the size in its header, and decoders then grow the picture. */
function gifPixels(bytes: Uint8Array, width: number, height: number): number {
  const word = (at: number): number => (bytes[at] ?? 0) + (bytes[at + 1] ?? 0) * 256;
  const palette = (flags = 0): number => (flags & 0x80 ? 6 << (flags & 7) : 0);
  for (let at = 13 + palette(bytes[10]); at < bytes.length && bytes[at] !== 0x3b; at++) {
    if (bytes[at] === 0x2c) {
      width = Math.max(width, word(at + 1) + word(at + 5));
      height = Math.max(height, word(at + 3) + word(at + 7));
      at += 11 + palette(bytes[at + 9]);
    } else if (bytes[at] === 0x21) at += 2;
    else continue;
    while (bytes[at]) at += bytes[at]! + 1;
  }
  return width * height;
}

function inspectRaster(bytes: Uint8Array): Verdict {
  const { width = 0, height = 0, type } = imageDimensionsFromData(bytes) ?? {};
  const pixels = type === "gif" ? gifPixels(bytes, width, height) : width * height;
  return pixels > 0 ? { type: `image/${type}`, pixels } : "The image is damaged: its size cannot be read.";
}

/** A loader fetches every `uri` in a glTF model, and decodes its images. */
function inspectModel(model: unknown, type: string, binary?: Uint8Array): Verdict {
  const list = (name: string): Record<string, unknown>[] => {
    const items = isFields(model) ? model[name] : undefined;
    return Array.isArray(items) ? items.map((item) => (isFields(item) ? item : {})) : [];
  };
  const parts = [model];
  for (const part of parts) {
    if (typeof part !== "object" || part === null) continue;
    const { uri, images } = part as Record<string, unknown>;
    if (uri !== undefined && !(typeof uri === "string" && /^data:[\w/+.-]*;base64,/.test(uri))) {
      return `The model would fetch ${quote(String(JSON.stringify(uri)))}. Export it as one .glb file.`;
    }
    if (part === model && images !== undefined && !Array.isArray(images)) return "The model is damaged.";
    for (const inner of Object.values(part)) if (typeof inner === "object") parts.push(inner);
  }
  const embedded = (uri: unknown): Uint8Array | undefined => fromBase64(String(uri).replace(/^[^,]*,/, ""));
  const [views, images] = [list("bufferViews"), list("images")];
  const buffers = images.length > 0 ? list("buffers").map(({ uri }) => (uri ? embedded(uri) : binary)) : [];
  let [pixels, bytesLeft] = [0, buffers.reduce((most, buffer) => Math.max(most, buffer?.length ?? 0), 0) * 4];
  for (const { uri, bufferView } of images) {
    const { buffer, byteOffset = 0, byteLength } = views[bufferView as number] ?? {};
    const start = byteOffset as number;
    const bytes =
      bufferView === undefined
        ? embedded(uri)
        : buffers[buffer as number]?.subarray(start, start + (byteLength as number));
    if (bufferView !== undefined && (bytesLeft -= bytes?.length ?? 0) < 0)
      return "The model's images overlap.";
    const image = bytes && RASTER.test(headOf(bytes.subarray(0, 16))) ? inspectRaster(bytes) : "";
    if (typeof image === "string") return "The model has an image that is not a whole PNG, JPEG or WebP.";
    pixels += image.pixels;
  }
  return { type, pixels };
}

function inspectGlb(bytes: Uint8Array): Verdict {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const chunks: [type: string, data: Uint8Array][] = [];
  for (let at = 12; at + 8 <= bytes.length && chunks.length < 3; at += 8 + view.getUint32(at, true)) {
    chunks.push([
      headOf(bytes.subarray(at + 4, at + 8)),
      bytes.subarray(at + 8, at + 8 + view.getUint32(at, true)),
    ]);
  }
  if (chunks[0] && hasTooManyValues(chunks[0][1])) return TOO_MANY_VALUES;
  const model = /^JSON(,BIN\0)?$/.test(chunks.map(([type]) => type).join()) && jsonOf(textOf(chunks[0]![1]));
  return model
    ? inspectModel(model, "model/gltf-binary", chunks[1]?.[1])
    : "The model is damaged, or is not glTF 2.";
}

/** What is not known is plain text or plain bytes, which a browser never runs. */
export function inspect(bytes: Uint8Array): Verdict {
  const head = headOf(bytes);
  if (RASTER.test(head)) return inspectRaster(bytes);
  if (OTHER_IMAGE.test(head)) return "Images must be PNG, JPEG, GIF, WebP or SVG. Save it as one of those.";
  if (head.startsWith("glTF")) return inspectGlb(bytes);
  if (head.includes("#EXTM3U")) return "A playlist would make players fetch from elsewhere.";
  const known = SIGNATURES.find(([signature]) => signature.test(head));
  if (known) return { type: known[1], pixels: 0 };
  const text = textOf(bytes);
  if (text && isSvg(text.slice(0, HEAD_BYTES))) {
    const pixels = inspectSvg(text);
    return typeof pixels === "string" ? pixels : { type: "image/svg+xml", pixels };
  }
  if (/^(\xef\xbb\xbf)?\s*([[{]|$)/.test(head) && hasTooManyValues(bytes)) return TOO_MANY_VALUES;
  // A loader would mend bytes that are not UTF-8, and read on.
  const json = jsonOf(
    text ?? (/^(\xef\xbb\xbf)?\s*(\{|$)/.test(head) ? new TextDecoder().decode(bytes) : undefined),
  );
  if (isFields(json) && isFields(json.asset) && "version" in json.asset)
    return inspectModel(json, "model/gltf+json");
  return {
    type: json ? "application/json" : text === undefined ? "application/octet-stream" : "text/plain",
    pixels: 0,
  };
}
