import { type BaseHost, kernelOf } from "../../kernel/mods/index.js";
import { ruleMessageHook } from "../rules/index.js";
import type { Room } from "./room.js";
import { NAME_CHARS } from "./schemas.js";

/** Shows what rule files say. A file cannot act on a refusal, so a long message is cut instead. */
export function relayRuleMessages(host: BaseHost, room: Room): void {
  // Defined here too, so that rules may be added after the chat, or never.
  host.define(ruleMessageHook);
  host.on(ruleMessageHook, ({ text, sender, mod: id }) => {
    const mod = kernelOf(host)
      .running()
      .find((running) => running.id === id);
    if (id !== undefined && !mod) return;
    const author = mod ? room.authors.of(mod) : room.authors.game;
    room.send(author, text.slice(0, host.limits.chatChars), {
      class: "rules",
      name: sender.slice(0, NAME_CHARS),
    });
  });
}
