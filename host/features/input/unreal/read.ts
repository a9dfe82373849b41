import {
  decodeText,
  type Diagnostic,
  didYouMean,
  encodingWarnings,
  MAX_DIAGNOSTICS,
  quote,
  cleanText,
} from "../../../kernel/text/index.js";
import { inputFor, readBinding, UNREAL_KEY_NAMES, type UnrealBinding } from "./bindings.js";
import { type IniSection, type Place, readIni } from "./ini.js";
import { arrayOf, type BindingList, listOf, playerLists } from "./sections.js";
import { decimal, flag, parseStruct } from "./struct.js";

export interface UnrealOptions {
  /** The file that this one is layered on, such as BaseInput.ini. */
  base?: string | Uint8Array;
  /** The section to read, in any letter case. By default, the player's. */
  section?: string;
}

/** A problem in an .ini file. */
export interface UnrealDiagnostic extends Diagnostic {
  /** Present where the line is in the `base` file. */
  readonly inBase?: true;
}

/** Unreal 4's `AxisConfig` for one key. */
export interface AxisShape {
  readonly scale: number;
  readonly deadZone: number;
  readonly exponent: number;
}

export interface UnrealFile {
  readonly section: string | null;
  /** Every section that binds keys, with how many bindings it has. */
  readonly sections: readonly { name: string; bindings: number }[];
  readonly bindings: readonly UnrealBinding[];
  /** By Modyard's key name. */
  readonly shapes: ReadonlyMap<string, AxisShape>;
  readonly diagnostics: readonly UnrealDiagnostic[];
}

const START: Place = { inBase: false, line: 1, column: 1 };

/** Collects diagnostics, up to a limit for each code. */
class Report {
  readonly diagnostics: UnrealDiagnostic[] = [];
  readonly #counts = new Map<string, number>();

