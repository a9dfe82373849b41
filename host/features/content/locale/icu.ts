/** ICU messages, through FormatJS. A client loads this only when it has translations. */
import { type Formatters, IntlMessageFormat } from "intl-messageformat";
import type { Compiled, TextValues } from "./catalogue.js";

type Elements = ReturnType<IntlMessageFormat["getAst"]>;

const MAX_FORMATS = 200;

function kept<Format>(
  make: (language: string, options: never) => Format,
): (language: unknown, options?: object) => Format {
  const formats = new Map<string, Format>();
  return (language, options) => {
    const key = `${String(language)} ${JSON.stringify(options)}`;
    if (formats.size >= MAX_FORMATS && !formats.has(key)) formats.clear();
    if (!formats.has(key)) formats.set(key, make(String(language), options as never));
    return formats.get(key)!;
  };
}

/** Dates are in UTC, so that a mod's text does not depend on where the host is. */
const formatters: Formatters = {
  getNumberFormat: kept((language, options) => new Intl.NumberFormat(language, options)),
  getPluralRules: kept((language, options) => new Intl.PluralRules(language, options)),
  getDateTimeFormat: kept(
    (language, options: object) => new Intl.DateTimeFormat(language, { ...options, timeZone: "UTC" }),
  ),
};

/** Making a format for a style can take as long as filling in this many values. */
const STYLE_WEIGHT = 20;

function survey(elements: Elements, found: { names: Set<string>; weight: number }): void {
  for (const element of elements) {
    // Type 0 is plain text, and 7 the # of a plural.
    if (element.type === 0) continue;
    found.weight += "style" in element && element.style ? STYLE_WEIGHT : 1;
    if ("value" in element) found.names.add(element.value);
    if ("options" in element) for (const { value } of Object.values(element.options)) survey(value, found);
  }
}

/** Throws an error whose `message` is a code such as "MISSING_OTHER_CLAUSE". `<b>` is text, like any other. */
export function compile(source: string, language: string): Compiled {
  const message = new IntlMessageFormat(source, language, undefined, { ignoreTag: true, formatters });
  const found = { names: new Set<string>(), weight: 0 };
  survey(message.getAst(), found);
  const names = [...found.names];
  function format(values: TextValues): string {
    const valueOf = (name: string): string | number => {
      const value = Object.hasOwn(values, name) ? values[name] : undefined;
      return typeof value === "number" ? value : String(value ?? `{${name}}`);
    };
    try {
      return String(message.format(Object.fromEntries(names.map((name) => [name, valueOf(name)]))));
    } catch {
      return source;
    }
  }
  return { names, weight: found.weight, format };
}
