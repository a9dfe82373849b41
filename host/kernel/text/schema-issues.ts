import type { z } from "zod";
import { type Diagnostic, formatPath, MAX_DIAGNOSTICS, type Path } from "./diagnostic.js";
import type { JsonDocument } from "./json-tree.js";
import { quote } from "./printable.js";
import { didYouMean } from "./suggest.js";

type Issue = z.core.$ZodIssue;
type Bound = z.core.$ZodIssueTooBig | z.core.$ZodIssueTooSmall;

interface Problem {
  readonly code: "missing-field" | "unknown-field" | "wrong-type" | "invalid-value";
  readonly message: string;
  readonly path: Path;
}

const KINDS: Record<string, string> = {
  string: "text",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
  array: "a list",
  tuple: "a list",
  object: "an object",
  record: "an object",
  function: "a function",
};
const UNITS: Record<string, readonly [one: string, many: string]> = {
  string: ["character", "characters"],
  array: ["entry", "entries"],
};
/** How zod's own messages begin. Any other was written by the schema's author, and is kept. */
const STOCK_MESSAGE = /^(Invalid|Too (big|small)|Unrecognized)/;

function valueAt(root: unknown, path: Path): unknown {
  let value = root;
  for (const key of path) {
    if (typeof value !== "object" || value === null || !Object.hasOwn(value, key)) return undefined;
    value = (value as Record<string | number, unknown>)[key];
  }
  return value;
}

function show(value: unknown): string {
  if (typeof value === "string") return quote(value);
  if (Array.isArray(value)) return "a list";
  return value !== null && (typeof value === "object" || typeof value === "function")
    ? KINDS[typeof value]!
    : String(value);
}

function boundText(issue: Bound, value: unknown): string {
  const [bound, closed, open] =
    issue.code === "too_big"
      ? [issue.maximum, "at most", "less than"]
      : [issue.minimum, "at least", "more than"];
  const relation = issue.exact ? "exactly" : issue.inclusive === false ? open : closed;
  const unit = UNITS[issue.origin];
  if (!unit) return `must be ${relation} ${bound}, not ${show(value)}.`;
  return `must have ${relation} ${bound} ${unit[bound === 1 ? 0 : 1]}.`;
}

function wanted(issue: Issue): string[] {
  if (issue.code === "invalid_type") return [KINDS[issue.expected] ?? issue.expected];
  if (issue.code === "invalid_value") return issue.values.map(show);
  if (issue.code !== "invalid_union") return [];
  if ("options" in issue && Array.isArray(issue.options)) return issue.options.map(show);
  return issue.errors.flatMap(([first]) => (first?.path.length === 0 ? wanted(first) : []));
}

function complaint(issue: Issue, value: unknown): string {
  if (issue.code === "too_big" || issue.code === "too_small") return boundText(issue, value);
  const choices = [...new Set(wanted(issue))];
  if (choices.length === 0) {
    const pattern = issue.code === "invalid_format" && issue.format === "regex" ? issue.pattern : undefined;
    return pattern ? `must match ${pattern}, and ${show(value)} does not.` : `cannot be ${show(value)}.`;
  }
  const words = choices.filter((choice) => choice.startsWith('"')).map((choice) => choice.slice(1, -1));
  const hint = typeof value === "string" ? didYouMean(value, words) : "";
  const list = choices.length > 1 ? `${choices.slice(0, -1).join(", ")} or ${choices.at(-1)}` : choices[0];
  return `must be ${list}, not ${show(value)}.${hint}`;
}

/** The one branch of a union that the value has the right shape for, if there is just one. */
function likelyBranch(issue: Issue): readonly Issue[] | undefined {
  if (issue.code !== "invalid_union") return undefined;
  const near = issue.errors.filter((branch) =>
    branch.every((one) => one.path.length > 0 || !wanted(one).length),
  );
  return near.length === 1 ? near[0] : undefined;
}

function* problems(
  issues: readonly Issue[],
  root: unknown,
  known: readonly string[],
  base: Path = [],
): Generator<Problem> {
  for (const issue of issues) {
    const path = [...base, ...issue.path.map((key) => (typeof key === "symbol" ? String(key) : key))];
    const name = path.length > 0 ? formatPath(path) : "The value";
    const value = valueAt(root, path);
    const branch = likelyBranch(issue);
    if (branch) {
      yield* problems(branch, root, known, path);
    } else if (issue.code === "unrecognized_keys") {
      for (const key of issue.keys) {
        const hint = didYouMean(
          key,
          known.filter((field) => field !== key),
        );
        const message = `${formatPath([...path, key])} is not a known field.${hint}`;
        yield { code: "unknown-field", message, path: [...path, key] };
      }
    } else if (value === undefined && issue.code !== "custom") {
      yield { code: "missing-field", message: `${name} is missing.`, path };
    } else if (issue.code === "invalid_key") {
      const reason = issue.issues.find(({ message }) => !STOCK_MESSAGE.test(message))?.message;
      yield {
        code: "invalid-value",
        message: `${name} is not a valid name${reason ? `: ${reason}` : "."}`,
        path,
      };
    } else {
      const own = path.length > 0 ? `${name}: ${issue.message}` : issue.message;
      const message = STOCK_MESSAGE.test(issue.message) ? `${name} ${complaint(issue, value)}` : own;
      yield { code: issue.code === "invalid_type" ? "wrong-type" : "invalid-value", message, path };
    }
  }
}

function firstProblems(
  issues: readonly Issue[],
  root: unknown,
  known: readonly string[],
  count: number,
): Problem[] {
  const found: Problem[] = [];
  for (const problem of problems(issues, root, known)) if (found.push(problem) >= count) break;
  return found;
}

/**
 * What a zod schema found wrong with `document.value`, in plain words and at its place in the file.
 * `knownFields` are offered for a field that the schema does not have.
 */
export function schemaDiagnostics(
  issues: readonly Issue[],
  document: Pick<JsonDocument, "value" | "positionOf">,
  knownFields: readonly string[] = [],
): Diagnostic[] {
  return firstProblems(issues, document.value, knownFields, MAX_DIAGNOSTICS).map((problem) => ({
    severity: "error",
    ...problem,
    ...document.positionOf(problem.path, problem.code === "unknown-field" ? "key" : "value"),
  }));
}

/** The first few problems as one message, for a value that came from no file. */
export function describeIssues(
  issues: readonly Issue[],
  value: unknown,
  knownFields: readonly string[] = [],
): string {
  return firstProblems(issues, value, knownFields, 3)
    .map(({ message }) => message)
    .join(" ");
}
