import type { Client } from "modyard/client";
import type { WorkshopShape } from "../protocol.js";
import { byId, make } from "./dom.js";

const MAX_LINES = 100;

/** Lists what mods log, and how they fail. A line that repeats is counted. */
export function showConsole(client: Client): void {
  const list = byId("console");
  let last = { key: "", times: 0, counter: make("span") };
  client.channel<WorkshopShape>("workshop").on("log", ({ mod, text, isFault }) => {
    const key = `${mod} ${text}`;
    if (key === last.key) return void (last.counter.textContent = `×${++last.times}`);
    last = { key, times: 1, counter: make("span", { className: "times" }) };
    const isAtEnd = list.scrollHeight - list.scrollTop - list.clientHeight < 30;
    list.append(
      make("p", { className: isFault ? "bad" : "" }, make("b", {}, mod), " ", text, " ", last.counter),
    );
    if (list.childElementCount > MAX_LINES) list.firstElementChild!.remove();
    if (isAtEnd) list.scrollTop = list.scrollHeight;
  });
}
