import { css } from "lit";

export const modsStyles = css`
  .loading {
    display: grid;
    gap: 0.4em;
    padding: 0.6em 1em;
  }
  code {
    display: inline-block;
    color: var(--muted);
    font-family: ui-monospace, monospace;
    font-size: 0.85em;
  }
  .mod + .mod,
  .install {
    border-top: 1px solid var(--line);
  }
  .mod:has([aria-expanded="true"]) {
    background: color-mix(in srgb, var(--text) 3%, transparent);
  }
  .line {
    display: flex;
    align-items: center;
    gap: 0.3em;
    padding-block: 0.25em;
    padding-inline: 0.35em 0.85em;
  }
  .order {
    display: grid;
  }
  .order button {
    min-height: 1.75em;
  }
  .order [aria-disabled="true"] {
    opacity: 0.25;
  }
  .summary {
    flex: 1;
    min-width: 0;
    padding: 0.35em 0.5em;
    border: 0;
    background: none;
    font-weight: 400;
    text-align: start;
  }
  .order + .summary {
    padding-inline-start: 0.15em;
  }
  .summary > .icon,
  .disabled .title {
    color: var(--muted);
  }
  .picture {
    flex: none;
    width: 2.2em;
    height: 2.2em;
    border-radius: var(--small-radius);
    object-fit: contain;
  }
  .about {
    display: grid;
    flex: 1;
    gap: 0.25em;
    min-width: 0;
  }
  .title {
    display: flex;
    align-items: baseline;
    gap: 0.5em;
    min-width: 0;
  }
  .title .muted {
    flex: none;
    max-width: 40%;
  }
  .status {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.15em 0.55em;
  }
  .figure {
    display: inline-flex;
    align-items: center;
    gap: 0.2em;
    color: var(--muted);
    font-size: 0.8em;
    font-variant-numeric: tabular-nums;
  }
  .stack {
    display: flex;
    flex-direction: column;
    gap: 0.7em;
    padding: 0 0.85em;
  }
  .mod > .stack:has(> :not(.refusal), [data-shown]) {
    padding-bottom: 0.85em;
  }
  .refusal:not([data-shown]) {
    position: absolute;
  }
  modyard-settings::part(panel) {
    padding: 0;
    border: 0;
    background: none;
    box-shadow: none;
  }
  .permission {
    display: flex;
    align-items: center;
    gap: 0.6em;
    min-height: var(--control);
    margin-top: 0.3em;
    padding: 0.4em 0.65em;
    border-radius: var(--small-radius);
    background: var(--raised);
    cursor: pointer;
  }
  .permission span:first-of-type {
    flex: 1;
  }
  .permission .badge {
    flex: none;
  }
  .buttons {
    display: flex;
    flex-wrap: wrap;
    justify-content: end;
    gap: 0.5em;
  }
  .buttons:not(:has(button)) {
    display: none;
  }
  .install {
    display: grid;
    gap: 0.6em;
    padding: 0.85em;
  }
  .drop {
    position: relative;
    display: flex;
    align-items: center;
    justify-content: center;
    gap: 0.8em;
    padding: 0.8em;
    border: 1px dashed color-mix(in srgb, var(--text) 30%, transparent);
    border-radius: var(--small-radius);
    cursor: pointer;
  }
  .drop > span {
    display: grid;
  }
  .drop > .icon {
    color: var(--accent);
    font-size: 1.5em;
  }
  .drop:is(.over, :hover, :has(:focus-visible)) {
    border-color: var(--accent);
    background: color-mix(in srgb, var(--accent) 8%, transparent);
  }
  .drop:has(:focus-visible) {
    outline: 2px solid var(--accent);
  }
  dialog.panel {
    position: fixed;
    width: 30em;
    max-width: calc(100vw - 1.5em);
    padding: 0;
  }
  dialog::backdrop {
    background: #000a;
  }
  dialog .stack {
    padding-block: 0.85em;
  }
  dialog .buttons {
    position: sticky;
    bottom: 0;
    padding: 0.7em 0.85em;
    border-top: 1px solid var(--line);
    background: var(--panel);
  }
`;
