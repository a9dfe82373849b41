import { foldCase } from "../../../kernel/wasm-core/rules/program.js";
import { fail } from "../../../errors.js";
import { quote } from "../../../kernel/text/index.js";
import { rootOf } from "../read/slots.js";
import type { RuleFact, RuleGroup, RuleMutator, RuleVocabulary } from "../vocabulary.js";
import { arithmetic } from "./arithmetic.js";
import { chance } from "./chance.js";
import { any, during, type Maker, published, read } from "./fact-readers.js";
import { condition, index, match, select } from "./fact-selectors.js";
import { choose, combine, cooldown, has, recent, sum } from "./fact-tables.js";
import { type Fact, Facts } from "./facts.js";
import type { Mutator } from "./mutator.js";
import { selectors } from "./selectors.js";
import { sequence } from "./sequence.js";
import { timeAndMemory } from "./time.js";
import { triggers } from "./triggers.js";

/** The mutators that every game has, under the headings of the reference. */
export const GENERIC_MUTATORS: Readonly<Record<string, readonly Mutator[]>> = {
  "Arithmetic, logic and text": arithmetic,
  Selectors: [...selectors, sequence],
  "Time and memory": timeAndMemory,
  Chance: chance,
  Triggers: triggers,
};

const MAKERS: { [Kind in RuleMutator["kind"]]: Maker<Kind> } = {
  read,
  during,
  any,
  if: condition,
  select,
  match,
  index,
  has,
  sum,
  combine,
  recent,
  cooldown,
  choose,
};

const NAMED = { name: "Name", names: "Names" };

/** The mutator that a fact gets when none is declared under its name. */
function ownMutator({ name: fact, type, declared: { description } }: Fact): RuleMutator {
  const byType: Partial<Record<RuleFact["type"], RuleMutator>> = {
    event: { kind: "during", fact },
    set: { kind: "has", fact },
    table: { kind: "sum", fact, ...NAMED },
    samples: { kind: "combine", fact, by: "Average", ...NAMED },
  };
  return { ...(byType[type] ?? { kind: "read", fact }), description };
}

/** A vocabulary made ready for reading files. */
export class Language {
  readonly facts: Facts;
  readonly modules: RuleGroup;
  /** The mutators that the vocabulary adds. */
  readonly own: Mutator[] = [];
  readonly published: Mutator;
  /** What an array directly on a field stands for. */
  readonly perPlayer: Mutator | undefined;
  /** By name in lower case. */
  readonly mutators = new Map<string, Mutator>();

  constructor(readonly vocabulary: RuleVocabulary) {
    const { mutators = {}, players } = vocabulary;
    this.facts = new Facts(vocabulary);
    this.modules = rootOf(vocabulary);
    for (const fact of this.facts.all) {
      if (!fact.declared.hidden && !Object.hasOwn(mutators, fact.name))
        this.own.push(this.make(fact.name, ownMutator(fact)));
    }
    for (const [name, declared] of Object.entries(mutators)) this.own.push(this.make(name, declared));
    this.published = published(this.facts);
    for (const mutator of [...Object.values(GENERIC_MUTATORS).flat(), this.published, ...this.own]) {
      const key = foldCase(mutator.name);
      if (this.mutators.has(key))
        fail("bad-vocabulary", `There is already a mutator ${quote(mutator.name)}.`);
      this.mutators.set(key, mutator);
    }
    this.perPlayer =
      players === undefined ? undefined : this.make("per player", { kind: "index", fact: players, from: 1 });
  }

  private make(name: string, declared: RuleMutator): Mutator {
    if (!Object.hasOwn(MAKERS, declared.kind)) {
      fail(
        "bad-vocabulary",
        `The kind of the mutator ${quote(name)} must be one of ${Object.keys(MAKERS).join(", ")}.`,
      );
    }
    const row = MAKERS[declared.kind](declared as never, this.facts);
    const summary = declared.description ?? this.facts.get(declared.fact).declared.description ?? "";
    return { ...row, name, summary, inferred: declared.inferred, warning: declared.warning };
  }
}

const languages = new WeakMap<RuleVocabulary, Language>();

export function languageOf(vocabulary: RuleVocabulary): Language {
  if (typeof vocabulary !== "object" || vocabulary === null)
    fail("bad-vocabulary", "A vocabulary must be an object.");
  if (!languages.has(vocabulary)) languages.set(vocabulary, new Language(vocabulary));
  return languages.get(vocabulary)!;
}
