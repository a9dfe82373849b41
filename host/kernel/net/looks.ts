/** Colours, fonts and images that mods choose. No value that passes can make a page fetch from elsewhere. */
import * as z from "zod";
import { fail } from "../../errors.js";
import type { Limits } from "../../limits.js";
import type { RunningMod } from "../mods/index.js";

const COLOR =
  /^(?:#(?:[\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})|[a-z]{3,24}|(?:rgba?|hsla?|oklch)\((?:[\d.,%/ -]|deg){5,48}\))$/i;
const FONT = /^\p{L}[\p{L}\d _-]*(?:, *\p{L}[\p{L}\d _-]*)*$/u;
const DATA_URL = /^data:image\/(?:png|jpeg|gif|webp|svg\+xml);base64,[A-Za-z\d+/]+={0,2}$/;
const FILE =
  /^(?:\.\/)?(?:[\p{L}\d_][\p{L}\p{M}\d_ .-]*\/)*[\p{L}\d_][\p{L}\p{M}\d_ .-]*\.(?:png|jpe?g|gif|webp|svg)$/iu;
const PATH_CHARS = 256;
const SUBTYPES: Record<string, string> = { jpg: "jpeg", svg: "svg+xml" };

/** A CSS colour: a name, a hex code, or `rgb()`, `hsl()` or `oklch()` of plain numbers. */
export const colorSchema = z
  .string()
  .regex(COLOR, 'expected a colour such as "#f2e6a0", "gold" or "rgb(242, 230, 160)"');

/** Font families that the page already has, without quotes: "Georgia, serif". */
export const fontSchema = z
  .string()
  .max(100, { abort: true })
  .regex(FONT, 'expected font names such as "Georgia, serif"');

/** The path of an image among the mod's files, or a base64 `data:` URL. Show what `imageUrl` makes of it. */
export const imageSchema = z
  .string()
  .refine(
    (image) => DATA_URL.test(image) || (image.length <= PATH_CHARS && FILE.test(image)),
    'expected an image among the mod\'s files, such as "icons/gem.png", or a base64 data: URL',
  );

/** The `data:` URL of a mod's image, for an `<img>`, where an SVG can neither run nor fetch. Throws `bad-image`. */
export function imageUrl(mod: RunningMod, image: string, { imageBytes }: Limits): string {
  const tooLarge = (): never =>
    fail("bad-image", `An image may have ${imageBytes} bytes at most (imageBytes).`);
  if (DATA_URL.test(image))
    return (image.length - image.indexOf(",") - 3) * 0.75 > imageBytes ? tooLarge() : image;
  const bytes =
    mod.files.get(image.replace(/^\.\//, "")) ?? fail("bad-image", `The mod has no file "${image}".`);
  if (bytes.length > imageBytes) tooLarge();
  mod.charge(bytes.length * 4);
  return dataUrlOf(image, bytes);
}

export function dataUrlOf(image: string, bytes: Uint8Array): string {
  const extension = image.slice(image.lastIndexOf(".") + 1).toLowerCase();
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return `data:image/${SUBTYPES[extension] ?? extension};base64,${base64}`;
}
