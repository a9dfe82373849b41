import { createInterface } from "node:readline";
import { setTimeout } from "node:timers/promises";
import { ModyardError } from "../../errors.js";
import { DEV_PARAMETER, DEV_PORT, type ToGame } from "../../features/dev-link/protocol.js";
import { readPackage } from "../../kernel/mods/reading/package.js";
import { printable } from "../../kernel/text/index.js";
import { defaultLimits, type Limits } from "../../limits.js";
import { openGame } from "../game/index.js";
import { paint, print } from "../output.js";
import { interruption, type SessionFlags } from "../session.js";
import { describeFault, readShelf, type ShelvedMod, shelve } from "../shelf.js";
import { Door } from "./door.js";
import { Page, printAnswer } from "./page.js";
import { Watcher } from "./watcher.js";

const LOOK_MS = 150;

interface ServeFlags extends SessionFlags {
  port?: number;
  allow?: string[];
}

/** Keeps the mods in every page the same as those on disk, as far as they can be built. */
class Counter {
  readonly pages = new Set<Page>();
  /** By place, the latest version that could be built. */
  private readonly offers = new Map<string, { mod: ShelvedMod; put: ToGame }>();

  readonly shelf = (): ShelvedMod[] => Array.from(this.offers.values(), ({ mod }) => mod);

  welcome(page: Page): void {
    this.pages.add(page);
    for (const { put } of this.offers.values()) page.send(put);
  }

  tell(message: ToGame): void {
    for (const page of this.pages) page.send(message);
  }

  async offer(mod: ShelvedMod): Promise<void> {
    const { source, errors } = await mod.build();
    const { id, files, errors: unreadable } = readPackage(source, mod.limits, []);
    const twin = this.shelf().find((other) => other.package.id === id && other.place !== mod.place);
    const clash = twin && { code: "duplicate-id", message: `${twin.place} has the id "${id}" too.` };
    const faults = [...unreadable, ...errors, ...(clash ? [clash] : [])];
    for (const fault of faults) print(describeFault("error", fault, mod));
    if (faults.length > 0) return print(paint("yellow", `${printable(id)} was not sent to the game.`));
    if (this.offers.get(mod.place)?.mod.package.id !== id) this.withdraw(mod.place);
    const encoded = Array.from(files, ([path, bytes]) => [path, Buffer.from(bytes).toString("base64")]);
    const put: ToGame = { type: "put", id, files: Object.fromEntries(encoded) };
    this.offers.set(mod.place, { mod, put });
    this.tell(put);
  }

  withdraw(place: string): void {
    const id = this.offers.get(place)?.mod.package.id;
    if (id === undefined) return;
    this.offers.delete(place);
    this.tell({ type: "remove", id });
    print(paint("yellow", `Unloaded ${printable(id)}.`));
  }
}

function obey(line: string, door: Door, counter: Counter): void {
  const address = /^allow\s+(\S+)$/i.exec(line)?.[1];
  if (address === undefined) {
    if (counter.pages.size === 0) printAnswer(false, "No game is connected.");
    return counter.tell({ type: "command", line });
  }
  try {
    print(paint("green", `Allowed ${door.allow(address)}.`));
  } catch (error) {
    if (!(error instanceof ModyardError)) throw error;
    printAnswer(false, error.message);
  }
}

async function limitsOf(game: string | undefined): Promise<Limits> {
  if (game === undefined) return defaultLimits;
  const { host } = await openGame(game);
  await host.close();
  return host.limits;
}

/** `modyard dev --serve`: the mods run in a game's page, and none of their code runs here. */
export async function serve(place: string, flags: ServeFlags): Promise<void> {
  const interrupted = interruption();
  const paths = [place, ...(flags.with ?? [])];
  const limits = await limitsOf(flags.game);
  const counter = new Counter();
  const door = new Door((socket, origin) => {
    const page = new Page(socket, counter.shelf);
    print(paint("green", `${origin} has connected.`));
    socket.on("close", () => counter.pages.delete(page) && print(paint("dim", `${origin} has left.`)));
    counter.welcome(page);
  });
  const origins = (flags.allow ?? []).map((address) => door.allow(address));
  const watcher = new Watcher(paths, limits.filesPerMod);
  await watcher.start();
  for (const mod of await readShelf(paths, limits)) await counter.offer(mod);

  const query = `?${DEV_PARAMETER}=${await door.open(flags.port ?? DEV_PORT)}`;
  const lines = createInterface({ input: process.stdin, terminal: false });
  lines.on("line", (line) => line.trim() && obey(line.trim(), door, counter));
  print(
    origins[0] ? `Open the game at ${origins[0]}/${query}` : `Open the game with ${query} after its address.`,
  );
  print(paint("dim", 'Watching for changes. Type a console command, such as "help". Ctrl-C ends.'));
  try {
    while (!interrupted.aborted) {
      for (const { place, gone } of await watcher.changes()) {
        if (gone) counter.withdraw(place);
        else await counter.offer(await shelve(place, limits));
      }
      await setTimeout(LOOK_MS);
    }
  } finally {
    lines.close();
    process.stdin.destroy();
    door.close();
  }
}
