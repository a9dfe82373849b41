/**
 * An SVG is a document: opened by its URL it would run script as the game's page. So only plain drawings pass. The
 * checks read the whole text, comments too, and so never depend on parsing it as a browser would.
 */
import { quote } from "../../../kernel/text/index.js";

/** Without `use`, patterns, masks, markers and filters, with which a small file takes minutes to draw. */
const ELEMENTS = new Set(
  `svg g defs path rect circle ellipse line polyline polygon text tspan title desc style linearGradient radialGradient
  stop clipPath metadata namedview grid guide page path-effect RDF Work format type`.split(/\s+/),
);
const FORBIDDEN: readonly (readonly [RegExp, string])[] = [
  [/[\s:"']on[a-z]+\s*=/i, "an event handler"],
  [/(href|src)\s*=(?!\s*["']#)|xml:base/i, "a link"],
  [/url\((?!\s*(["']|&quot;)?#)|@import|(image|image-set|src)\(/i, "a style that fetches"],
  [/<!(?!--|DOCTYPE[^[<>]*>)|<\?(?!xml\s)/, "entities, CDATA or a processing instruction"],
  [/\\|&#(?!(10|13|9|xA|xD);)|[^\P{Cc}\t\n\r]/u, "an escape or a control character"],
  [/<([\w-]+:)?style(?![^<]*<\/([\w-]+:)?style)/, "markup inside a style"],
];
const MAX_CHARS = 262_144;
const UNITS: Record<string, number> = { in: 96, cm: 37.8, mm: 3.78, q: 1, pt: 1.34, pc: 16, px: 1, "": 1 };

export const isSvg = (head: string): boolean =>
  /^\s*</.test(head) && /<svg[\s>]/.test(head) && !/<html/i.test(head);

/** Its size in pixels, or why it is refused. */
export function inspectSvg(text: string): number | string {
  if (text.length > MAX_CHARS) return `An SVG may have ${MAX_CHARS} characters. Save it as a PNG.`;
  const names = Array.from(text.matchAll(/<(?:[\w-]+:)?([^\s<>/!?]+)/g), ([, name]) => name!);
  const element = names.find((name) => !ELEMENTS.has(name));
  const found = element
    ? `the element ${quote(element)}`
    : FORBIDDEN.find(([pattern]) => pattern.test(text))?.[1];
  if (found) return `An SVG may hold only plain shapes, and this has ${found}. Save it as a PNG.`;
  // Every size is counted, as the first may stand in a comment.
  const tags = text.match(/<([\w-]+:)?svg\s[^<]*/g)?.join(" ") ?? "";
  const box = /\sviewBox\s*=\s*["']\s*[^\s,]+[\s,]+[^\s,]+[\s,]+([\d.e+]+)[\s,]+([\d.e+]+)/i.exec(tags);
  const [width, height] = ["width", "height"].map((side) => {
    const values = tags.matchAll(new RegExp(`\\s${side}\\s*=\\s*["']\\s*([^"']{0,40})`, "g"));
    const sizes = Array.from(values, ([, value]) => {
      const unit = /[a-z%]*$/i.exec(value!.trim())![0].toLowerCase();
      return unit === "%" ? 0 : parseFloat(value!) * (UNITS[unit] ?? Infinity);
    });
    return sizes.reduce((most, size) => Math.max(most, size), 0);
  });
  const [boxWidth, boxHeight] = box ? [Number(box[1]), Number(box[2])] : [300, 150];
  const wide = width || (height ? (height * boxWidth) / boxHeight : boxWidth);
  const pixels = Math.ceil(wide * (height || (wide * boxHeight) / boxWidth));
  return Number.isFinite(pixels + width! + height!)
    ? pixels
    : "The size of this SVG must be in pixels, mm or pt.";
}
