import { html, type TemplateResult } from "lit";
import type { Words } from "./words.js";

/** Names the mod that is speaking, so that it cannot pass for the game or a player. */
export function modBadge(words: Words, mod: string | undefined): TemplateResult | undefined {
  if (mod === undefined) return undefined;
  return html`<span class="badge neutral" title=${words.say("fromMod", { name: mod })}>${mod}</span>`;
}
