import { existsSync } from "node:fs";
import { createServer } from "node:http";
import path from "node:path";
import { build, type BuildOptions } from "esbuild";
import { chromium } from "playwright-core";
import { fileURLToPath } from "node:url";

function findChromium() {
  const names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  const found =
    process.env.CHROMIUM_PATH ??
    folders.flatMap((folder) => names.map((name) => path.join(folder, name))).find(existsSync);
  if (!found) throw new Error("No Chromium on PATH. Install it, or set CHROMIUM_PATH.");
  return found;
}

/** A script that gives a page the language that WebKit reports under a POSIX locale, which `Intl` refuses. */
export const POSIX_LANGUAGE = `Object.defineProperty(Navigator.prototype, "language", { value: "C" })`;

/** The headers of a page that may start only workers which it serves itself. */
export const NO_BLOBS = {
  "content-security-policy": "script-src 'self' 'wasm-unsafe-eval'; worker-src 'self'",
};

export function launchChromium(options = {}) {
  return chromium.launch({
    executablePath: findChromium(),
    args: ["--disable-gpu", "--disable-quic"],
    ...options,
  });
}

/**
 * Serves a page on loopback that runs `script`, bundled as a game would bundle it: "modyard" is the built package.
 * What the script exports is `window.app`.
 */
export async function servePage(
  script: string,
  headers: Record<string, string> = {},
  bundling: BuildOptions = {},
) {
  const { outputFiles } = await build({
    stdin: { contents: script, loader: "ts", resolveDir: fileURLToPath(new URL("../..", import.meta.url)) },
    tsconfigRaw: {},
    bundle: true,
    write: false,
    format: "iife",
    globalName: "app",
    logLevel: "error",
    ...bundling,
  });
  const server = createServer((request, response) => {
    const isScript = request.url === "/app.js";
    response.writeHead(200, {
      "content-type": `text/${isScript ? "javascript" : "html"}; charset=utf-8`,
      ...headers,
    });
    response.end(
      isScript
        ? outputFiles[0].text
        : '<!doctype html><html lang="en"><title>Test</title><body><script src="/app.js"></script>',
    );
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    url: `http://127.0.0.1:${(server.address() as { port: number }).port}/`,
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}
