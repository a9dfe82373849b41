import type { Report } from "../../features/rules/read/report.js";
import { type Diagnostic, formatDiagnostic, hasErrors } from "../../kernel/text/index.js";
import { EXIT, paint } from "../output.js";

export interface Source {
  file: string;
  report: Pick<Report, "diagnostics" | "lines">;
}

/** All the problems, each with its file. Errors among them make the command fail. */
export function diagnosticsOf(sources: readonly Source[]): (Diagnostic & { file: string })[] {
  const diagnostics = sources.flatMap(({ file, report }) =>
    report.diagnostics.map((one) => ({ ...one, file })),
  );
  if (hasErrors(diagnostics)) process.exitCode = EXIT.failed;
  return diagnostics;
}

export function framed({ file, report }: Source): string[] {
  return report.diagnostics.map((one) => `${formatDiagnostic(one, { file, lines: report.lines, paint })}\n`);
}

/** For commands whose output is something else. */
export function reportAside(sources: readonly Source[]): void {
  diagnosticsOf(sources);
  for (const text of sources.flatMap(framed)) process.stderr.write(`${text}\n`);
}
