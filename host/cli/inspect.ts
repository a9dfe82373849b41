/** `--inspect` and `--inspect-brk`, for `run`, `dev` and `replay`. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { statSync } from "node:fs";
import inspector from "node:inspector";
import path from "node:path";
import vm from "node:vm";
import { fail } from "../errors.js";
import { printable } from "../kernel/text/index.js";
import { listen, NOT_SANDBOXED } from "../node/debugger/index.js";
import { findMods } from "../node/read-mods.js";

export interface InspectFlags {
  inspect?: number;
  inspectBrk?: number;
}

export const isInspecting = ({ inspect, inspectBrk }: InspectFlags): boolean =>
  (inspect ?? inspectBrk) !== undefined;

/** Node can be given the flag that debugging needs only as it starts, so the command runs again, and this one waits. */
async function runAgain(): Promise<never> {
  const flags = ["--experimental-vm-modules", "--no-warnings", ...process.execArgv];
  const child = spawn(process.execPath, [...flags, ...process.argv.slice(1)], { stdio: "inherit" });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) process.on(signal, () => child.kill(signal));
  const [code] = (await once(child, "exit")) as [number | null];
  process.exit(code ?? 1);
}

/** Opens the inspector for the one mod at `place`, and gives that mod's folder. */
export async function openInspector(flags: InspectFlags, place: string): Promise<string> {
  const [folder, another] = await findMods(place);
  if (folder === undefined || another !== undefined || !statSync(folder).isDirectory())
    fail(
      "bad-option",
      `Debugging needs the folder of one mod of your own, which ${printable(place)} is not. Give others with --with.`,
    );
  if (!vm.SourceTextModule) await runAgain();
  process.env.TZ = "UTC";
  const wasAttached = inspector.url() !== undefined;
  const port = (flags.inspectBrk ?? flags.inspect)!;
  if (!listen(port))
    fail("bad-option", `The debugger cannot listen on port ${port}. Give another, as in --inspect=9230.`);
  console.error(`The mod in ${printable(folder)} ${NOT_SANDBOXED}`);
  if (flags.inspectBrk !== undefined && !wasAttached) inspector.waitForDebugger();
  return path.resolve(folder);
}

/** Otherwise Node waits for the debugger to leave before it ends. */
export function closeInspector(): void {
  inspector.close();
}
