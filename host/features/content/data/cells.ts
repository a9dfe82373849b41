/** Turns the text of a cell into the value that its column's field takes. */
import type { Shape } from "../../../kernel/patches/index.js";
import { parseJson, quote } from "../../../kernel/text/index.js";
import { type DecimalMark, readings } from "./numbers.js";

/** "likely" is a point that only the commas between the cells suggest, which says nothing of a comma in a number. */
export type Mark = DecimalMark | "likely" | undefined;

/** Why a cell has no value. */
export class BadCell {
  constructor(
    readonly code: string,
    readonly message: string,
  ) {}
}

/** With the words that spreadsheets use in other languages. */
const TRUE =
  /^(true|t|yes|y|on|1|x|✓|wahr|ja|vrai|oui|verdadero|s[ií]|vero|verdadeiro|sim|waar|sant|prawda|истина)$/i;
const FALSE = /^(false|f|no|n|off|0|falsch|nein|faux|non|falso|não|onwaar|falskt|fałsz|ложь)$/i;
const OPERATOR = /^(?:([*x×])=?|(add\b|\+=)|(-=))\s*(?=[-+−\d.,])/i;
const SPREADSHEET_ERROR = /^(#[A-ZÁÉÜ/\d ¡¿]{3,12}[!?]|#N\/[AVD]|#NV|#{3,}|Err:\d+|=[A-Z]+[\d(].*)$/;

export function truthOf(text: string): boolean | undefined {
  return TRUE.test(text) ? true : FALSE.test(text) ? false : undefined;
}

/** Without padding, and without the guards that keep a spreadsheet from taking text for a formula or a number. */
export function bare(cell: string): string {
  const text = cell.replace(/[\u200b\ufeff]/g, "").trim();
  return text[0] === "=" || text[0] === "'" ? text.replace(/^="(.*)"$|^'([-+=@*\d].*)$/, "$1$2") : text;
}

export const operandOf = (text: string): string => text.replace(OPERATOR, "");

function numberOf(text: string, mark: Mark, whole = false): number | BadCell | undefined {
  const { ".": point, ",": comma } = readings(text);
  if (point === undefined || comma === undefined || point === comma) return point ?? comma;
  if (mark === ",") return comma;
  if (mark === "." || (mark === "likely" && text.includes("."))) return point;
  if (whole && Number.isInteger(point) !== Number.isInteger(comma))
    return Number.isInteger(point) ? point : comma;
  const [less, more] = [Math.min(point, comma), Math.max(point, comma)];
  const message = `${quote(text)} could be ${less} or ${more}. Write ${more} with no separator, or add a 0 to the decimals.`;
  return new BadCell("ambiguous-number", message);
}

function numeric(text: string, mark: Mark, whole: boolean): unknown {
  const [, multiply, add, subtract] = OPERATOR.exec(text) ?? [];
  const number = numberOf(operandOf(text), mark, whole && !multiply);
  if (typeof number !== "number") return number;
  if (multiply) return { $multiply: number };
  return add || subtract ? { $add: add ? number : -number } : number;
}

/** Without a shape, the cell is an operator's number. Text that fits nothing is left for the schema to refuse. */
export function valueOf(text: string, shape: Shape | undefined, mark: Mark): unknown {
  if (SPREADSHEET_ERROR.test(text)) {
    return new BadCell("bad-csv", `${quote(text)} is a spreadsheet's formula or error, and not a value.`);
  }
  if (!shape) return numberOf(text, mark) ?? text;
  if (shape.choices.includes(text)) return text;
  const takes = (type: Parameters<Shape["declares"]>[0]): boolean => shape.open || shape.declares(type);
  if (text === "null" && (takes("null") || !shape.declares("string") || shape.link)) return null;
  const number = takes("number") ? numeric(text, mark, shape.whole) : undefined;
  if (number !== undefined) return number;
  if (shape.declares("boolean") || (shape.open && /^(true|false)$/i.test(text))) return truthOf(text) ?? text;
  if (/^[[{]/.test(text) && !shape.declares("string")) {
    const { root, value, diagnostics } = parseJson(text, { maxDepth: 16 });
    return root
      ? value
      : new BadCell("bad-json", diagnostics.find(({ severity }) => severity === "error")!.message);
  }
  if (!shape.declares("array") || shape.declares("string")) return text;
  const items = text
    .split(/[|;\n]/.test(text) ? /[|;\n]/ : mark === "," && shape.item(0)?.declares("number") ? /, / : ",")
    .map((item) => item.trim())
    .filter(Boolean)
    .map((item, i) => (shape.item(i)?.declares("array") ? item : valueOf(item, shape.item(i), mark)));
  return items.find((item) => item instanceof BadCell) ?? items;
}
