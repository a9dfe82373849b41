/** Runs in the page: a small game with every feature, and one player's UI. */
import {
  addChat,
  addContent,
  addHud,
  addInput,
  addInventory,
  addManager,
  addPanels,
  addServer,
  createHost,
} from "modyard";
import { attachInput, createClient, hudOf, inputOf, inventoryOf, managerOf } from "modyard/client";
import "modyard/ui";

export { hudOf, inputOf, inventoryOf, managerOf };

const ITEMS = [
  { name: "coin", label: "Coin", stack: 100_000 },
  { name: "ore", label: "Iron ore", stack: 20, weight: 0.5, category: "Mineral" },
  { name: "gem", label: "Gem", stack: 5, weight: 0.1, rarity: 4, price: 40, description: "It hums." },
  { name: "pick", label: "Pickaxe", size: [1, 3], weight: 3, uses: 10, rarity: "rare", equip: "hand" },
  { name: "apple", label: "Apple", stack: 5, weight: 0.2, consumed: true, decayMs: 6e7, rarity: 2 },
  { name: "anvil", label: "Anvil", size: [2, 2], weight: 40 },
  { name: "sack", label: "Sack", size: [2, 2], container: { slots: 4 } },
];

export let game;

/** Changes would otherwise wait for the next tick, and a test's next key could come before them. */
export async function run(script, value) {
  const result = await script(game, value);
  game.server.flush();
  return result;
}

/** Ends the last game, and starts one whose page is `tags` inside a provider. */
export async function start(tags: string, mods = [], bundle = { grant: "all" }) {
  game?.stop();
  const host = await createHost();
  const server = addServer(host);
  const manager = addManager(host, { mayManage: (player) => player === "ann" });
  const [inventory, hud, chat, input] = [
    addInventory(host, { ground: {} }),
    addHud(host),
    addChat(host),
    addInput(host),
  ];
  addContent(host);
  const panels = addPanels(host);
  const heard = [];
  host.watch("log", ({ text }) => heard.push(text));
  // Unwatched, a fault is a console error.
  host.watch("fault", () => {});
  for (const item of ITEMS) inventory.defineItem(item);
  const join = (id, name) => createClient(server.connect({ id, name, position: [0, 0] }));
  const client = join("ann", "Ann");
  await manager.load(mods, bundle);
  await client.ready;

  document.body.innerHTML = `<main><modyard-ui>${tags}</modyard-ui></main>`;
  document.body.style.cssText = "margin: 8px; background: #0b0e14; color: white";
  const ui = document.querySelector("modyard-ui");
  const camera = { x: 0 };
  ui.client = client;
  ui.project = ([x, y]) => (x < 0 ? undefined : { x: 150 + x * 40 - camera.x, y: 260 + y * 40 });
  const refusals = [];
  ui.addEventListener("modyard-refusal", ({ detail }) => refusals.push(detail.reason));

  const detach = attachInput(inputOf(client));
  const ticking = setInterval(() => host.tick(25), 25);
  function stop() {
    clearInterval(ticking);
    detach();
    host.close();
  }
  game = {
    host,
    server,
    manager,
    inventory,
    hud,
    panels,
    chat,
    input,
    client,
    join,
    ui,
    camera,
    heard,
    refusals,
    stop,
  };
}
