import {
  cannot,
  checkOptions,
  type Conventions,
  conventionsOf,
  type Locales,
  type Options,
} from "./conventions.js";

const OPTIONS = [
  ...["minimumIntegerDigits", "minimumFractionDigits", "maximumFractionDigits"],
  ...["minimumSignificantDigits", "maximumSignificantDigits"],
  ...["style", "currency", "useGrouping", "signDisplay", "notation"],
];
const FOREIGN_SIGNS: Record<string, Record<string, string> | undefined> = {
  "en-US": { EUR: "€", GBP: "£", JPY: "¥", INR: "₹", CAD: "CA$", AUD: "A$", BRL: "R$" },
  "en-GB": { EUR: "€", USD: "US$" },
  "de-DE": { USD: "$", GBP: "£", JPY: "¥" },
};

/** The number 0.`digits` times ten to the `point`. */
interface Decimal {
  digits: string;
  point: number;
}

function decimalOf(value: number | bigint): Decimal {
  if (typeof value === "bigint") return { digits: `${value}`, point: `${value}`.length };
  const text = value.toExponential();
  const at = text.indexOf("e");
  return { digits: text[0]! + text.slice(2, at), point: Number(text.slice(at + 1)) + 1 };
}

/** To `count` digits, with halves away from zero. */
function rounded({ digits, point }: Decimal, count: number): Decimal {
  if (count >= digits.length) return { digits, point };
  const kept = digits.slice(0, Math.max(count, 0));
  if (!(digits[count]! >= "5")) return { digits: kept, point };
  const next = `${BigInt(kept) + 1n}`;
  return { digits: next, point: point + next.length - kept.length };
}

function digitsOption(options: Options, name: string, least: number, most: number): number | undefined {
  if (options[name] === undefined) return undefined;
  const value = Number(options[name]);
  if (!(value >= least && value <= most)) throw new RangeError(`${name} value is out of range.`);
  return Math.floor(value);
}

/** The digits before and after the point. `usual` are the fewest and the most after it, unless the options say. */
function partsOf(number: Decimal, options: Options, usual: [number, number]): [string, string] {
  const fewest = digitsOption(options, "minimumFractionDigits", 0, 100);
  const most =
    digitsOption(options, "maximumFractionDigits", fewest ?? 0, 100) ?? Math.max(usual[1], fewest ?? 0);
  const fewestFigures = digitsOption(options, "minimumSignificantDigits", 1, 21);
  const mostFigures =
    digitsOption(options, "maximumSignificantDigits", fewestFigures ?? 1, 21) ?? (fewestFigures && 21);
  const { digits, point } = rounded(number, mostFigures ?? number.point + most);
  const whole = point > 0 ? digits.slice(0, point).padEnd(point, "0") : "0";
  const fraction = point < 0 ? "0".repeat(-point) + digits : digits.slice(point);
  const padding = mostFigures ? (fewestFigures ?? 1) - point : (fewest ?? Math.min(usual[0], most));
  return [whole, fraction && fraction.replace(/0+$/, "")].map((part, i) =>
    i === 0
      ? part.padStart(digitsOption(options, "minimumIntegerDigits", 1, 21) ?? 1, "0")
      : part.padEnd(padding, "0"),
  ) as [string, string];
}

function grouped(
  whole: string,
  { tag, language, group }: Conventions,
  { useGrouping, notation }: Options,
): string {
  const sparing =
    useGrouping === "min2" ||
    notation === "compact" ||
    (tag !== "es-MX" && /^(es|it|pl)$/.test(language)) ||
    tag === "pt-PT";
  const always = useGrouping === true || useGrouping === "always";
  if (useGrouping === false || whole.length < (sparing && !always ? 5 : 4)) return whole;
  const size = tag === "en-IN" ? 2 : 3;
  let text = whole.slice(-3);
  for (let end = whole.length - 3; end > 0; end -= size)
    text = whole.slice(Math.max(end - size, 0), end) + group + text;
  return text;
}

function patternOf(conventions: Conventions, { style = "decimal", currency }: Options): string {
  if (style === "decimal") return "-#";
  if (style === "percent") return conventions.percent;
  if (style !== "currency") return cannot(`write a number in the style "${String(style)}"`);
  if (currency === undefined) throw new TypeError("Currency code is required with currency style.");
  const code = String(currency).toUpperCase();
  const sign = code === conventions.currency ? conventions.sign : FOREIGN_SIGNS[conventions.tag]?.[code];
  return conventions.money.replace(
    "¤",
    () => sign ?? cannot(`write ${code} for the locale ${conventions.tag}`),
  );
}

/** As in "1.2K": two figures, or the whole number, unless the options say. */
function compactParts(number: Decimal, options: Options): [string, string, string] {
  const chosen = Object.keys(options).some((name) => /(Fraction|Significant)Digits$/.test(name));
  for (let step = Math.min(Math.max(Math.floor((number.point - 1) / 3), 0), 4); ; step++) {
    const point = number.point - 3 * step;
    const own = chosen || point > 1 ? options : { ...options, maximumSignificantDigits: 2 };
    const [whole, fraction] = partsOf({ ...number, point }, own, [0, chosen ? 3 : 0]);
    if (whole.length <= 3 || step === 4) return [whole, fraction, ["", "K", "M", "B", "T"][step]!];
  }
}

export function formatNumber(value: number | bigint, locales: Locales, options: Options = {}): string {
  const conventions = conventionsOf(locales);
  checkOptions(options, OPTIONS, "toLocaleString");
  const { style, currency, notation = "standard", signDisplay = "auto" } = options;
  if (
    notation !== "standard" &&
    (notation !== "compact" || conventions.tag !== "en-US" || style === "percent")
  )
    cannot(`write a number in the notation "${String(notation)}" for the locale ${conventions.tag}`);
  const negative = value < 0 || Object.is(value, -0);
  let text = Number.isNaN(value) ? "NaN" : "∞";
  if (typeof value === "bigint" || Number.isFinite(value)) {
    const number = decimalOf(negative ? -value : value);
    if (style === "percent" && number.digits !== "0") number.point += 2;
    const cents = /^jpy$/i.test(String(currency)) ? 0 : 2;
    const usual: [number, number] = style === "currency" ? [cents, cents] : [0, style === "percent" ? 0 : 3];
    const [whole, fraction, suffix = ""] =
      notation === "compact" ? compactParts(number, options) : partsOf(number, options, usual);
    text = grouped(whole, conventions, options) + (fraction && conventions.decimal + fraction) + suffix;
  }
  const minus = /^(sv|nb|fi)$/.test(conventions.language) ? "\u2212" : "-";
  const unsigned =
    signDisplay === "never" || (signDisplay !== "auto" && signDisplay !== "always" && !/[1-9∞]/.test(text));
  const sign = unsigned
    ? ""
    : negative
      ? minus
      : signDisplay === "always" || signDisplay === "exceptZero"
        ? "+"
        : "";
  return patternOf(conventions, options).replace("-", sign).replace("#", text);
}
