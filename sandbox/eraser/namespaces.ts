export interface Token {
  start: number;
  end: number;
  isType: boolean;
  identifierRole: number | null;
}

export const NAMESPACE_WITH_CODE = "A namespace may hold only types. Put its code in a module of its own.";

const VALUE_KEYWORDS = new Set(["const", "let", "var", "function", "class", "enum"]);
/** Sucrase's `IdentifierRole.Access`: a name that an expression reads, or a word such as `type` before a name. */
const ACCESS = 0;
/** What follows these is parsed as an expression in types too: `[Symbol.iterator]`, or a declared class's base. */
const IN_TYPES = new Set<string | undefined>(["[", "extends"]);

/** Sucrase takes every namespace for a type and erases it, so one that holds code is an error, in sucrase's form. */
export function refuseNamespaces(code: string, tokens: readonly Token[]): void {
  const words = tokens
    .filter(({ isType }) => isType)
    .map(({ start, end, identifierRole }) => ({ start, text: code.slice(start, end), identifierRole }));
  /** For each open brace, whether it lies in a namespace, or in something declared, where nothing is code. */
  const blocks: ("plain" | "namespace" | "declared")[] = [];
  let next: "namespace" | "declared" | undefined;
  words.forEach(({ start, text, identifierRole }, i) => {
    const inside = blocks.at(-1) ?? "plain";
    const beforeName = /^[\p{L}_$]/u.test(words[i + 1]?.text ?? "");
    const isCode = beforeName
      ? VALUE_KEYWORDS.has(text)
      : identifierRole === ACCESS && !IN_TYPES.has(words[i - 1]?.text);
    if (text === "{" || text === "${") blocks.push(inside === "declared" ? inside : (next ?? inside));
    else if (text === "}") blocks.pop();
    else if (text === "declare" && beforeName) next = "declared";
    else if ((text === "namespace" || text === "module") && beforeName) next ??= "namespace";
    else if (isCode && inside === "namespace" && next !== "declared") {
      const lines = code.slice(0, start).split("\n");
      const loc = { line: lines.length, column: lines.at(-1)!.length + 1 };
      throw Object.assign(new SyntaxError(NAMESPACE_WITH_CODE), { loc });
    }
    if (["{", "}", ";", "export"].includes(text)) next = undefined;
  });
}
