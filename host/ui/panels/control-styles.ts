import { css } from "lit";

export const controlStyles = css`
  .control {
    --width: initial;
    --height: initial;
    --gap: initial;
    --flex: initial;
    --align: initial;
    --tint: initial;
    --family: initial;
    --size: initial;
    flex: none;
    width: var(--width, auto);
    min-width: 0;
    max-width: 100%;
  }
  .row,
  .column {
    display: flex;
    gap: var(--gap, 0.6em);
  }
  .row {
    align-items: var(--align, center);
  }
  .row > .control {
    flex: var(--flex, 0 1 auto);
  }
  .row > :is(.labelled, .bar) {
    flex: var(--flex, 1 1 0);
  }
  .row > :is(button, img, .checkbox).control {
    flex: var(--flex, none);
  }
  .column {
    flex-direction: column;
    align-items: var(--align, stretch);
  }
  .column > .control {
    flex: var(--flex, none);
    flex-basis: auto;
  }
  [data-wrap] {
    flex-wrap: wrap;
  }
  [data-card] {
    padding: 0.55em 0.7em;
    border: 1px solid var(--line);
    border-radius: var(--small-radius);
    background: var(--raised);
  }
  .list {
    gap: var(--gap, 0.4em);
    max-height: var(--height, 14em);
    padding: 3px;
    margin: -3px -3px 0;
    max-width: none;
    overflow-y: auto;
    outline-offset: -2px;
  }
  table.control {
    width: var(--width, 100%);
    border-collapse: collapse;
    overflow-wrap: break-word;
  }
  th,
  td {
    padding: 0.35em 0.45em;
    text-align: start;
  }
  td:last-child:has(> button) {
    text-align: end;
  }
  th.caption {
    padding-inline: 0.58em;
  }
  tbody tr {
    border-top: 1px solid var(--line);
  }
  [role="tablist"] {
    display: flex;
    flex-wrap: wrap;
    gap: 0.2em;
    border-bottom: 1px solid var(--line);
  }
  [role="tab"] {
    margin-bottom: -1px;
    border: 0;
    border-bottom: 2px solid transparent;
    border-radius: var(--small-radius) var(--small-radius) 0 0;
    color: var(--muted);
    background: none;
  }
  [role="tab"][aria-selected="true"] {
    border-color: var(--accent);
    color: var(--text);
  }
  .pages {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
  }
  [role="tabpanel"] {
    grid-area: 1 / 1;
  }
  [data-shut] {
    visibility: hidden;
  }
  .text {
    color: var(--tint, var(--tone, var(--text)));
    font-family: var(--family, inherit);
    font-size: var(--size, 1em);
    text-align: var(--align, start);
  }
  .text bdi {
    white-space: pre-line;
  }
  .text.heading {
    font-size: var(--size, 1.12em);
    font-weight: 700;
  }
  .text.strong {
    font-weight: 700;
  }
  .text.muted {
    color: var(--tint, var(--muted));
    font-size: var(--size, 0.9em);
  }
  img.control {
    align-self: center;
    height: var(--height, auto);
    object-fit: contain;
  }
  [data-pixelated] {
    image-rendering: pixelated;
  }
  button img {
    width: 1.4em;
    height: 1.4em;
    object-fit: contain;
  }
  .bar {
    display: grid;
    grid-template-columns: 1fr auto;
    align-items: baseline;
    gap: 0.25em 0.6em;
    font-variant-numeric: tabular-nums;
  }
  .bar .meter {
    grid-column: 1 / -1;
    min-width: 3em;
    height: 0.5em;
  }
  .meter::before {
    transition: width 0.25s;
  }
  .labelled {
    position: relative;
    display: flex;
    align-items: center;
    gap: 0.7em;
    min-height: var(--control);
  }
  .labelled label {
    flex: 1 1 0;
    overflow-wrap: break-word;
  }
  .labelled > :is(select, [type="text"], .range) {
    flex: 1.6 1 0;
    width: 8em;
    min-width: 0;
  }
  .checkbox input {
    order: -1;
  }
  .checkbox {
    gap: 0.45em;
  }
  .row > .checkbox:not(:last-child) {
    margin-inline-end: 0.4em;
  }
  .checkbox label {
    flex: auto;
    cursor: pointer;
  }
  .range {
    display: flex;
    align-items: center;
    gap: 0.5em;
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
  }
  .range span {
    min-width: 2ch;
    text-align: end;
  }
`;
