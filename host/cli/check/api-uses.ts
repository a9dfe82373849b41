import { parse } from "sucrase/dist/parser/index.js";
import { IdentifierRole, isDeclaration, type Token } from "sucrase/dist/parser/tokenizer/index.js";
import { API_MODULE } from "../../../sandbox/mailbox.js";
import { stripTypes } from "../../../sandbox/typescript.js";

/** A place where a script reaches for a capability. */
export interface ApiUse {
  capability: string;
  /** Absent where the capability is passed on as a whole. */
  member?: string;
  called: boolean;
  /** The first argument, if it is a plain string. */
  literal?: string;
  offset: number;
}

/** What a local name stands for: `[]` the whole module, `["storage"]` a capability. */
type Bindings = Map<string, string[]>;

const READS = [IdentifierRole.Access, IdentifierRole.ObjectShorthand, IdentifierRole.ExportAccess];

class Script {
  private readonly tokens: Token[];
  private readonly scopes: ReturnType<typeof parse>["scopes"];

  constructor(private readonly source: string) {
    ({ tokens: this.tokens, scopes: this.scopes } = parse(source, false, true, false));
  }

  uses(): ApiUse[] {
    const bindings = this.bindings();
    const shadowed = this.shadowed(bindings);
    return this.tokens.flatMap((token, i) => {
      const name = this.text(i);
      const bound = bindings.get(name);
      if (!bound || token.isType || !READS.includes(token.identifierRole!)) return [];
      return shadowed.get(name)?.[i] ? [] : this.usesAt(i, bound);
    });
  }

  private text(i: number): string {
    const token = this.tokens[i];
    return token ? this.source.slice(token.start, token.end) : "";
  }

  private string(i: number): string | undefined {
    if (this.text(i) === "`") return this.text(i + 2) === "`" ? this.text(i + 1) : undefined;
    return /^["']([^\\]*)["']$/.exec(this.text(i))?.[1];
  }

  private bindings(): Bindings {
    const bindings: Bindings = new Map();
    let clause: Bindings = new Map();
    this.tokens.forEach(({ identifierRole, isType }, i) => {
      if (identifierRole === IdentifierRole.ImportDeclaration && !isType) {
        const imported = this.text(this.text(i - 1) === "as" ? i - 2 : i);
        clause.set(this.text(i), imported === "*" ? [] : [imported]);
      } else if (clause.size > 0 && this.text(i - 1) === "from" && this.string(i) !== undefined) {
        if (this.string(i) === API_MODULE) for (const [name, bound] of clause) bindings.set(name, bound);
        clause = new Map();
      }
    });
    return bindings;
  }

  /** For each imported name, the tokens at which an inner declaration hides it. Scopes come innermost first. */
  private shadowed(bindings: Bindings): Map<string, Uint8Array> {
    const hidden = new Map<string, Uint8Array>();
    this.tokens.forEach((token, i) => {
      const name = this.text(i);
      if (!bindings.has(name) || token.isType || !isDeclaration(token)) return;
      const hoisted = token.identifierRole === IdentifierRole.FunctionScopedDeclaration;
      const scope = this.scopes.find(
        ({ startTokenIndex, endTokenIndex, isFunctionScope }) =>
          startTokenIndex <= i && i < endTokenIndex && (isFunctionScope || !hoisted),
      );
      if (!hidden.has(name)) hidden.set(name, new Uint8Array(this.tokens.length));
      if (scope) hidden.get(name)!.fill(1, scope.startTokenIndex, scope.endTokenIndex);
    });
    return hidden;
  }

  /** Follows `.name`, `?.name` and `["name"]` from the name at token `first`. */
  private usesAt(first: number, bound: readonly string[]): ApiUse[] {
    const names = [...bound];
    let next = first + 1;
    while (names.length < 2) {
      const indexed =
        this.text(next) === "[" && this.text(next + 2) === "]" ? this.string(next + 1) : undefined;
      if (indexed === undefined && !/^\??\.$/.test(this.text(next))) break;
      names.push(indexed ?? this.text(next + 1));
      next += indexed === undefined ? 2 : 3;
    }
    const [capability, member] = names;
    if (capability === undefined) return [];
    while (this.tokens[next]?.isType) next++;
    const called = this.text(next) === "(";
    const whole = /^[,)]$/.test(this.text(next + (this.text(next + 1) === "`" ? 4 : 2)));
    const literal = called && whole ? this.string(next + 1) : undefined;
    return [{ capability, member, called, literal, offset: this.tokens[first]!.start }];
  }
}

/** Where a script uses what it imports from "modyard/mod". Nothing, for one that does not parse. */
export function apiUses(source: string): ApiUse[] {
  if (!source.includes(API_MODULE)) return [];
  try {
    // This bounds the parser's work, which a hostile script could make endless.
    stripTypes(source, "", () => undefined);
    return new Script(source).uses();
  } catch {
    return [];
  }
}
