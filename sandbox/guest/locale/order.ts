/** Alphabetical order as the Unicode Collation Algorithm has it: by letters, then by accents, then by case. */
import { cannot, checkOptions, type Locales, type Options, tagsOf } from "./conventions.js";

const SIGNS = `\t\n\v\f\r _-–—,;:!¡?¿.·'‘’"“”«»()[]{}§¶@*/\\&#%\`^°©®+±÷×<=>¬|¦~`;
const ALPHABET =
  "¤¢$£¥€0123456789abcdefghiıjklmnŋopqĸrstŧuvwxyzþαβγδεζηθικλμνξοπρστυφχψωабвгдђеєжзѕиійјклљмнњопрстћуфхцчџшщъыьэюя";
const ACCENTS =
  "\u0332\u0313\u0314\u0301\u0300\u0306\u0302\u030c\u030a\u0308\u030b\u0303\u0307\u0338\u0327\u0328\u0304";
/** Letters that sort as others with an accent, which Unicode does not take apart. */
const SPELLED: Record<string, string | undefined> = {
  ø: "o\u0338",
  ł: "l\u0335",
  đ: "d\u0335",
  ħ: "h\u0335",
  ð: "d\u036e",
  æ: "a\u036fe",
  œ: "o\u036fe",
  ß: "s\u036fs",
  ς: "σ",
  ґ: "г\u036f",
};
const NORDIC = "zæ zø zå";
/** By language: each word is a letter, and then a letter of its own that follows it. */
const OWN_LETTERS: Record<string, string | undefined> = {
  ...Object.fromEntries(
    "en de fr it pt nl id ms ca ga sw ru bg el ja ko".split(" ").map((language) => [language, ""]),
  ),
  es: "nñ",
  sv: "zå zä zö",
  fi: "zå zä zö",
  da: NORDIC,
  nb: NORDIC,
  no: NORDIC,
  pl: "aą cć eę lł nń oó sś zź zż",
  cs: "cč hch rř sš zž",
  tr: "cç gğ hı oö sş uü",
  uk: "гґ ії",
};
/** Letters that a language takes for another with an accent. */
const VARIANTS: Record<string, Record<string, string> | undefined> = {
  sv: { æ: "ä", ø: "ö", œ: "ö", ô: "ö", ü: "y" },
  fi: { æ: "ä", ø: "ö", ü: "y" },
  ...Object.fromEntries(
    ["da", "nb", "no"].map((language) => [language, { ä: "æ", ö: "ø", ü: "y", aa: "å" }]),
  ),
};
/** Two letters that count as one. */
const PAIRS: Record<string, string | undefined> = {
  cs: "ch|Ch|CH|",
  da: "aa|Aa|AA|",
  nb: "aa|Aa|AA|",
  no: "aa|Aa|AA|",
};
const MAX_KEPT = 2_000;

const { fromCharCode } = String;
/** Two units: the first gives the place in the tables, and the second orders what they do not hold. */
const weight = (place: number, within = 1): string => fromCharCode(place + 2, within);

type Weights = [letters: string, accents: string, cases: string];

function letterWeight(letter: string, language: string, within = 1): string {
  if (SIGNS.includes(letter)) return weight(SIGNS.indexOf(letter));
  // A language's own script comes before the Latin one.
  const isOwn = language === "el" ? /[α-ω]/.test(letter) : /^(ru|uk|bg)$/.test(language) && letter >= "а";
  if (ALPHABET.includes(letter))
    return weight(
      100 + ALPHABET.indexOf(letter) + (letter >= "a" && !/[¤¢£¥€]/.test(letter) && !isOwn ? 200 : 0),
      within,
    );
  const code = letter.codePointAt(0)!;
  const syllable = code >= 0x30a1 && code <= 0x30f6 ? code - 0x60 : code;
  return weight((/[\p{L}\p{N}]/u.test(letter) ? 500 : 80) + (code >> 16), syllable & 0xffff);
}

class Order {
  private readonly keys = new Map<string, string>();
  private readonly weights = new Map<string, Weights>();
  private readonly own: string[];
  private readonly units: RegExp;

  constructor(
    private readonly language: string,
    private readonly options: Options,
  ) {
    checkOptions(
      options,
      ["numeric", "sensitivity", "caseFirst", "ignorePunctuation", "usage"],
      "localeCompare",
    );
    this.own = OWN_LETTERS[language]!.split(" ");
    this.units = new RegExp(`${options.numeric ? "\\d+|" : ""}${PAIRS[language] ?? ""}[^]`, "gu");
  }

