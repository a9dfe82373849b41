import type { Command } from "commander";
import { readUnreal, type UnrealBinding } from "../features/input/index.js";
import { defaultLimits } from "../limits.js";
import { decodeText, formatDiagnostic, hasErrors, Lines, printable } from "../kernel/text/index.js";
import { EXIT, paint, print, printJson } from "./output.js";
import { readBytes } from "./read-file.js";

interface KeysOptions {
  base?: string;
  section?: string;
  json?: boolean;
}

type Listing = ReturnType<typeof readUnreal>;

const HEADINGS: Record<UnrealBinding["kind"], string> = {
  key: "Keys (of those with one name, the last whose modifiers hold wins)",
  alias: "Aliases",
  action: "Actions",
  axis: "Axes",
};
const NAME_WIDTH = 32;

const MODIFIER_MARKS = {
  control: "Ctrl+",
  shift: "Shift+",
  alt: "Alt+",
  meta: "Cmd+",
  ignoreControl: "!Ctrl+",
  ignoreShift: "!Shift+",
  ignoreAlt: "!Alt+",
};

function cells(binding: UnrealBinding): [string, string] {
  const marks = Object.entries(MODIFIER_MARKS).map(([field, mark]) =>
    Reflect.get(binding, field) ? mark : "",
  );
  if ("command" in binding) return [marks.join("") + binding.name, binding.command];
  return [
    binding.name,
    marks.join("") + binding.key + (binding.kind === "axis" ? ` × ${binding.scale}` : ""),
  ];
}

function printBindings({ bindings }: Listing): void {
  for (const [kind, heading] of Object.entries(HEADINGS)) {
    const rows = bindings.filter((binding) => binding.kind === kind).map(cells);
    const lines = rows.map(([name, effect]) =>
      `  ${printable(name).padEnd(NAME_WIDTH)} ${printable(effect)}`.trimEnd(),
    );
    if (rows.length > 0) print(paint("bold", heading), lines.join("\n"), "");
  }
}

function printSummary({ section, sections, bindings }: Listing): void {
  if (section === null) return;
  print(`${bindings.length} ${bindings.length === 1 ? "binding" : "bindings"} in [${printable(section)}].`);
  const others = sections
    .filter(({ name }) => name !== section)
    .map(({ name, bindings }) => `${printable(name)} (${bindings})`);
  if (others.length > 0) print(paint("dim", `Choose another with --section: ${others.join(", ")}`));
}

function listKeys(file: string, { base, section, json }: KeysOptions): void {
  const bytes = readBytes(file, defaultLimits.iniBytes);
  const baseBytes = base === undefined ? undefined : readBytes(base, defaultLimits.iniBytes);
  const listing = readUnreal(bytes, { base: baseBytes, section });
  const { diagnostics, sections, bindings } = listing;
  if (hasErrors(diagnostics)) process.exitCode = EXIT.failed;
  if (json) return printJson({ diagnostics, section: listing.section, sections, bindings });
  printBindings(listing);
  const own = { file, lines: new Lines(decodeText(bytes).text) };
  const parent = baseBytes && { file: base, lines: new Lines(decodeText(baseBytes).text) };
  for (const diagnostic of diagnostics) {
    print(formatDiagnostic(diagnostic, { ...(diagnostic.inBase ? parent : own), paint }), "");
  }
  printSummary(listing);
}

export function addKeysCommand(program: Command): void {
  program
    .command("keys")
    .description("list the bindings in force in an Unreal 3 or 4 input .ini file")
    .argument("<file>", "the .ini file")
    .option("--base <file>", "the file that it is layered on, such as BaseInput.ini")
    .option("--section <name>", "the section to read (default: the player's)")
    .option("--json", "print one JSON document")
    .action(listKeys);
}
