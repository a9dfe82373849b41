import "modyard/ui";
import { attachInput, type Client, contentOf, inputOf, inventoryOf, managerOf } from "modyard/client";
import type { WorldShape } from "../protocol.js";
import { showConsole } from "./console.js";
import { showDare } from "./dare.js";
import { byId } from "./dom.js";
import { Editor } from "./editor.js";
import { itemImage } from "./item-images.js";
import { showPlot } from "./plot.js";
import { steerByPointer } from "./pointer.js";
import { Stage } from "./scene/stage.js";

/** The pack starts open. It opens again with the chest, which would be of no use without it. */
function addPackButton(client: Client): void {
  const [panel, button, inventories] = [byId("pack"), byId("pack-button"), inventoryOf(client)];
  const show = (shown: boolean): void => {
    panel.hidden = !shown;
    button.ariaPressed = String(shown);
  };
  const toggle = (): void => show(Boolean(panel.hidden));
  button.onclick = toggle;
  inputOf(client).on("pack", { onPress: toggle });
  let wasLooting = false;
  inventories.subscribe(() => {
    const isLooting = inventories.open.length > 1;
    if (isLooting && !wasLooting) {
      show(true);
      // On a phone the panels are below the game.
      requestAnimationFrame(() => panel.scrollIntoView({ block: "nearest" }));
    }
    wasLooting = isLooting;
  });
}

function showRole(client: Client): void {
  const manager = managerOf(client);
  const show = (): unknown => document.body.classList.toggle("guest", !manager.mayManage);
  manager.subscribe(show);
  show();
}

/** Draws everything from a client, wherever its host is. */
export async function showGame(client: Client): Promise<void> {
  const ready = await client.ready;
  if (!ready.ok) {
    byId("notice-title").textContent = "The mine did not let you in";
    byId("notice-text").textContent = ready.message ?? ready.reason;
    return;
  }
  document.body.classList.remove("waiting");
  const canvas = byId<HTMLCanvasElement>("cave");
  const world = client.channel<WorldShape>("world");
  const stage = new Stage(canvas, world, contentOf(client), client.player!.id);

  const ui = document.querySelector("modyard-ui")!;
  ui.project = ([x, y]) => stage.toScreen({ x, y: y - 0.6 });
  ui.itemImage = itemImage;
  // Shorter than the default, so that a mod's figures fit on one line.
  ui.labels = { "mods.memory": "{size}" };
  ui.client = document.querySelector("modyard-language")!.client = client;
  attachInput(inputOf(client), canvas, {
    toWorld(point) {
      const { x, y } = stage.toWorld(point);
      return [x, y];
    },
  });
  steerByPointer(client, stage);
  addPackButton(client);
  byId("show-keys").onclick = () => byId<HTMLDialogElement>("keys").showModal();

  // A button that kept the focus after a click would take Space and Enter from the game.
  for (const button of [byId("pack-button"), byId("dare-button")])
    button.addEventListener("click", ({ detail }) => detail > 0 && button.blur());

  showRole(client);
  const editor = new Editor(client);
  byId("edit-rules").onclick = () => editor.reveal("night-shift");
  showDare(client, editor);
  showPlot(world);
  showConsole(client);
}
