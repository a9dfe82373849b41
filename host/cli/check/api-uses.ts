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

type Scope = ReturnType<typeof parse>["scopes"][number];

const READS = [IdentifierRole.Access, IdentifierRole.ObjectShorthand, IdentifierRole.ExportAccess];

class Script {
  private readonly tokens: Token[];
  private readonly scopes: Scope[];

  constructor(
    private readonly source: string,
    hasJsx: boolean,
  ) {
    ({ tokens: this.tokens, scopes: this.scopes } = parse(source, hasJsx, true, false));
  }

  uses(): ApiUse[] {
    const bindings = this.bindings();
    const hidden = new Map<Scope, Set<string>>();
    for (const [token, name, , open] of this.mentions(bindings)) {
      if (!isDeclaration(token)) continue;
      const hoisted = token.identifierRole === IdentifierRole.FunctionScopedDeclaration;
      const scope = open.findLast(({ isFunctionScope }) => isFunctionScope || !hoisted)!;
      hidden.set(scope, (hidden.get(scope) ?? new Set<string>()).add(name));
    }
    const uses: ApiUse[] = [];
    for (const [token, name, i, open] of this.mentions(bindings)) {
      if (!READS.includes(token.identifierRole!) || open.some((scope) => hidden.get(scope)?.has(name)))
        continue;
      uses.push(...this.usesAt(i, bindings.get(name)!));
    }
    return uses;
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

  /** Each token that spells an imported name, with the scopes around it, the outermost first. */
  private *mentions(bindings: Bindings): Generator<[Token, name: string, index: number, open: Scope[]]> {
    // The parser lists a scope when it ends, so of those that start together the outermost is last.
    const coming = [...this.scopes].sort((a, b) => b.startTokenIndex - a.startTokenIndex);
    const open: Scope[] = [];
    for (const [i, token] of this.tokens.entries()) {
      while (open.length > 0 && open.at(-1)!.endTokenIndex <= i) open.pop();
      while (coming.at(-1)?.startTokenIndex === i) open.push(coming.pop()!);
      if (!token.isType && bindings.has(this.text(i))) yield [token, this.text(i), i, open];
    }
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
export function apiUses(source: string, file = ""): ApiUse[] {
  if (!source.includes(API_MODULE)) return [];
  try {
    // This bounds the parser's work, which a hostile script could make endless.
    stripTypes(source, file);
    return new Script(source, /x$/i.test(file)).uses();
  } catch {
    return [];
  }
}
