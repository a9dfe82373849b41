/** What an expression gives. A list is a list of strings. */
export type RuleType = "number" | "boolean" | "string" | "list";

/** Something the game knows, which rules read through a mutator of the same name. */
export type RuleFact = {
  description?: string;
  /** Other names that it can be set by. */
  aliases?: readonly string[];
  /** True if it has no mutator of its own, and only declared mutators read it. */
  hidden?: boolean;
} & (
  | { type: "number"; /** 0 if omitted. With null it is absent until set. */ default?: number | null }
  /** An event is a boolean whose age rules can test, with `StartingAt` and `StoppingAfter`. */
  | { type: "boolean" | "event"; default?: boolean }
  /** One of its options, or none. */
  | {
      type: "choice";
      options: readonly string[];
      default?: string;
      synonyms?: Readonly<Record<string, string>>;
    }
  /** Any number of names. `ignoring` is a pattern for the parts of a name that make no difference. */
  | { type: "set"; ignoring?: string }
  /** A number for each name. A name that was never set gives the sum of the tables in `sumOf`, or 0. */
  | { type: "table"; ignoring?: string; sumOf?: readonly string[] }
  /** Measurements for each name. One number stands for as many as the table `countedBy` has of that name. */
  | { type: "samples"; ignoring?: string; countedBy?: string }
);

/** The fields by which a mutator takes one name, and a list of names. */
interface Named {
  name?: string;
  names?: string;
}

/** A mutator that reads facts. */
export type RuleMutator = {
  fact: string;
  description?: string;
  /** For the reference: what of its behaviour is inferred rather than documented. */
  inferred?: string;
  /** Given wherever a file uses it. */
  warning?: string;
} & (
  | /** A fact's value. `absent` adds a `Default` field; `variant` adds a boolean field that reads another fact. */
    { kind: "read"; absent?: number; variant?: { field: string; fact: string } }
    /** Whether an event is on and of the right age. It counts as over after `atMost` seconds. */
  | { kind: "during"; stoppingAfter?: number; atMost?: number }
  /** Whether a boolean is set, or a table has any of some names. */
  | { kind: "any"; table: string; of: readonly string[] }
  /** `Then` or `Else`, by a boolean. */
  | { kind: "if" }
  /** The option named after a choice's value, or the first that a set has; else `Default`. */
  | {
      kind: "select";
      /** For a set: the keys to offer. Any other that starts with `prefix` is accepted too. */
      options?: readonly string[];
      prefix?: string;
      /** Keys that are allowed, and do nothing. */
      ignored?: readonly string[];
      /** Further keys, each for an option. The `unofficial` ones work with a warning. */
      synonyms?: Readonly<Record<string, string>>;
      unofficial?: Readonly<Record<string, string>>;
      /** `Default` may be left out when `given` options are there, and `option` then stands in for it. */
      fallback?: { option: string; given: number };
      /** Makes a missing `Default` this warning instead of an error. */
      withoutDefault?: string;
      /** While this choice has another value, `Default` is used. */
      onlyIn?: { fact: string; option: string };
      /** Warns where `option` differs from `gets`, which the game uses in its place. */
      confuses?: { option: string; gets: string };
    }
  /** The option whose key, such as "Mining,x,2", fits a choice and some numbers from 1 to `highest` best. */
  | { kind: "match"; numbers: readonly string[]; highest: number }
  /** The entry of `Values` for a number, the first being for `from`. `count` fixes how many there must be. */
  | { kind: "index"; from: number; count?: number; lenient?: boolean }
  /** Whether a set has a name. */
  | ({ kind: "has" } & Named)
  /** The sum of a table over some names, or over all. */
  | ({ kind: "sum"; required?: boolean } & Named)
  /** The least, most or mean of some names' samples. */
  | ({ kind: "combine"; by: "Min" | "Max" | "Average" } & Named)
  /** How much a table rose in the last `Seconds`, and what the table `plus` has. */
  | ({ kind: "recent"; plus?: string } & Named)
  /** Selects by whether a table rose in the last `CooldownTime`, or the set `forced` has the name. */
  | ({ kind: "cooldown"; forced?: string } & Named)
  /** Draws names, each less often as the table says it is rarer. Failing that the file may, at `rarityAt`. */
  | ({ kind: "choose"; known?: string; rarityAt?: { module: string; field: string } } & Named)
);

interface Described {
  description?: string;
  /** Given wherever a file uses the field. */
  warning?: string;
  /** The name that this field is another spelling of. */
  means?: string;
}

export interface RuleGroup extends Described {
  type?: undefined;
  fields?: Readonly<Record<string, RuleSlot>>;
  /** The slots of keys that begin a certain way, and of all other keys. Otherwise those get a warning. */
  prefixes?: Readonly<Record<string, RuleSlot>>;
  others?: RuleSlot;
  /** The slot when the file gives something other than a group. */
  or?: RuleSlot;
}

/**
 * A place in a rule file. "raw" takes no expression, and "any" takes its type from what it holds. The entries of
 * "waves", "messages" and "sounds" come out as events.
 */
export type RuleSlot =
  | RuleType
  | "ranges"
  | "pool"
  | "raw"
  | "any"
  | "waves"
  | "messages"
  | "sounds"
  | RuleGroup
  | (Described &
      (
        | { type: "number"; default?: number; min?: number; max?: number; orBoolean?: boolean }
        | { type: "boolean"; default?: boolean }
        | { type: "string"; default?: string }
        | { type: "list" | "pool"; default?: readonly string[] }
        | { type: "raw"; holds?: "string" | "list" }
        | { type: "array"; of: RuleSlot }
        | { type: "messages"; sender?: string }
        | { type: "any" | "ranges" | "waves" | "sounds" }
      ));

/** What one game's rule files can read and set. It is plain data, so it can be kept as JSON. */
export interface RuleVocabulary {
  facts?: Readonly<Record<string, RuleFact>>;
  mutators?: Readonly<Record<string, RuleMutator>>;
  /** The modules of a file. Without them a file may hold anything, and types are inferred. */
  outputs?: Readonly<Record<string, RuleSlot>>;
  /** The number fact by which an array on a field picks its entry. */
  players?: string;
  /** The tables that a scenario's `spawn` and `kill` change. */
  population?: { alive: string; killed?: string };
}

/** Declares a game's facts, mutators and outputs, keeping their names and types for `set` and `get`. */
export function defineVocabulary<const Vocabulary extends RuleVocabulary>(
  vocabulary: Vocabulary,
): Vocabulary {
  return vocabulary;
}
