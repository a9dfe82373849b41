/** A language code in its standard spelling: "pt_br" gives "pt-BR". Undefined if the text is not one. */
export function languageCode(text: string): string | undefined {
  if (!/^[a-z]{2,3}([-_][a-z\d]{2,8}){0,3}$/i.test(text)) return undefined;
  try {
    return Intl.getCanonicalLocales(text.replaceAll("_", "-"))[0];
  } catch {
    return undefined;
  }
}

/** The languages to try, best first: "zh-TW" gives itself, "zh-Hant" and "zh", and then come those of `fallback`. */
export function fallbacksOf(code: string, fallback?: string): string[] {
  const parts = code.split("-");
  const shorter = parts.slice(1).map((_, i) => parts.slice(0, parts.length - i).join("-"));
  const { language, script } = new Intl.Locale(code).maximize();
  const own = [...shorter, ...(script ? [`${language}-${script}`] : []), parts[0]!];
  return [...new Set([...own, ...(fallback ? fallbacksOf(fallback) : [])])];
}

const RIGHT_TO_LEFT = ["Adlm", "Arab", "Hebr", "Mand", "Nkoo", "Rohg", "Syrc", "Thaa"];

export function directionOf(code: string): "ltr" | "rtl" {
  return RIGHT_TO_LEFT.includes(new Intl.Locale(code).maximize().script ?? "") ? "rtl" : "ltr";
}
