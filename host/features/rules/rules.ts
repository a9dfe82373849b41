import type { Dispose } from "../../../sandbox/capability.js";
import type { Diagnostic, Path } from "../../kernel/text/index.js";
import type { RuleVocabulary } from "./vocabulary.js";

/** The game picks a range by weight, then a number in it. A lone number in a file is one range. */
export interface RuleRange {
  min: number;
  max: number;
  weight: number;
}

/** A pool after every file has cleared it, added to it and removed from it, in that order. */
export interface RulePool {
  /** What is left, starting from the declared default. */
  members: string[];
  /** The net changes, for a game that keeps the starting members itself. */
  clear: boolean;
  add: string[];
  remove: string[];
}

export type RuleValue = number | boolean | string | string[] | RuleRange[] | RulePool | unknown[] | object;

/** `mod` is absent for a file that the game loaded itself. */
export interface RuleOrigin {
  file: string;
  mod?: string;
}

/** A value in force. Without a `file` it is the declared default. */
export interface RuleOutput extends Partial<RuleOrigin> {
  path: Path;
  value: RuleValue | undefined;
}

export interface RuleOverride {
  path: Path;
  winner: RuleOrigin & { line: number; column: number };
  loser: RuleOrigin;
}

interface Occurrence extends RuleOrigin {
  time: number;
  path: Path;
}

export interface RuleEvents {
  /** After each step. */
  step: { time: number };
  /** The outputs that a step, or loading or unloading a file, gave another value. The first lists all. */
  change: { time: number; outputs: RuleOutput[] };
  /** Without `enemies`, the wave draws on the whole pool. */
  wave: Occurrence & {
    name?: string;
    enemies?: string[];
    difficulty: number;
    distance: number;
    locations: number;
    diversity?: number | RuleRange[];
    alert: boolean;
  };
  /** Show `text` and `sender` as text: rule files control them. */
  message: Occurrence & { text: string; sender: string; type: string };
  sound: Occurrence & { cue: string };
  /** A pool changed. */
  pool: RulePool & { time: number; path: Path };
}

/** A refused file leaves the one of that name in force. A loaded one may have errors: those fields are left out. */
export type RuleLoad = { diagnostics: Diagnostic[] } & (
  { ok: true } | { ok: false; reason: string; message: string }
);

/** Plain data that survives JSON. Its layout is private. */
export interface RuleState {
  format: 1;
  [part: string]: unknown;
}

type Sample = number | readonly number[] | { min?: number; max?: number; average?: number } | null;

interface FactTypes {
  number: number | null;
  boolean: boolean;
  event: boolean;
  choice: string | number | null;
  set: string | readonly string[] | Readonly<Record<string, boolean>> | boolean | null;
  table: number | Readonly<Record<string, number | null>> | null;
  samples: Sample | Readonly<Record<string, Sample>>;
}

type ValueOfFact<Fact> = Fact extends { type: "choice"; options: readonly (infer Option)[] }
  ? Option | null
  : Fact extends { type: infer Type extends keyof FactTypes }
    ? FactTypes[Type]
    : never;

/** The values that a vocabulary's facts take. */
export type RuleFacts<Vocabulary extends RuleVocabulary> = {
  -readonly [Name in keyof NonNullable<Vocabulary["facts"]>]: ValueOfFact<
    NonNullable<Vocabulary["facts"]>[Name]
  >;
};

interface SlotTypes {
  number: number | undefined;
  boolean: boolean | undefined;
  string: string | undefined;
  list: string[] | undefined;
  ranges: RuleRange[] | undefined;
  pool: RulePool;
}

type TypeOfSlot<Slot> = Slot extends { type: infer Type } ? Type : Slot;
type InnerSlot<Slot, Key> = Slot extends { fields: infer Fields }
  ? Key extends keyof Fields
    ? Fields[Key]
    : Slot extends { others: infer Others }
      ? Others
      : unknown
  : Slot extends { others: infer Others }
    ? Others
    : unknown;

type ValueOfSlot<Slot, Keys> = Keys extends readonly [infer Key, ...infer Rest]
  ? ValueOfSlot<InnerSlot<Slot, Key>, Rest>
  : TypeOfSlot<Slot> extends infer Type extends keyof SlotTypes
    ? Slot extends { default: unknown }
      ? NonNullable<SlotTypes[Type]>
      : SlotTypes[Type]
    : RuleValue | undefined;

/** The type of the output at a path. It is never undefined where a default is declared. */
type RuleValueAt<Vocabulary extends RuleVocabulary, Keys extends Path> = ValueOfSlot<
  { fields: Vocabulary["outputs"] },
  Keys
>;

export interface RuleOptions {
  /** Rules advance in steps of this length, whatever the frame rate. 1 by default. */
  stepSeconds?: number;
  /** Decides every random draw. By default the host's, or 0. */
  seed?: number;
}

/** Rule files in layers, stepped through one world. */
export interface Rules<Vocabulary extends RuleVocabulary = RuleVocabulary> {
  /** Of the last step, in seconds. */
  readonly time: number;
  readonly stepSeconds: number;

  /** Adds a file above those that the game loaded before and below mods', or replaces the one of that name. */
  load(name: string, source: string | Uint8Array): RuleLoad;
  unload(name: string): void;

  /** Rules see facts at their next step. Names in a table are merged into it; `{}` empties it. */
  set(facts: Partial<RuleFacts<Vocabulary>>): void;
  /** A handle for setting one fact often. */
  fact<Name extends keyof RuleFacts<Vocabulary> & string>(
    name: Name,
  ): { set(value: RuleFacts<Vocabulary>[Name]): void };

  /** The value in force, a number as the shortest decimal of its 32-bit float. A variable is at "Vars", name. */
  get<const Keys extends Path>(...path: Keys): RuleValueAt<Vocabulary, Keys>;
  /** A handle for reading one value often, which follows reloads. A number is the 32-bit float itself. */
  output<const Keys extends Path>(...path: Keys): { readonly value: RuleValueAt<Vocabulary, Keys> };
  /** Every value that a file sets. */
  outputs(): RuleOutput[];
  /** Where a file replaces an earlier one's value. */
  overrides(): RuleOverride[];
  watch<Name extends keyof RuleEvents>(name: Name, listener: (event: RuleEvents[Name]) => void): Dispose;

  /** Starts a mission: time goes back to 0 and state is forgotten. Files and facts stay. */
  reset(seed?: number): void;
  save(): RuleState;
  /** Files are matched by name, and may be loaded before or after. A node that has moved starts afresh. */
  restore(state: RuleState): void;
}

/** Rules without a host, which the game steps itself. */
export interface StandaloneRules<
  Vocabulary extends RuleVocabulary = RuleVocabulary,
> extends Rules<Vocabulary> {
  /** Runs one step. The first is at time 0. */
  step(): void;
  /** Lets time pass, running the steps that fall due. */
  advance(seconds: number): void;
  /** Frees the files' memory in the core. */
  close(): void;
}
