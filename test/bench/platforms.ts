import { fork } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { Outcome, Settings } from "./run-row.js";

const ROW_TIMEOUT_MS = { quick: 40_000, check: 120_000, full: 900_000 };

const beside = (file: string) => fileURLToPath(new URL(file, import.meta.url));
const builtPackage = new URL("../../dist/index.js", import.meta.url).href;

export function runInNode(file: string, name: string, settings: Settings): Promise<Outcome> {
  const child = fork(beside("child.ts"), [JSON.stringify({ file, name, settings })], {
    // The package loads in a third of the time before the TypeScript loader is there.
    execArgv: ["--import", builtPackage, ...process.execArgv, "--expose-gc"],
    // What a row prints must not get into the JSON on standard output.
    stdio: ["ignore", 2, 2, "ipc"],
    timeout: ROW_TIMEOUT_MS[settings.mode],
  });
  return new Promise((resolve) => {
    let outcome: Outcome | undefined;
    child.on("message", (message) => (outcome = message as Outcome));
    child.on("error", (error) => resolve({ error: error.message }));
    child.on("close", (code, signal) => {
      const how = child.killed ? "took too long" : `ended with ${signal ?? `status ${code}`}`;
      resolve(outcome ?? { error: `Its process ${how}.` });
    });
  });
}

/** Isolation gives the page a clock with steps of 5 µs rather than 100. */
const ISOLATED = {
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-embedder-policy": "require-corp",
};

export async function runInChromium(file: string, name: string, settings: Settings): Promise<Outcome> {
  const { launchChromium, servePage } = await import("../support/browser.js");
  const script = `
    import rows from ${JSON.stringify(file)};
    import { rowsOf, runRow } from ${JSON.stringify(beside("run-row.ts"))};
    export const run = (name, settings) => runRow(rowsOf(rows).find((row) => row.name === name), settings);`;
  let server, browser, timer;
  try {
    server = await servePage(script, ISOLATED);
    browser = await launchChromium();
    timer = setTimeout(() => browser.close(), ROW_TIMEOUT_MS[settings.mode]);
    const page = await browser.newPage();
    await page.goto(server.url);
    return await page.evaluate(`app.run(${JSON.stringify(name)}, ${JSON.stringify(settings)})`);
  } catch (error) {
    return { error: error.message };
  } finally {
    clearTimeout(timer);
    await browser?.close();
    server?.close();
  }
}
