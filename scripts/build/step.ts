import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";

export interface Step {
  name: string;
  /** Files and folders whose content decides the result. */
  inputs: string[];
  outputs: string[];
  run(): Promise<void>;
}

function filesAt(place: string): string[] {
  if (!statSync(place).isDirectory()) return [place];
  return readdirSync(place)
    .sort()
    .flatMap((name) => filesAt(path.join(place, name)));
}

/** Runs a step unless its outputs were made from the same inputs. Progress goes to standard error. */
export async function runStep(step: Step): Promise<void> {
  const hash = createHash("sha256");
  for (const file of step.inputs.flatMap(filesAt)) hash.update(file).update(readFileSync(file));
  const digest = hash.digest("hex");
  const stamp = `build/${step.name}.stamp`;
  if ([stamp, ...step.outputs].every(existsSync) && readFileSync(stamp, "utf8") === digest) return;
  console.error(`building ${step.name}`);
  mkdirSync("build", { recursive: true });
  rmSync(stamp, { force: true });
  await step.run();
  writeFileSync(stamp, digest);
}
