import { foldCase } from "../../../kernel/wasm-core/rules/program.js";
import { fail } from "../../../errors.js";
import { didYouMean, quote } from "../../../kernel/text/index.js";
import type { RuleFact, RuleVocabulary } from "../vocabulary.js";

/** A declared fact. In a register a boolean is 0 or 1, an event its first step or NaN, a choice 1 + its index. */
export interface Fact {
  readonly name: string;
  readonly type: RuleFact["type"];
  readonly declared: RuleFact;
  readonly index: number;
  readonly initial: number;
  readonly options: readonly string[];
  /** Whether it has a value for each name. */
  readonly keyed: boolean;
  /** What is left of a name when all that makes no difference is gone. */
  keyOf(name: string): string;
}

/** What a program can ask of one key: `risen` is how much it rose before this step, `roseAt` when it last did. */
export type Part = "value" | "present" | "risen" | "roseAt" | "count" | "min" | "max";

const TYPES: readonly RuleFact["type"][] = [
  "number",
  "boolean",
  "event",
  "choice",
  "set",
  "table",
  "samples",
];
const squeeze = (name: string): string => foldCase(name).replace(/[\s_-]/g, "");

/** The number of a choice's option, however it is spelled; 0 if it has no such option. */
export function optionNumber({ declared }: Pick<Fact, "declared">, spelling: string): number {
  if (declared.type !== "choice") return 0;
  const exact = declared.options.indexOf(spelling);
  if (exact >= 0) return exact + 1;
  const meant = Object.entries(declared.synonyms ?? {}).find(
    ([synonym]) => squeeze(synonym) === squeeze(spelling),
  );
  return declared.options.findIndex((option) => squeeze(option) === squeeze(meant?.[1] ?? spelling)) + 1;
}

function initialOf(declared: RuleFact): number {
  if (declared.type === "number") return declared.default === null ? NaN : (declared.default ?? 0);
  if (declared.type === "event") return declared.default ? 0 : NaN;
  if (declared.type === "choice") return optionNumber({ declared }, declared.default ?? "");
  return declared.type === "boolean" && declared.default ? 1 : 0;
}

function makeFact(name: string, declared: RuleFact, index: number): Fact {
  const type = declared?.type;
  if (!TYPES.includes(type))
    fail("bad-vocabulary", `The type of the fact ${quote(name)} must be one of ${TYPES.join(", ")}.`);
  const options = declared.type === "choice" ? declared.options : [];
  if (!Array.isArray(options)) fail("bad-vocabulary", `The choice ${quote(name)} needs a list of options.`);
  const ignored =
    "ignoring" in declared && declared.ignoring ? new RegExp(declared.ignoring, "gi") : undefined;
  const keyOf = (key: string): string => foldCase(ignored ? key.replace(ignored, "") : key).normalize();
  const keyed = type === "set" || type === "table" || type === "samples";
  return { name, type, declared, index, initial: initialOf(declared), options, keyed, keyOf };
}

/** The facts of one vocabulary. */
export class Facts {
  readonly all: readonly Fact[];
  readonly names: readonly string[];
  /** What mods' scripts publish. No name leads to it. */
  readonly published: Fact;
  private readonly byName = new Map<string, Fact>();

  constructor({ facts = {}, mutators = {} }: RuleVocabulary) {
    const declared = Object.entries(facts).map(([name, fact], index) => makeFact(name, fact, index));
    this.published = makeFact("", { type: "table", hidden: true }, declared.length);
    this.names = Object.keys(facts);
    this.all = [...declared, this.published];
    for (const fact of declared) {
      for (const name of [fact.name, ...(fact.declared.aliases ?? [])]) {
        if (this.byName.has(foldCase(name))) fail("bad-vocabulary", `Two facts are named ${quote(name)}.`);
        this.byName.set(foldCase(name), fact);
      }
    }
    for (const { declared: one } of declared) {
      const tables =
        one.type === "table" ? one.sumOf : one.type === "samples" && one.countedBy ? [one.countedBy] : [];
      for (const table of tables ?? []) {
        if ("sumOf" in this.expect(table, "table").declared)
          fail("bad-vocabulary", `The table ${quote(table)} is itself a sum.`);
      }
    }
    for (const [name, { kind, fact }] of Object.entries(mutators)) {
      const readsItPlainly = ["read", "if", "select", "index"].includes(kind);
      if (readsItPlainly && !this.find(name) && this.find(fact))
        this.byName.set(foldCase(name), this.find(fact)!);
    }
  }

  /** By its name, an alias, or the name of a selector that reads it. */
  find(name: string): Fact | undefined {
    return this.byName.get(foldCase(name));
  }

  get(name: string): Fact {
    return this.find(name) ?? fail("unknown-fact", this.complaintAbout(name));
  }

  private complaintAbout(name: string): string {
    return `There is no fact ${quote(name)}.${didYouMean(name, this.names)}`;
  }

  /** For a declaration that refers to a fact. */
  expect(name: string, ...types: RuleFact["type"][]): Fact {
    const fact = this.find(String(name)) ?? fail("bad-vocabulary", this.complaintAbout(String(name)));
    if (types.includes(fact.type)) return fact;
    return fail(
      "bad-vocabulary",
      `The fact ${quote(name)} is used as a ${types.join(" or ")}, but is a ${fact.type}.`,
    );
  }
}
