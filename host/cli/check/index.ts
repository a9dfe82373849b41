import { openGame } from "../game/index.js";
import { counted, EXIT, print, printJson } from "../output.js";
import { describeFault, readShelf, type ShelvedMod } from "../shelf.js";
import { type Finding, findProblems, isError } from "./findings.js";

export interface CheckFlags {
  game?: string;
  json?: boolean;
}

export interface Verdict {
  shelf: ShelvedMod[];
  findings: Finding[];
}

/** Checks the mods at a path, each as `select` makes it. */
export async function checkMods(
  place: string,
  game: string | undefined,
  select = (shelved: ShelvedMod): ShelvedMod => shelved,
): Promise<Verdict> {
  const { host } = await openGame(game);
  try {
    const shelf = (await readShelf([place], host.limits)).map((shelved) => select(shelved.without(game)));
    return {
      shelf,
      findings: await findProblems(host, shelf),
    };
  } finally {
    await host.close();
  }
}

export function diagnosticsOf(findings: readonly Finding[]): object[] {
  return findings.map(({ severity, code, message, shelved, file, path = [], line = 1, column = 1 }) => {
    return { severity, code, message, mod: shelved.package.id, file, path, line, column };
  });
}

export function printFindings(findings: readonly Finding[]): void {
  for (const finding of findings) print(describeFault(finding.severity, finding, finding.shelved), "");
}

export async function check(place: string, { game, json }: CheckFlags): Promise<void> {
  const { shelf, findings } = await checkMods(place, game);
  if (findings.some(isError)) process.exitCode = EXIT.failed;
  if (json) {
    const mods = shelf.map((shelved) => ({ id: shelved.package.id, path: shelved.place }));
    return printJson({ mods, diagnostics: diagnosticsOf(findings) });
  }
  printFindings(findings);
  const errors = findings.filter(isError).length;
  const problems = `${counted(errors, "error")}, ${counted(findings.length - errors, "warning")}`;
  print(`Checked ${counted(shelf.length, "mod")}: ${findings.length > 0 ? problems : "no problems"}.`);
}
