/** The engine parses `with { type: "bytes" }` but does not pass it on, so the type is moved into the specifier. */

/** A specifier as it then is. */
export const FILE_IMPORT = /^(bytes|text):(.*)$/s;

const GAP = String.raw`\s{0,80}`;
const PATH = String.raw`(?<quote>["'\x60])(?<path>[^"'\x60\n]{1,512})\k<quote>`;
const TYPE = String.raw`\{${GAP}["']?type["']?${GAP}:${GAP}["'](?<type>bytes|text)["']${GAP},?${GAP}\}`;
const FORMS = [
  String.raw`(?<=\b(?:from|import)${GAP})${PATH}${GAP}with${GAP}${TYPE}`,
  String.raw`(?<=\bimport${GAP}\(${GAP})${PATH}${GAP},${GAP}\{${GAP}["']?with["']?${GAP}:${GAP}${TYPE}${GAP},?${GAP}\}`,
].map((form) => new RegExp(`(?=["'\\x60])${form}`, "g"));
const GLANCE = new RegExp(TYPE);

/** Every other line and column stays where it is. */
export function asFileImports(code: string): string {
  if (!GLANCE.test(code)) return code;
  const move = (whole: string, quote: string, path: string, type: string): string => {
    const specifier = `${quote}${type}:${path}${quote}`;
    const rest = whole.slice(path.length + 2).replace(/[^\r\n]/g, " ");
    return specifier + rest.replace(" ".repeat(type.length + 1), "");
  };
  return FORMS.reduce((text, form) => text.replace(form, move), code);
}
