import { spawn } from "node:child_process";
import { onTestFinished } from "vitest";
import { cliPath } from "../support/cli.js";

/** A mod's files, for `folderWith`. `script` is main.js, or several files; `under` is the mod's folder. */
export function modFiles(
  id: string,
  script: string | Record<string, string>,
  manifest = {},
  under = `${id}/`,
) {
  const files = {
    "mod.json": JSON.stringify({ id, version: "1.0.0", api: 1, ...manifest }, null, 2),
    ...(typeof script === "string" ? { "main.js": script } : script),
  };
  return Object.fromEntries(Object.entries(files).map(([name, text]) => [under + name, text]));
}

/** The command, running beside the test. */
export function startModyard(...args: string[]) {
  const child = spawn(process.execPath, [cliPath, ...args]);
  onTestFinished(() => void child.kill("SIGKILL"));
  let output = "";
  let seen = 0;
  let look = () => {};
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (text) => {
      output += text;
      look();
    });
  }
  const ended = new Promise<number | null>((resolve) => child.on("close", resolve));
  return {
    child,
    ended,
    output: () => output,
    /** Waits for text that comes after what was last waited for, and gives the output up to it. */
    until: (text: string) =>
      new Promise<string>((resolve, reject) => {
        void ended.then(() => reject(new Error(`It ended without printing "${text}":\n${output}`)));
        (look = () => {
          const at = output.indexOf(text, seen);
          if (at < 0) return;
          look = () => {};
          resolve(output.slice(seen, (seen = at + text.length)));
        })();
      }),
  };
}
