import { css, html, type TemplateResult } from "lit";
import type { ConflictView, ModView } from "../../client.js";
import type { Words } from "../base/words.js";

export const conflictStyles = css`
  .clashes {
    display: grid;
    gap: 0.7em;
  }
  .clashes dl {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(5.5em, 1fr));
    gap: 0.3em;
    margin-top: 0.25em;
  }
  .claim {
    padding: 0.3em 0.5em;
    border: 1px solid var(--line);
    border-radius: var(--small-radius);
    background: var(--raised);
  }
  .claim dt {
    color: var(--muted);
    font-size: 0.85em;
  }
  .claim dd {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    justify-content: space-between;
    gap: 0.2em;
  }
  .claim.wins {
    border-color: var(--good);
  }
`;

/** The conflicts in which a mod has a part. */
export function conflictsOf(mod: string, conflicts: readonly ConflictView[]): ConflictView[] {
  return conflicts.filter(({ claims }) => claims.some((claim) => claim.mod === mod));
}

/** For each field, the game's value and every mod's side by side. */
export function conflictList(
  words: Words,
  conflicts: readonly ConflictView[],
  mods: readonly ModView[],
): unknown {
  const nameOf = (id: string): string => mods.find((mod) => mod.id === id)?.name ?? id;
  const claim = (who: string, value: string, wins: boolean): TemplateResult =>
    html`<div class="claim ${wins ? "wins" : ""}">
      <dt>${who}</dt>
      <dd>
        <b><bdi>${value}</bdi></b>
        ${wins ? html`<span class="badge success">${words.say("mods.wins")}</span>` : ""}
      </dd>
    </div>`;
  const field = ({ table, id, path, claims, winner, original }: ConflictView): TemplateResult => {
    const name = [table, id, path.join(".")].filter(Boolean).join(" › ");
    const overruled = claims.every(({ mod }) => mod !== winner);
    return html`<li aria-label=${name}>
      <code dir="ltr">${name}</code>
      <dl>
        ${original === undefined ? "" : claim(words.say("keys.game"), original, false)}
        ${claims.map(({ mod, value }) => claim(nameOf(mod), value ?? words.say("mods.removes"), mod === winner))}
        ${overruled ? claim(nameOf(winner), "", true) : ""}
      </dl>
    </li>`;
  };
  if (conflicts.length === 0) return undefined;
  return html`<div>
    <h3 class="caption">${words.say("mods.clashes")}</h3>
    <ul class="clashes">
      ${conflicts.map(field)}
    </ul>
  </div>`;
}
