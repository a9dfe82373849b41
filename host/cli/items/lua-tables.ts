// Works out the tables that a Lua file writes out. It follows no call, loop or condition, so nothing of the file runs.
import type { Expression, Node, Statement, TableConstructorExpression } from "luaparse";
import { fromBytes } from "./lua-syntax.js";

export interface Position {
  line: number;
  column: number;
}

/** Stands for a value that only running the file would give. */
export class LeftOut {
  constructor(readonly what: string) {}
}

type Key = string | number;
export type LuaValue = string | number | boolean | undefined | Table | LeftOut;

export class Table {
  readonly entries = new Map<Key, { value: LuaValue; at: Position }>();
  /** The keys that its constructor gives twice, and those that are not known. */
  readonly oddKeys: { key: Key | undefined; at: Position }[] = [];

  get(key: Key): LuaValue {
    return this.entries.get(key)?.value;
  }

  set(key: LuaValue, value: LuaValue, at: Position): void {
    if (!isKey(key)) this.oddKeys.push({ key: undefined, at });
    else if (value === undefined) this.entries.delete(key);
    else this.entries.set(key, { value, at });
  }
}

const MAX_JOINED_CHARS = 4_096;
const VECTOR = /^vec(tor)?[234]?$/;
const COMPUTED = new LeftOut("a computed value");
const ARITHMETIC: Record<string, (a: number, b: number) => number> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "//": (a, b) => Math.floor(a / b),
  "^": (a, b) => a ** b,
};

const isKey = (value: LuaValue): value is Key => typeof value === "string" || typeof value === "number";
const positionOf = ({ loc }: Node): Position => ({ line: loc!.start.line, column: loc!.start.column + 1 });

function combine(operator: string, a: LuaValue, b: LuaValue): LuaValue {
  if (operator === ".." && isKey(a) && isKey(b))
    return `${a}${b}`.length > MAX_JOINED_CHARS ? COMPUTED : `${a}${b}`;
  const result = typeof a === "number" && typeof b === "number" ? ARITHMETIC[operator]?.(a, b) : undefined;
  return Number.isFinite(result) ? result : COMPUTED;
}

export class LuaFile {
  /** Local ones too. */
  readonly variables = new Table();
  readonly returned: LuaValue;
  /** The statements that would have to run. */
  readonly skipped: { what: string; at: Position }[] = [];

  constructor(statements: readonly Statement[]) {
    for (const statement of statements) {
      if (statement.type === "ReturnStatement") this.returned = this.valueOf(statement.arguments[0]);
      else if (statement.type === "LocalStatement" || statement.type === "AssignmentStatement") {
        const values = statement.init.map((value) => this.valueOf(value));
        statement.variables.forEach((variable, i) => this.assign(variable, values[i]));
      } else {
        const kind = statement.type.replace(/(Numeric|Generic)?(Statement|Declaration)$/, "").toLowerCase();
        const what = kind === "call" || kind === "function" ? kind : `"${kind}" statement`;
        this.skipped.push({ what, at: positionOf(statement) });
      }
    }
  }

  /** The table and key that a name or an index stands for. With `making`, tables from other files are supplied. */
  private placeOf(node: Expression, making: boolean): [LuaValue, LuaValue] {
    if (node.type === "Identifier") return [this.variables, node.name];
    if (node.type !== "MemberExpression" && node.type !== "IndexExpression") return [undefined, undefined];
    const key = node.type === "MemberExpression" ? node.identifier.name : this.valueOf(node.index);
    const [outer, name] = this.placeOf(node.base, making);
    if (!(outer instanceof Table && isKey(name))) return [undefined, key];
    if (making && !(outer.get(name) instanceof Table)) outer.set(name, new Table(), positionOf(node));
    return [outer.get(name), key];
  }

  private assign(variable: Expression, value: LuaValue): void {
    const [table, key] = this.placeOf(variable, true);
    if (table instanceof Table) table.set(key, value, positionOf(variable));
    else this.skipped.push({ what: "assignment", at: positionOf(variable) });
  }

  private valueOf(node: Expression | undefined): LuaValue {
    switch (node?.type) {
      case undefined:
      case "NilLiteral":
        return undefined;
      case "StringLiteral":
        return fromBytes(node.value);
      case "NumericLiteral":
      case "BooleanLiteral":
        return node.value;
      case "TableConstructorExpression":
        return this.tableOf(node.fields);
      case "FunctionDeclaration":
        return new LeftOut("a function");
      case "UnaryExpression":
        return node.operator === "-" ? combine("-", 0, this.valueOf(node.argument)) : COMPUTED;
      case "BinaryExpression":
        return combine(node.operator, this.valueOf(node.left), this.valueOf(node.right));
      case "LogicalExpression": {
        const [left, right] = [this.valueOf(node.left), this.valueOf(node.right)];
        // In `Shared = Shared or {}`, the first is from another file.
        if (left instanceof LeftOut)
          return node.operator === "or" && right instanceof Table ? right : COMPUTED;
        return (left !== undefined && left !== false) === (node.operator === "or") ? left : right;
      }
      case "CallExpression":
        if (node.base.type !== "Identifier" || !VECTOR.test(node.base.name)) return new LeftOut("a call");
        return this.tableOf(node.arguments.map((value) => ({ type: "TableValue", value })));
      default: {
        const [table, key] = this.placeOf(node!, false);
        return (table instanceof Table && isKey(key) ? table.get(key) : undefined) ?? COMPUTED;
      }
    }
  }

  private tableOf(fields: TableConstructorExpression["fields"]): Table {
    const table = new Table();
    let count = 0;
    for (const field of fields) {
      const key =
        field.type === "TableValue"
          ? ++count
          : field.type === "TableKey"
            ? this.valueOf(field.key)
            : field.key.name;
      const at = positionOf(field.type === "TableValue" ? field.value : field);
      if (isKey(key) && table.entries.has(key)) table.oddKeys.push({ key, at });
      table.set(key, this.valueOf(field.value), at);
    }
    return table;
  }
}
