/** Save slots. They have a database of their own, so that starting over keeps them. */
import { openDB } from "idb";
import type { Host } from "modyard";
import { byId, make } from "./dom.js";

const SLOTS = [1, 2, 3];

interface Slot {
  bytes: Uint8Array;
  savedAt: Date;
}

function differences(host: Host, bytes: Uint8Array): string[] {
  const { missing, changed } = host.compareSave(bytes);
  return [
    ...missing.map(({ id }) => `The mod "${id}" is not running. Its data is kept.`),
    ...changed.map(({ id, saved, loaded }) => `The mod "${id}" was ${saved}, and is now ${loaded}.`),
  ];
}

/** Adds the button and its dialog. Gives the function that says whether the game must stand still. */
export async function addSlots(host: Host): Promise<() => boolean> {
  const database = await openDB("modyard-playground-slots", 1, {
    upgrade: (made) => void made.createObjectStore("slots"),
  });
  const status = make("p", { role: "status" });
  let busy = false;

  const doing = (work: () => Promise<string>) => async (): Promise<void> => {
    if (busy) return;
    busy = true;
    status.textContent = await work().catch((error: Error) => error.message);
    busy = false;
  };

  async function row(number: number): Promise<HTMLElement> {
    let slot: Slot | undefined = await database.get("slots", number);
    const when = make("span");
    const save = make("button", { ariaLabel: `Save in slot ${number}` }, "Save");
    const load = make("button", { ariaLabel: `Load slot ${number}` }, "Load");
    const show = (): void => {
      when.textContent = slot
        ? `${slot.savedAt.toLocaleString("en")} · ${(slot.bytes.length / 1000).toFixed(1)} KB`
        : "Empty";
      load.ariaDisabled = String(!slot);
    };
    save.onclick = doing(async () => {
      const next = { bytes: await host.save(), savedAt: new Date() };
      await database.put("slots", next, number);
      slot = next;
      show();
      return `Saved in slot ${number}.`;
    });
    load.onclick = doing(async () => {
      if (!slot) return `Slot ${number} is empty.`;
      await host.restore(slot.bytes);
      return [`Loaded slot ${number}.`, ...differences(host, slot.bytes)].join(" ");
    });
    show();
    return make("li", {}, make("b", {}, `Slot ${number}`), when, save, load);
  }

  const about =
    "A slot holds your pack, the chest, settings and mods' data. Loading empties the cart, and leaves the cave, your keys and your mods as they are.";
  const rows = make("ul", {}, ...(await Promise.all(SLOTS.map(row))));
  const dialog = make(
    "dialog",
    { id: "slots", ariaLabel: "Saves" },
    make("section", { className: "card" }, make("h2", {}, "Saves"), make("p", {}, about), rows, status),
    make("form", { method: "dialog" }, make("button", { className: "primary", autofocus: true }, "Done")),
  );
  byId("keys").after(dialog);
  byId("show-keys").before(make("button", { onclick: () => dialog.showModal() }, "Saves"), " ");
  return () => busy || dialog.open;
}
