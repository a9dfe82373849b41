import luaparse, { type Chunk } from "luaparse";
import type { Diagnostic } from "../../kernel/text/index.js";

/** Comments and strings, which stay as they are, and then what FiveM's Lua and Lua 5.4 add to Lua 5.3, and a web page's no-break space. */
const TOKENS = new RegExp(
  [
    /(?:--)?\[(=*)\[[^]*?(?:\]\1\]|$)|--[^\n]*|"(?:\\[^]|[^"\\\n])*"?|'(?:\\[^]|[^'\\\n])*'?/.source,
    /(`[^`\n]*`)|(\/\*[^]*?(?:\*\/|$)|\?(?=[.[:])|\u00a0|< *(?:const|close) *>)|(\.\.|<<|>>|[-+*/%^&|])=/
      .source,
  ].join("|"),
  "g",
);

function asPlainLua(text: string): string {
  return text.replace(TOKENS, (token, _level, hashed?: string, idle?: string, operator?: string) => {
    if (hashed) return JSON.stringify(hashed.slice(1, -1));
    if (idle) return idle.replace(/[^\n]/g, " ");
    // The name stands for a value that is not known, so that `a += 1` is never taken for `a = 1`.
    return operator ? `= _ ${operator}` : token;
  });
}

/** The parser reads a byte as a character, as Lua does. */
export const fromBytes = (text: string): string => Buffer.from(text, "latin1").toString();

function parse(text: string): Chunk | Diagnostic {
  const bytes = Buffer.from(text).toString("latin1");
  try {
    return luaparse.parse(bytes, {
      luaVersion: "5.3",
      locations: true,
      comments: false,
      encodingMode: "pseudo-latin1",
    });
  } catch (error) {
    const { line = 1, index = 0, message } = error as Error & { line?: number; index?: number };
    const before = bytes.slice(0, index);
    // The parser names only the first byte of a character such as a curly quote.
    const [character = ""] = fromBytes(bytes.slice(index, index + 4));
    const said = fromBytes(message.replace(/^\[.*?\] /, "")).replace(
      "symbol '\ufffd'",
      () => `symbol '${character}'`,
    );
    const why = error instanceof RangeError ? "it is nested too deeply" : said;
    return {
      severity: "error",
      code: "syntax-error",
      message: `This is not Lua: ${why}.`,
      path: [],
      line,
      column: fromBytes(before.slice(before.lastIndexOf("\n") + 1)).length + 1,
    };
  }
}

/** Parses a whole file, or the bare entries that are published for pasting into one. */
export function parseLua(text: string): Chunk | Diagnostic {
  const plain = asPlainLua(text);
  const whole = parse(plain);
  if ("body" in whole) return whole;
  const entries = parse(`return {${plain}\n}`);
  return "body" in entries || entries.line > whole.line ? entries : whole;
}
