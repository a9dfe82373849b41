import * as z from "zod";
import { type GridItem, MAX_PACK_ITEMS } from "../kernel/wasm-core/index.js";
import {
  checkTaken,
  itemSchema,
  type Layout,
  layoutFields,
  rectangleSchema,
} from "../features/grid/index.js";
import {
  type Diagnostic,
  hasErrors,
  type Lines,
  parseJson,
  schemaDiagnostics,
} from "../kernel/text/index.js";
import { readTextFile } from "./read-file.js";

const MAX_FILE_BYTES = 8 * 2 ** 20;

export interface FitProblem extends Layout {
  items: GridItem[];
}

/** The length is checked first, so that a list far too long is refused without a look at its entries. */
const listOf = <Entry extends z.ZodType>(entry: Entry): z.ZodType<z.output<Entry>[]> =>
  z.array(z.any()).max(MAX_PACK_ITEMS).pipe(z.array(entry));

const fields = { ...layoutFields, taken: listOf(rectangleSchema).optional(), items: listOf(itemSchema) };
const problemSchema = z.object(fields).superRefine(checkTaken);

/** Gives no problem if the file has errors. A field that means nothing here, such as a name, is only a warning. */
export function readFitFile(file: string): { problem?: FitProblem; diagnostics: Diagnostic[]; lines: Lines } {
  const source = readTextFile(file, MAX_FILE_BYTES);
  const document = parseJson(source.text);
  const { lines, root } = document;
  const diagnostics = [...source.diagnostics, ...document.diagnostics];
  if (hasErrors(diagnostics)) return { diagnostics, lines };

  const known = Object.keys(fields);
  const keys =
    root?.type === "object" ? root.members.map(({ key }) => key).filter((key) => !known.includes(key)) : [];
  const unknown = schemaDiagnostics(
    [{ code: "unrecognized_keys", keys, path: [], message: "" }],
    document,
    known,
  );
  diagnostics.push(...unknown.map((diagnostic) => ({ ...diagnostic, severity: "warning" as const })));

  const result = problemSchema.safeParse(document.value);
  if (result.success) return { problem: result.data, diagnostics, lines };
  return { diagnostics: [...schemaDiagnostics(result.error.issues, document), ...diagnostics], lines };
}
