import { statSync } from "node:fs";
import module from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { fail, ModyardError } from "../../errors.js";
import type { HostOptions } from "../../kernel/mods/open-host.js";
import { builtInGame, type Game, openStage, type Stage } from "../../node/testing/stage.js";
import { didYouMean, printable, quote } from "../../kernel/text/index.js";
import { packageRoot } from "../own-package.js";

const FORM = "Its default export must be an object with any of hooks, capabilities, limits and setup.";
const FIELDS: Record<string, (value: unknown) => boolean> = {
  hooks: Array.isArray,
  capabilities: Array.isArray,
  limits: (value) => typeof value === "object",
  setup: (value) => typeof value === "function",
};

/** Runs some of the game's own code. What it throws names the game's file. */
async function asGame<Result>(file: string, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof ModyardError) throw error;
    const frame = /file:\S+?(?:\?game)?:\d+:\d+/.exec((error as Error | undefined)?.stack ?? "")?.[0];
    const own = frame && !frame.startsWith(pathToFileURL(path.join(packageRoot, "dist")).href);
    const place = own ? ` (at ${path.basename(frame).replace("?game", "")})` : "";
    return fail("bad-game", printable(`${file} failed: ${String(error)}${place}`));
  }
}

async function loadGame(file: string): Promise<Game> {
  const refuse = (why: string): never => fail("bad-game", `${printable(file)} ${why}`);
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) refuse("is not a file.");
  if (!module.register) refuse("cannot be loaded: --game needs Node 20.6 or later.");
  module.register(pathToFileURL(path.join(packageRoot, "dist/game-loader.js")));
  const url = `${pathToFileURL(file).href}?game`;
  const { default: game } = await asGame(file, () => import(url) as Promise<{ default?: unknown }>);
  if (typeof game !== "object" || game === null) return refuse(`gives no game. ${FORM}`);
  for (const [name, value] of Object.entries(game)) {
    if (!Object.hasOwn(FIELDS, name)) {
      refuse(`has the unknown field ${quote(name)}.${didYouMean(name, Object.keys(FIELDS)) || ` ${FORM}`}`);
    }
    if (value !== undefined && !FIELDS[name]!(value)) {
      refuse(`has the wrong kind of ${name}: hooks and capabilities are lists, and setup is a function.`);
    }
  }
  return game;
}

/** A host with the definitions in `file`, or else with every built-in feature. */
export async function openGame(file: string | undefined, options?: HostOptions): Promise<Stage> {
  if (file === undefined) return openStage(builtInGame, options);
  // Standard output is the command's own: under --json it holds one document.
  globalThis.console = new console.Console(process.stderr);
  const game = await loadGame(file);
  const stage = await asGame(file, () => openStage(game, options));
  return { ...stage, step: (deltaMs) => asGame(file, () => stage.step(deltaMs)) };
}
