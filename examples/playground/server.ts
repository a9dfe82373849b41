/** `npm run demo:server`: one mine for several browsers, saved in SQLite. */
import { fileURLToPath } from "node:url";
import { serveWebSockets, sqliteStore } from "modyard/node";
import { startPlayground } from "./host/start.js";
import { buildSite } from "./node/build-site.js";
import { type Address, listeningCommand, run } from "./node/command.js";
import { Door } from "./node/door.js";
import { readExampleMods } from "./node/example-mods.js";
import { serveSite } from "./node/serve-site.js";

async function serve({ port, host, data }: Address & { data: string }): Promise<void> {
  const door = new Door();
  const { http, url } = await serveSite(await buildSite("online"), port, host);
  const playground = await startPlayground({
    store: sqliteStore(data),
    mods: await readExampleMods(),
    mayManage: door.mayManage,
    isWatched: (server) => server.players().some(({ id }) => !id.startsWith("bot:")),
  });
  const sockets = await serveWebSockets(playground.server, { httpServer: http, identify: door.identify });

  let closing: Promise<void> | undefined;
  async function close(): Promise<void> {
    await sockets.close();
    http.close().closeAllConnections();
    await playground.close();
  }
  // Ctrl+C arrives once from the terminal, and again from npm.
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => void (closing ??= close()));

  console.log(`Saving to ${data}`);
  console.log(`Players join at ${url}`);
  console.log(`To manage and edit mods, open ${url}#key=${door.managerKey}`);
}

await run(
  listeningCommand("npm run demo:server --", 5181)
    .option("--data <file>", "the SQLite database", fileURLToPath(new URL("saves/mine.db", import.meta.url)))
    .action(serve),
);
