import { hostContentOf, type HostContent } from "../features/content/index.js";
import { fail } from "../errors.js";
import type { Fault } from "../kernel/mods/index.js";
import { type ConflictView, patchesOf, type RowChange } from "../kernel/patches/index.js";
import { didYouMean, type Diagnostic, formatPath, printable, quote } from "../kernel/text/index.js";
import { openGame } from "./game/index.js";
import { counted, EXIT, paint, print, printJson, table } from "./output.js";
import { describeFault, readShelf } from "./shelf.js";

export interface DataFlags {
  game?: string;
  with?: string[];
  table?: string;
  changed?: boolean;
  json?: boolean;
}

interface Merged {
  rows: Record<string, unknown>;
  /** Of the rows that mods have changed, added or removed. */
  history: Record<string, RowChange[]>;
}

type Problem = Fault & { severity: Diagnostic["severity"]; mod?: string };

const CELL_CHARS = 40;

function cell(value: unknown): string {
  const text = printable(typeof value === "string" ? value : (JSON.stringify(value) ?? ""));
  return text.length > CELL_CHARS ? `${text.slice(0, CELL_CHARS - 1)}…` : text;
}

function mergedTables(
  { content, tables }: HostContent,
  idsOf: (name: string) => string[],
  flags: DataFlags,
): Record<string, Merged> {
  const chosen = tables.filter(({ name }) => (flags.table ?? name).toLowerCase() === name.toLowerCase());
  if (flags.table !== undefined && chosen.length === 0) {
    const hint = didYouMean(
      flags.table,
      tables.map(({ name }) => name),
    );
    fail("unknown-table", `This game has no table ${quote(flags.table)}.${hint}`);
  }
  const merged = chosen.map((one): [string, Merged] => {
    const changes = idsOf(one.name).map((id) => [id, content.history(one, id)] as const);
    const history = Object.fromEntries(changes.filter(([, steps]) => steps.length > 0));
    const rows = Object.entries(content.rows(one)).filter(
      ([id]) => !flags.changed || Object.hasOwn(history, id),
    );
    return [one.name, { rows: Object.fromEntries(rows), history }];
  });
  return Object.fromEntries(merged);
}

function printTable(name: string, { rows, history }: Merged): void {
  const entries = Object.entries(rows) as [string, Record<string, unknown>][];
  const fields = [...new Set(entries.flatMap(([, row]) => Object.keys(row)))];
  const body = entries.map(([id, row]) => [cell(id), ...fields.map((field) => cell(row[field]))]);
  const changes = Object.entries(history).flatMap(([id, steps]) =>
    steps.map(({ mod, path, value }) => [
      cell(id),
      printable(formatPath(path)),
      value === null ? "removed" : `= ${cell(value)}`,
      `by ${mod}`,
    ]),
  );
  const indented = (lines: string[]): string => lines.map((line) => `  ${line}`).join("\n");
  print(paint("bold", `${name}: ${counted(entries.length, "row")}`));
  if (body.length > 0) print(indented(table([["id", ...fields.map(cell)], ...body])));
  if (changes.length > 0)
    print("", paint("dim", "  Changes, in the order applied:"), indented(table(changes)));
  print("");
}

function conflictLine({ table: name, id, path, claims, winner }: ConflictView): string {
  const sides = claims.map(
    ({ mod, value }) => `${mod} ${value === undefined ? "removes it" : `sets ${value}`}`,
  );
  return printable(
    `  ${[name, id, formatPath(path)].filter(Boolean).join(" ")}: ${sides.join(", ")}; ${winner} wins`,
  );
}

/** Loads mods, scripts and all, and shows the tables that come of it. */
export async function data(place: string, flags: DataFlags): Promise<void> {
  const { host } = await openGame(flags.game);
  try {
    const hosted = hostContentOf(host);
    if (!hosted?.tables.length)
      fail("unknown-table", "There are no tables. Give --game a game that declares some.");
    const shelf = await readShelf([place, ...(flags.with ?? [])], host.limits);
    const problems: Problem[] = [];
    host.watch("log", () => undefined);
    host.watch("fault", (fault) => problems.push({ ...fault, severity: "error" }));
    host.watch("warning", ({ cause, ...fault }) => problems.push({ ...fault, severity: "warning" }));
    const built = await Promise.all(shelf.map((shelved) => shelved.without(flags.game).build()));
    await host.load(
      built.map(({ source }) => source),
      { grant: "all" },
    );

    const patches = patchesOf(host);
    const idsOf = (name: string): string[] =>
      Array.from(
        patches.tables.get(name)!.slots.values(),
        ({ merged, original, key }) => merged.id || original.id || key,
      );
    const tables = mergedTables(hosted, idsOf, flags);
    const isShown = ({ table: name }: { table: string }): boolean =>
      flags.table === undefined || name in tables;
    if (problems.some(({ severity }) => severity === "error")) process.exitCode = EXIT.failed;
    if (flags.json)
      return printJson({ tables, conflicts: patches.conflicts().filter(isShown), diagnostics: problems });
    for (const [name, merged] of Object.entries(tables)) printTable(name, merged);
    const conflicts = patches.conflictViews(Infinity).filter(isShown);
    print(paint(conflicts.length > 0 ? "yellow" : "bold", counted(conflicts.length, "conflict")));
    for (const conflict of conflicts) print(conflictLine(conflict));
    for (const { severity, mod, ...fault } of problems) {
      print(
        "",
        describeFault(
          severity,
          fault,
          shelf.find((shelved) => shelved.package.id === mod),
        ),
      );
    }
  } finally {
    await host.close();
  }
}
