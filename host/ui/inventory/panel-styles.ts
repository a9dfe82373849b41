import { css } from "lit";

/** Panels, with their boards, trays and shops. */
export const panelStyles = css`
  :host {
    --full-cell: var(--modyard-cell, 3.6em);
    --cell: var(--full-cell);
    --socket: color-mix(in srgb, var(--text) 5.5%, var(--panel));
    display: flex;
    flex-wrap: wrap;
    align-items: start;
    justify-content: center;
    gap: 0.8em;
  }
  .column {
    display: flex;
    flex-direction: column;
    gap: 0.5em;
    max-width: 100%;
  }
  @media (width < 30em) {
    .column {
      flex-grow: 1;
    }
    .column .inventory {
      min-width: 100%;
    }
  }
  .inventory {
    --pad: 0.7em;
    --least: 16em;
    width: max(var(--least), min(var(--columns), 20) * var(--full-cell) + 2 * var(--pad) + 2px);
    max-width: 100%;
    outline: none;
    pointer-events: auto;
    user-select: none;
    -webkit-user-select: none;
  }
  .inventory:has(.shop) {
    --least: 23em;
  }
  .head {
    gap: 0.35em;
    padding-inline-end: 0.55em;
  }
  .head > .icon {
    color: var(--muted);
  }
  .tidy {
    flex: none;
    padding: 0 0.6em;
  }
  .body {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 0.6em;
    padding: var(--pad);
  }
  .well {
    container-type: inline-size;
  }
  .scroller {
    --cell: round(down, clamp(2.1em, 100cqw / var(--columns), var(--full-cell)), 1px);
    max-height: calc(12.5 * var(--cell));
    overflow: auto;
    /* A board is a map, which reads the same way in every language. */
    direction: ltr;
  }
  /* The empty cells are a background, so that a board of any size is one element. */
  .board {
    position: relative;
    width: calc(var(--columns) * var(--cell));
    height: calc(var(--rows) * var(--cell));
    margin-inline: auto;
    background:
      linear-gradient(var(--panel) 0 0) 100% 100% / calc(var(--lacking) * var(--cell)) var(--cell) no-repeat,
      conic-gradient(from 90deg at 2px 2px, var(--socket) 25%, transparent 0) -1px -1px / var(--cell)
        var(--cell);
  }
  .tray {
    display: flex;
    flex-wrap: wrap;
    gap: 0.3em;
  }
  .socket {
    position: relative;
    flex: none;
    width: var(--cell);
    height: var(--cell);
    border-radius: var(--small-radius);
    background: var(--socket);
  }
  .equip {
    display: grid;
    justify-items: center;
    gap: 0.15em;
    width: calc(var(--cell) + 0.5em);
  }
  .equip .caption {
    max-width: 100%;
    font-size: 0.7em;
  }
  .equip .socket {
    box-shadow: inset 0 0 0 1px var(--line);
  }
  .equip .inviting {
    box-shadow: 0 0 0 1px var(--accent);
  }
  .overflow {
    display: grid;
    gap: 0.3em;
    padding: 0.45em 0.5em 0.5em;
    border: 1px dashed color-mix(in srgb, var(--warning) 55%, transparent);
    border-radius: var(--small-radius);
  }
  .overflow .caption {
    color: var(--warning);
  }
  .load {
    display: flex;
    align-items: center;
    justify-content: end;
    gap: 0.5em;
    font-variant-numeric: tabular-nums;
  }
  .load .meter {
    --tint: var(--tone);
    flex: 1;
  }
  .inventory > .refusal {
    position: absolute;
    inset: auto 0.35em 0.35em;
    z-index: 2;
    pointer-events: none;
  }
  .refusal .note {
    box-shadow:
      inset 0 0 0 1px var(--bad),
      var(--shadow);
    animation: appear 0.15s;
  }
  .shop,
  .shop ul {
    --cell: 3em;
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 0.5em;
  }
  .shop ul {
    max-height: 24em;
    overflow-y: auto;
  }
  .offer,
  .till,
  .till label,
  .funds {
    display: flex;
    align-items: center;
    gap: 0.6em;
    min-width: 0;
  }
  .offer .what {
    display: grid;
    flex: 1;
  }
  .offer button {
    position: relative;
    justify-content: space-between;
    min-width: 7.4em;
    padding: 0 0.6em;
    outline-offset: -3px;
  }
  .offer .primary {
    outline-color: var(--on-accent);
  }
  .unlikely {
    color: var(--muted);
  }
  .till {
    justify-content: space-between;
    padding-top: 0.5em;
    border-top: 1px solid var(--line);
    white-space: nowrap;
  }
  .till .field {
    color: var(--text);
  }
  .money {
    display: inline-flex;
    align-items: center;
    gap: 0.2em;
    font-weight: 700;
    font-variant-numeric: tabular-nums;
  }
  .money img {
    width: 1.25em;
    height: 1.25em;
    object-fit: contain;
  }
  .primary .money img {
    filter: drop-shadow(0 0 1px var(--on-accent));
  }
  .counter {
    padding: 0.7em;
    border: 1px dashed color-mix(in srgb, var(--text) 25%, transparent);
    border-radius: var(--small-radius);
    text-align: center;
  }
`;
