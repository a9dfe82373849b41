/** Runs the host in this tab, saving to IndexedDB. */
import { indexedDbStore, type ModSource, ModyardError } from "modyard";
import { createClient } from "modyard/client";
import { type Playground, startPlayground } from "../host/start.js";
import { byId } from "./dom.js";
import { showGame } from "./game-page.js";
import { addSlots } from "./slots.js";

/** Filled in by the build. A file that is not text is a list of its bytes. */
declare const EXAMPLE_MODS: { name: string; files: Record<string, string | number[]> }[];

const mods: ModSource[] = EXAMPLE_MODS.map(({ name, files }) => ({
  name,
  files: Object.fromEntries(
    Object.entries(files).map(([path, file]) => [
      path,
      typeof file === "string" ? file : new Uint8Array(file),
    ]),
  ),
}));

const DATABASE = "modyard-playground";

function offerFreshStart(playground?: Playground): void {
  const button = byId("start-over");
  button.hidden = false;
  button.onclick = async () => {
    if (!confirm("Forget your items, keys, settings and edited mods?")) return;
    await playground?.close();
    indexedDB.deleteDatabase(DATABASE).onsuccess = () => location.reload();
  };
}

function explain(error: unknown): void {
  const isBusy = error instanceof ModyardError && error.code === "store-busy";
  byId("notice-title").textContent = isBusy ? "The mine is open in another tab" : "The mine could not open";
  byId("notice-text").textContent = isBusy
    ? "Only one tab at a time can hold the save. Close the other one, then try again."
    : String(error);
  byId("retry").hidden = false;
  byId("retry").onclick = () => location.reload();
  if (!isBusy) offerFreshStart();
}

async function play(): Promise<void> {
  let isPaused = (): boolean => false;
  const playground = await startPlayground({
    store: indexedDbStore(DATABASE),
    mods,
    mayManage: () => true,
    isWatched: () => !document.hidden && !isPaused(),
  });
  const saveNow = (): void => void playground.host.flush().catch(console.warn);
  document.addEventListener("visibilitychange", saveNow);
  offerFreshStart({
    ...playground,
    close() {
      document.removeEventListener("visibilitychange", saveNow);
      return playground.close();
    },
  });
  isPaused = await addSlots(playground.host);
  await showGame(createClient(playground.server.connect({ id: "you", name: "Miner" })));
}

play().catch(explain);