  wants(code: string): boolean {
    return (this.#counts.get(code) ?? 0) < MAX_DIAGNOSTICS;
  }

  add(
    severity: Diagnostic["severity"],
    code: string,
    message: string,
    place = START,
    path: string[] = [],
  ): void {
    if (!this.wants(code)) return;
    this.#counts.set(code, (this.#counts.get(code) ?? 0) + 1);
    const { line, column, inBase } = place;
    this.diagnostics.push({ severity, code, message, path, line, column, ...(inBase && { inBase }) });
  }
}

function textOf(source: string | Uint8Array, inBase: boolean, report: Report): string {
  if (typeof source === "string") return cleanText(source);
  const decoded = decodeText(source);
  for (const { code, message } of encodingWarnings(decoded))
    report.add("warning", code, message, { ...START, inBase });
  return decoded.text;
}

function listed(lists: readonly BindingList[]): string {
  const names = lists.slice(0, 8).map(({ section, entries }) => `${quote(section.name)} (${entries.length})`);
  return names.join(", ") + (lists.length > names.length ? " and more" : "");
}

function choose(
  lists: readonly BindingList[],
  wanted: string | undefined,
  report: Report,
): BindingList | undefined {
  const filled = lists.filter(({ entries }) => entries.length > 0);
  const offer = filled.length > 0 ? ` These sections have bindings: ${listed(filled)}.` : "";
  if (wanted === undefined) {
    const [first, ...others] = playerLists(lists);
    if (!first) report.add("warning", "no-bindings", `The file has no bindings for the player.${offer}`);
    else if (others.length > 0) {
      const message = `Read section ${quote(first.section.name)}. The player's bindings might instead be those of ${listed(others)}.`;
      report.add("warning", "several-sections", message, first.entries[0]);
    }
    return first;
  }
  const name = wanted.trim().replace(/^\[(.*)\]$/, "$1");
  const list = lists.find(({ section }) => section.name.toLowerCase() === name.toLowerCase());
  if (!list) {
    const hint = didYouMean(
      name,
      filled.map(({ section }) => section.name),
    );
    report.add("error", "unknown-section", `There is no section ${quote(name)}.${hint || offer}`);
  } else if (list.entries.length === 0) {
    report.add("warning", "no-bindings", `Section ${quote(name)} has no bindings.${offer}`);
  }
  return list;
}

function checkRemovals(
  list: BindingList,
  sections: Map<string, IniSection>,
  hasBase: boolean,
  report: Report,
): void {
  const basedOn = sections.get("configuration")?.lines.find(({ property }) => property === "basedon");
  const layered = [...list.entries, ...list.idle].some(({ prefix }) => prefix !== "");
  if (!hasBase && basedOn && layered) {
    const message = `The file is based on ${quote(basedOn.value)}, which was not given as its base: bindings from there are missing.`;
    return report.add("warning", "missing-base", message, basedOn);
  }
  // Unreal 4 projects remove from an engine file that they never name.
  if (!hasBase && list.idle.length > 0) {
    const message = `No base file was given, so ${list.idle.length} of the "-" lines remove nothing.`;
    return report.add("warning", "missing-base", message, list.idle[0]);
  }
  for (const line of list.idle) {
    const message = "This removes nothing: no earlier binding has exactly this text.";
    report.add("warning", "removes-nothing", message, line, [list.section.name]);
  }
}

function readBindings({ section, entries }: BindingList, report: Report): UnrealBinding[] {
  return entries.flatMap((line) => {
    const binding = readBinding(line);
    if (typeof binding === "string") {
      report.add("error", "bad-binding", `This binding cannot be read: ${binding}.`, line, [section.name]);
      return [];
    }
    if (
      "key" in binding &&
      binding.input === null &&
      !/^none$/i.test(binding.key) &&
      report.wants("unknown-key")
    ) {
      const message = `${quote(binding.key)} is not a key that Modyard reads.${didYouMean(binding.key, UNREAL_KEY_NAMES)}`;
      report.add("warning", "unknown-key", message, line, [section.name]);
    }
    return [binding];
  });
}

function readShapes(section: IniSection): Map<string, AxisShape> {
  const shapes = new Map<string, AxisShape>();
  for (const { value } of arrayOf(section, "axisconfig").entries) {
    const config = parseStruct(value);
    if (typeof config === "string") continue;
    const input = inputFor(config.fields.get("axiskeyname") ?? "");
    const shape = parseStruct(config.fields.get("axisproperties") ?? "");
    if (input === null || typeof shape === "string") continue;
    shapes.set(input, {
      scale: decimal(shape.fields.get("sensitivity"), 1) * (flag(shape, "binvert") ? -1 : 1),
      deadZone: decimal(shape.fields.get("deadzone"), 0),
      exponent: decimal(shape.fields.get("exponent"), 1),
    });
  }
  return shapes;
}

/** The bindings in force in one section of an Unreal 3 or 4 input file. Never throws. */
export function readUnreal(source: string | Uint8Array, { base, section }: UnrealOptions = {}): UnrealFile {
  const report = new Report();
  const sections = new Map<string, IniSection>();
  for (const [layer, inBase] of [
    [base, true],
    [source, false],
  ] as const) {
    if (layer === undefined) continue;
    if (!readIni(textOf(layer, inBase, report), inBase, sections)) {
      report.add(
        "error",
        "not-ini",
        "This is not an .ini file: it has no [Section] and no Name=Value line.",
        { ...START, inBase },
      );
    }
  }
  const lists = [...sections.values()].map(listOf);
  const list = choose(lists, section, report);
  if (list) checkRemovals(list, sections, base !== undefined, report);
  return {
    section: list?.section.name ?? null,
    sections: lists.flatMap(({ section, entries }) =>
      entries.length > 0 ? [{ name: section.name, bindings: entries.length }] : [],
    ),
    bindings: list ? readBindings(list, report) : [],
    shapes: list ? readShapes(list.section) : new Map(),
    diagnostics: report.diagnostics,
  };
}
