/** How the locales that mods can ask for write numbers and dates. The facts are those of Unicode's CLDR. */

export interface Conventions {
  tag: string;
  language: string;
  group: string;
  decimal: string;
  /** In these two, # is the number and - the place of its sign. */
  percent: string;
  money: string;
  /** The locale's own currency, and its sign. */
  currency: string;
  sign: string;
  /** Y year, M and m month, D and d day, H and k hour of 24, h of 12, N minute, S second. Capitals are padded. */
  date: string;
  time: string;
  /** What stands between a date and a time. */
  between: string;
}

/** The first row of a language stands for the language alone. `_` is a space that does not break. */
const ROWS = `en-US|,|.|-#%|-¤#|USD|$|m/d/Y|h:N:S AM|, 
en-GB|,|.|-#%|-¤#|GBP|£|D/M/Y|H:N:S|, 
en-AU|,|.|-#%|-¤#|AUD|$|D/M/Y|h:N:S am|, 
en-CA|,|.|-#%|-¤#|CAD|$|Y-M-D|h:N:S a.m.|, 
en-IN|,|.|-#%|-¤#|INR|₹|d/m/Y|h:N:S am|, 
de-DE|.|,|-#_%|-#_¤|EUR|€|d.m.Y|H:N:S|, 
fr-FR|\u202f|,|-#_%|-#_¤|EUR|€|D/M/Y|H:N:S| 
es-ES|.|,|-#_%|-#_¤|EUR|€|d/m/Y|k:N:S|, 
es-MX|,|.|-#%|-¤#|MXN|$|d/m/Y|h:N:S a.m.|, 
it-IT|.|,|-#%|-#_¤|EUR|€|D/M/Y|H:N:S|, 
pt-BR|.|,|-#%|-¤_#|BRL|R$|D/M/Y|H:N:S|, 
pt-PT|_|,|-#%|-#_¤|EUR|€|D/M/Y|H:N:S|, 
nl-NL|.|,|-#%|¤_-#|EUR|€|d-m-Y|H:N:S|, 
pl-PL|_|,|-#%|-#_¤|PLN|zł|d.M.Y|H:N:S|, 
cs-CZ|_|,|-#_%|-#_¤|CZK|Kč|d. m. Y|k:N:S| 
ru-RU|_|,|-#_%|-#_¤|RUB|₽|D.M.Y|H:N:S|, 
uk-UA|_|,|-#%|-#_¤|UAH|₴|D.M.Y|H:N:S|, 
tr-TR|.|,|-%#|-¤#|TRY|₺|D.M.Y|H:N:S| 
sv-SE|_|,|-#_%|-#_¤|SEK|kr|Y-M-D|H:N:S| 
da-DK|.|,|-#_%|-#_¤|DKK|kr.|d.m.Y|H.N.S|, 
nb-NO|_|,|-#_%|-#_¤|NOK|kr|d.m.Y|H:N:S|, 
fi-FI|_|,|-#_%|-#_¤|EUR|€|d.m.Y|k.N.S| klo 
ja-JP|,|.|-#%|-¤#|JPY|￥|Y/m/d|k:N:S| 
zh-CN|,|.|-#%|-¤#|CNY|¥|Y/m/d|H:N:S| `;

export type Locales = string | readonly string[] | undefined;
export type Options = Record<string, unknown>;

export function cannot(what: string): never {
  throw new RangeError(
    `A mod's sandbox cannot ${what}: it has no Intl, only a small table that is the same on every machine.`,
  );
}

/** Refuses an option that would change the result, and is not among the `known`. */
export function checkOptions(options: Options, known: readonly string[], method: string): void {
  for (const name of Object.keys(options)) {
    if (options[name] !== undefined && name !== "localeMatcher" && !known.includes(name))
      cannot(`do ${method} with the option "${name}"`);
  }
}

export function tagsOf(locales: Locales): string[] {
  const tags = [locales ?? []].flat().map((tag) =>
    String(tag)
      .toLowerCase()
      .replace(/^default$/, "en-us"),
  );
  return tags.length > 0 ? tags : ["en-us"];
}

const known = new Map<string, Conventions>();

/** Those of the first of the locales that is in the table. Without any, American English. */
export function conventionsOf(locales: Locales): Conventions {
  for (const tag of typeof locales === "string" && known.has(locales) ? [locales] : tagsOf(locales)) {
    if (known.has(tag)) return known.get(tag)!;
    const [language, region] = tag.split("-");
    const start = `\n${ROWS}`.indexOf(`\n${language}-${region ? `${region.toUpperCase()}|` : ""}`);
    if (start < 0 || tag.length > 5) continue;
    const row = ROWS.slice(start).split("\n", 1)[0]!.replaceAll("_", "\u00a0").split("|");
    const names = [
      "tag",
      "group",
      "decimal",
      "percent",
      "money",
      "currency",
      "sign",
      "date",
      "time",
      "between",
    ];
    const found = { language, ...Object.fromEntries(names.map((name, i) => [name, row[i]])) } as Conventions;
    known.set(tag, found).set(typeof locales === "string" ? locales : tag, found);
    return found;
  }
  return cannot(`write numbers or dates for the locale "${String(locales)}"`);
}
