/** Numbers as spreadsheets write them, in any country. */

export type DecimalMark = "." | ",";

const NUMBER = /^([-+]?)([\d.,]*\d[.,]?)(e[-+]?\d+)?(%?)$/i;
const GROUPED: Record<DecimalMark, RegExp> = {
  ".": /^(\d*|[1-9]\d{0,2}(,\d{3})+|[1-9]\d?(,\d\d)+,\d{3})(\.\d*)?$/,
  ",": /^(\d*|[1-9]\d{0,2}(\.\d{3})+)(,\d*)?$/,
};
const MAX_CHARS = 48;

function tidied(text: string): string {
  return text
    .normalize("NFKC")
    .replace(/(?<=\d)[\s'’](?=\d{3}(?!\d))/g, "")
    .replace(/^\((.*)\)$/, "-$1")
    .replace(/[−–]/g, "-")
    .replace(/^(.*\d)-$/, "-$1")
    .replace(/^([-+]?)\s*(?:\p{Sc}\s*)?|\s*\p{Sc}$|\s+(?=%$)/gu, "$1");
}

/** What the text is worth with each decimal mark; nothing where it is no number with that mark. */
export function readings(text: string): Partial<Record<DecimalMark, number>> {
  if (/^-?\d+$/.test(text)) return { ".": Number(text), ",": Number(text) };
  const [, sign, digits, exponent = "", percent] =
    (text.length <= MAX_CHARS && NUMBER.exec(tidied(text))) || [];
  const read = (mark: DecimalMark): number | undefined => {
    if (digits === undefined || !GROUPED[mark].test(digits)) return undefined;
    const plain = digits.replaceAll(mark === "." ? "," : ".", "").replace(",", ".");
    // Moving the point, rather than dividing, makes 0.7% exactly what 0.007 is.
    return Number(`${sign}${plain}e${Number(exponent.slice(1)) - (percent ? 2 : 0)}`);
  };
  return { ".": read("."), ",": read(",") };
}

/** The mark that all the cells which can be read only one way agree on. */
export function markOf(cells: Iterable<string>): DecimalMark | "both" | undefined {
  const seen = new Set<DecimalMark>();
  for (const cell of cells) {
    if (!/[.,]/.test(cell)) continue;
    const { ".": point, ",": comma } = readings(cell);
    if ((point === undefined) !== (comma === undefined)) seen.add(point === undefined ? "," : ".");
  }
  return seen.size > 1 ? "both" : [...seen][0];
}
