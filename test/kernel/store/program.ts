import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

/** Runs a program on the built package. It reports by printing a JSON object on each line. */
export const startProgram = (file: URL, ...args: string[]) => startProgramOn(process.execPath, file, ...args);

export function startProgramOn(node: string, file: URL, ...args: string[]) {
  const child = spawn(node, [fileURLToPath(file), ...args]);
  onTestFinished(() => void child.kill("SIGKILL"));
  const reports = [];
  let errors = "";
  const lines = createInterface(child.stdout).on("line", (line) => reports.push(JSON.parse(line)));
  child.stderr.on("data", (text) => (errors += text));
  const ended = new Promise((resolve) =>
    child.on("close", (status, signal) => resolve({ status, signal, errors })),
  );
  return {
    child,
    reports,
    ended,
    /** The first report that has this field. */
    async reported(field) {
      for (;;) {
        const report = reports.find((report) => field in report);
        if (report) return report[field];
        const end = await Promise.race([
          new Promise((resolve) => lines.once("line", () => resolve())),
          ended,
        ]);
        if (end) throw new Error(`The program ended before reporting ${field}: ${errors}`);
      }
    },
    kill() {
      child.kill("SIGKILL");
      return ended;
    },
  };
}
