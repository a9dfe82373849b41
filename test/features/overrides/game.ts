import { addChat, addHud, addInput, addInventory, addOverrides } from "modyard";
import { chatOf, hudOf, inputOf } from "modyard/client";
import { settle, startGame } from "../../kernel/net/game.js";

/** A game with something of each kind. Ann stands at the origin, and Bob 10 away. */
export async function startOverrides(options = {}) {
  const game = await startGame({ chatLinesAtOnce: 100 });
  const { host } = game;
  const inventory = addInventory(host);
  const overrides = options && addOverrides(host, options);
  const [input, chat, hud] = [addInput(host), addChat(host), addHud(host)];
  const calls = [];
  const note = (what) => () => void calls.push(what);
  inventory.defineItem({ name: "coal", weight: 2, stack: 5 });
  inventory.defineItem({ name: "gold", weight: 4, stack: 5, size: [1, 2] });
  inventory.defineItem({ name: "sack", container: { slots: 2 } });
  await inventory.create("pack", { grid: [3, 3] });
  input.addAction({ name: "Jump", keys: ["Space"], onPress: note("jump"), onRelease: note("land") });
  input.addAxis({
    name: "walk",
    inputs: [{ name: "on", keys: ["KeyW"] }],
    onValue: ({ value }) => calls.push(`walk ${value}`),
  });
  hud.setBar({ id: "health", label: "Health", value: 0.5, color: "red" });
  const items = ["Buy", "Sell"].map((label) => ({ label, onSelect: note(label) }));
  hud.defineMenu({ id: "shop", title: "Shop", items, onClose: note("closed") });
  async function join(id, position) {
    const client = await game.join(id, { position });
    return { keys: inputOf(client), chat: chatOf(client), hud: hudOf(client) };
  }
  const [ann, bob] = [await join("ann", [0, 0]), await join("bob", [10, 0])];
  return {
    ...game,
    ...{ inventory, overrides, input, chat, hud, ann, bob, calls },
    /** Loads a mod that has every permission of use here. */
    async mutator(script, id = "mut") {
      await game.load(id, ["overrides", "input", "inventory", "hud", "chat"], script);
      await game.tick();
    },
    async stop(id = "mut") {
      await host.unload(id);
      await game.tick();
    },
    async tap(key) {
      ann.keys.press(key);
      ann.keys.release(key);
      await settle();
    },
    settle,
  };
}