  /** Text that sorts by its code units as `text` does by the alphabet. Sorting asks for each many times. */
  keyOf(text: string): string {
    return this.keys.get(text) ?? this.makeKey(text);
  }

  private makeKey(text: string): string {
    let [letters, accents, cases] = ["", "", ""];
    for (const unit of text.normalize().match(this.units) ?? []) {
      const weights = this.weights.get(unit) ?? this.weigh(unit);
      letters += weights[0];
      accents += weights[1];
      cases += weights[2];
    }
    const { sensitivity = "variant" } = this.options;
    if (sensitivity === "base" || sensitivity === "case") accents = "";
    if (sensitivity === "base" || sensitivity === "accent") cases = "";
    const key = `${letters}\x01${accents}\x01${cases}`;
    if (this.keys.size >= MAX_KEPT) this.keys.clear();
    if (text.length <= 100) this.keys.set(text, key);
    return key;
  }

  private weigh(unit: string): Weights {
    const { language, options } = this;
    if (options.numeric && /^\d/.test(unit)) {
      const digits = unit.replace(/^0+(?=\d)/, "");
      return [weight(100 + ALPHABET.indexOf("0"), digits.length) + digits, "\x02", "\x03"];
    }
    if (language === "ja" && /\p{Script=Han}/u.test(unit))
      cannot(`order Chinese characters for the locale "${language}"`);
    const small = language === "tr" ? turkishLower(unit) : unit.toLowerCase();
    const capitalsFirst = (options.caseFirst ?? (language === "da" && "upper")) === "upper";
    const shape = small === unit ? "\x03" : capitalsFirst ? "\x02" : "\x04";
    const variantOf = VARIANTS[language]?.[small];
    const own = this.own.findIndex((word) => word.slice(1) === (variantOf ?? small));
    const weights: Weights = ["", "", ""];
    const add = (letter: string): void =>
      void [letter, "\x02", shape].forEach((part, i) => (weights[i] += part));
    if (own >= 0) add(letterWeight(this.own[own]![0]!, language, 2 + own));
    for (const part of own >= 0
      ? ""
      : (variantOf ?? SPELLED[small] ?? (small === "й" ? small : small.normalize("NFKD")))) {
      if (/\p{Mn}/u.test(part))
        weights[1] += ACCENTS.includes(part) ? fromCharCode(3 + ACCENTS.indexOf(part)) : part;
      else if (!(options.ignorePunctuation && /[\p{P}\s]/u.test(part)) && !/(?!\s)[\p{Cc}\p{Cf}]/u.test(part))
        add(letterWeight(part, language));
    }
    if (variantOf) weights[1] += small;
    if (this.weights.size < MAX_KEPT) this.weights.set(unit, weights);
    return weights;
  }
}

const turkishLower = (text: string): string => text.replaceAll("İ", "i").replaceAll("I", "ı").toLowerCase();
const isTurkic = (locales: Locales): boolean => /^(tr|az)\b/.test(tagsOf(locales)[0]!);

export const lowerCase = (text: string, locales: Locales): string =>
  isTurkic(locales) ? turkishLower(text) : text.toLowerCase();
export const upperCase = (text: string, locales: Locales): string =>
  (isTurkic(locales) ? text.replaceAll("i", "İ") : text).toUpperCase();

const orders = new Map<string, Order>();

function makeOrder(name: string, locales: Locales, options: Options = {}): Order {
  const tag =
    tagsOf(locales).find(
      (given) => Object.hasOwn(OWN_LETTERS, given.split("-")[0]!) && !/-u-(?!kn(-true)?$)/.test(given),
    ) ?? cannot(`order text for the locale "${String(locales)}"`);
  const order = new Order(tag.split("-")[0]!, { numeric: tag.includes("-u-kn"), ...options });
  if (orders.size >= 8) orders.clear();
  orders.set(name, order);
  return order;
}

export function compare(a: string, b: string, locales: Locales, options?: Options): number {
  const name = options
    ? `${locales as string} ${options.numeric as string} ${options.sensitivity as string} ${options.caseFirst as string} ${options.ignorePunctuation as string}`
    : (locales as string);
  const order = orders.get(name) ?? makeOrder(name, locales, options);
  const first = order.keyOf(a);
  const second = order.keyOf(b);
  return first < second ? -1 : first > second ? 1 : 0;
}
