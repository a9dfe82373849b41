/** What is said of a mod both before it is installed and in the list. */
import { html, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { ModView, PermissionRequest, Review } from "../../client.js";
import { note } from "../base/icons.js";
import type { Words } from "../base/words.js";

type Fault = Review["warnings"][number];

export function faultNote(words: Words, kind: "warning" | "error", fault: Fault): TemplateResult {
  const place = [fault.file, fault.line, fault.column].filter((part) => part !== undefined).join(":");
  const message = words.translate(`fault.${fault.code}`, fault.message);
  return note(kind, html`${message} <code>${place}</code>`);
}

/** Names mods as the player knows them. */
function namesOf(words: Words, ids: readonly string[], mods: readonly ModView[]): { names: string } {
  return { names: words.list(ids.map((id) => mods.find((mod) => mod.id === id)?.name ?? id)) };
}

export function conflictNote(words: Words, ids: readonly string[], mods: readonly ModView[]): unknown {
  return ids.length > 0 ? note("warning", words.say("mods.conflicts", namesOf(words, ids, mods))) : undefined;
}

export function dependencyLine(words: Words, ids: readonly string[], mods: readonly ModView[]): unknown {
  if (ids.length === 0) return undefined;
  return html`<p class="muted">${words.say("mods.dependencies", namesOf(words, ids, mods))}</p>`;
}

/** What is ticked to begin with: all that has not been declined. */
export function suggestedGrant(permissions: readonly PermissionRequest[]): string[] {
  return permissions.filter(({ granted }) => granted !== false).map(({ name }) => name);
}

interface PermissionChoice {
  legend: string;
  permissions: readonly PermissionRequest[];
  ticked: readonly string[];
  /** Whether to point out those that have not been decided before. */
  marksNew: boolean;
  /** Without it, they can only be read. */
  onChange: ((ticked: string[]) => void) | undefined;
}

export function permissionList(words: Words, choice: PermissionChoice): TemplateResult {
  const { legend, permissions, ticked, marksNew, onChange } = choice;
  const row = ({ name, description, granted }: PermissionRequest): TemplateResult => {
    const isTicked = ticked.includes(name);
    const toggled = isTicked ? ticked.filter((other) => other !== name) : [...ticked, name];
    return html`<label class="permission">
      <input
        type="checkbox"
        .checked=${live(isTicked)}
        ?disabled=${!onChange}
        @change=${() => onChange?.(toggled)}
      />
      <span>${words.translate(`permission.${name}`, description)} <code>${name}</code></span>
      ${marksNew && granted === undefined ? html`<span class="badge info">${words.say("mods.new")}</span>` : ""}
    </label>`;
  };
  return html`<fieldset>
    <legend class="caption">${legend}</legend>
    ${permissions.map(row)}
  </fieldset>`;
}
