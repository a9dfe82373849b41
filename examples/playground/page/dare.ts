import { type Client, managerOf, type ModDetails } from "modyard/client";
import { RUNAWAY } from "../protocol.js";
import { byId } from "./dom.js";
import type { Editor } from "./editor.js";

function story({ state, fault }: ModDetails): [text: string, button: string] {
  if (state === "running") return ["It has started, and loops in three seconds. Keep playing.", "Running…"];
  if (state !== "stopped" || !fault)
    return ["The mod Runaway has an endless loop. Unmetered, it would freeze this tab.", "Run the loop"];
  const place = fault.line ? ` at ${fault.file}:${fault.line}` : "";
  const cause = fault.code === "out-of-fuel" ? "It ran out of fuel" : "It failed";
  return [`${cause}${place} and was stopped. The game played on.`, "Run it again"];
}

/** The card that switches on the misbehaving mod, and tells what becomes of it. */
export function showDare(client: Client, editor: Editor): void {
  const manager = managerOf(client);
  const [card, text, button] = [byId("dare"), byId("dare-text"), byId("dare-button")];
  const details = (): ModDetails | undefined => manager.mods.find(({ id }) => id === RUNAWAY)?.details;
  function draw(): void {
    const now = details();
    if (!now) return;
    const [told, action] = story(now);
    if (told === text.textContent) return;
    [text.textContent, button.textContent] = [told, action];
    card.dataset.state = now.state;
    button.ariaDisabled = String(now.state === "running");
  }
  button.onclick = () => {
    if (details()?.state === "running") return;
    void (details()?.enabled ? manager.restart(RUNAWAY) : manager.enable(RUNAWAY));
    void editor.open(RUNAWAY);
  };
  manager.subscribe(draw);
  draw();
}
