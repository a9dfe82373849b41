/** A bracketed value, such as `(Name="W",Command="MoveForward")`. */
export interface Struct {
  /** From its opening bracket to its closing one: what follows on the line is not part of it. */
  readonly text: string;
  /** By lower-case name. A nested struct is left as text. */
  readonly fields: ReadonlyMap<string, string>;
}

function unquote(value: string, escapes: boolean): string {
  if (!value.startsWith('"')) return value;
  const inner = value.slice(1, Math.max(1, value.lastIndexOf('"')));
  return escapes ? inner.replace(/\\(["\\])/g, "$1") : inner;
}

function scan(value: string, escapes: boolean): Struct | string {
  const fields = new Map<string, string>();
  let depth = 0;
  let quoted = false;
  let start = 1;
  for (let i = 0; i < value.length; i++) {
    const character = value[i];
    if (character === '"') quoted = !quoted;
    else if (quoted && escapes && character === "\\") i++;
    if (quoted) continue;
    if (character === "(") depth++;
    else if (character === ")") depth--;
    if (depth > 0 && (depth > 1 || character !== ",")) continue;
    const field = value.slice(start, i);
    const equals = field.indexOf("=");
    if (equals > 0) {
      fields.set(
        field.slice(0, equals).trim().toLowerCase(),
        unquote(field.slice(equals + 1).trim(), escapes),
      );
    }
    start = i + 1;
    if (depth === 0) return { text: value.slice(0, start), fields };
  }
  return quoted ? "a quote is never closed" : 'the closing ")" is missing';
}

/** Gives the struct that `value` starts with, or what is wrong with it. */
export function parseStruct(value: string): Struct | string {
  if (!value.startsWith("(")) return 'its value must start with "("';
  const struct = scan(value, true);
  // In `Name="\"` the backslash is a key, and escapes nothing.
  return typeof struct === "string" && value.includes("\\") ? scan(value, false) : struct;
}

export function flag({ fields }: Struct, name: string): boolean {
  return /^(true|yes|on|1)$/i.test(fields.get(name) ?? "");
}

/** Reads `+200.0`, `-.1` and `0.25f`. */
export function decimal(text: string | undefined, otherwise: number): number {
  const value = parseFloat(text ?? "");
  return Number.isFinite(value) ? value : otherwise;
}
