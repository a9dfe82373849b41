import { parse } from "sucrase/dist/parser/index.js";
import { API_MODULE } from "../../../sandbox/mailbox.js";
import { NAMESPACE_WITH_CODE } from "../../../sandbox/eraser/namespaces.js";
import { stripTypes } from "../../../sandbox/typescript.js";

const NAME = /^[\p{L}_$#]/u;
const OPERATORS = ["in", "of", "instanceof", "as", "satisfies"];

/** Whether a script has something that the sandbox cannot load by itself. Undefined if it does not parse. */
export function beyondSandbox(source: string, file: string, hasPackages: boolean): boolean | undefined {
  let code: string;
  try {
    // This drops imports of types alone, and bounds the parser's work, which a hostile script could make endless.
    code = stripTypes(source, file);
  } catch (error) {
    return (error as Error).message === NAMESPACE_WITH_CODE || undefined;
  }
  let tokens: ReturnType<typeof parse>["tokens"];
  try {
    ({ tokens } = parse(/(ts|x)$/i.test(file) ? code : source, false, false, false));
  } catch {
    return undefined;
  }
  const parsed = /(ts|x)$/i.test(file) ? code : source;
  const text = (i: number): string => (tokens[i] ? parsed.slice(tokens[i].start, tokens[i].end) : "");
  return tokens.some(({ end }, i) => {
    const word = text(i);
    if (word === "@") return !/^[`}]$/.test(text(i - 1)) || !/^(`|\$\{)$/.test(text(i + 1));
    if (word === "using" || word === "accessor") {
      const next = text(i + 1);
      return (
        NAME.test(next) &&
        !OPERATORS.includes(next) &&
        /^[ \t]+$/.test(parsed.slice(end, tokens[i + 1]!.start))
      );
    }
    if ((word !== "from" && word !== "import") || text(i - 1) === ".") return false;
    const literal = text(word === "import" && text(i + 1) === "(" ? i + 2 : i + 1);
    if (!/^["']/.test(literal)) return false;
    const specifier = literal.slice(1, -1);
    return specifier.startsWith(".") ? /\.c[jt]s$/i.test(specifier) : hasPackages && specifier !== API_MODULE;
  });
}
