import { css } from "lit";

/** What floats above the panels: the card, the carried stack and its toolbar. */
export const floatingStyles = css`
  [popover] {
    position: fixed;
    inset: 0 auto auto 0;
    margin: 0;
    color: var(--text);
  }
  .card {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 0.55em;
    width: 17em;
    max-width: calc(100vw - 1em);
    max-height: calc(100dvh - 1em);
    padding: 0.75em;
    border-color: color-mix(in srgb, var(--text) 22%, transparent);
    outline: none;
    pointer-events: auto;
  }
  [role="tooltip"] {
    width: 15em;
    overflow: hidden;
    pointer-events: none;
  }
  .title b {
    font-size: 1.08em;
  }
  .title .caption {
    color: var(--rarity);
  }
  dl {
    display: grid;
    grid-template-columns: fit-content(50%) 1fr;
    gap: 0.15em 0.8em;
    padding-top: 0.55em;
    border-top: 1px solid var(--line);
    font-size: 0.9em;
  }
  dt {
    color: var(--muted);
  }
  dt::first-letter {
    text-transform: uppercase;
  }
  dd {
    display: flex;
    align-items: center;
    justify-content: end;
    gap: 0.5em;
  }
  dd .meter {
    flex: 1;
  }
  .deeds,
  .splitter {
    display: flex;
    align-items: center;
    gap: 0.35em;
  }
  .deeds {
    flex-wrap: wrap;
  }
  .deeds button {
    flex: 1 1 auto;
    min-width: 30%;
  }
  .deeds:not(:has(button)) {
    display: none;
  }
  .splitter .field {
    width: 3.6em;
  }
  .ghost {
    top: calc((var(--y) + 0.5) * -1 * var(--cell));
    left: calc((var(--x) + 0.5) * -1 * var(--cell));
    width: calc(var(--width) * var(--cell));
    height: calc(var(--height) * var(--cell));
    padding: 0;
    overflow: visible;
    border: 0;
    background: none;
    pointer-events: none;
  }
  .ghost .face {
    box-shadow: var(--shadow);
    opacity: 0.8;
    scale: 0.9;
  }
  .hint {
    position: absolute;
    bottom: calc(100% + 0.4em);
    left: 50%;
    width: max-content;
    max-width: 14em;
    padding: 0.2em 0.6em;
    border: 1px solid var(--tone);
    border-radius: var(--small-radius);
    color: var(--tone);
    background: var(--panel);
    font-size: 0.88em;
    font-weight: 600;
    translate: -50%;
  }
  .carrying {
    inset: auto 0 1em;
    display: flex;
    align-items: center;
    gap: 0.5em;
    max-width: calc(100vw - 1em);
    margin-inline: auto;
    padding: 0.5em 0.5em 0.5em 0.9em;
    border-color: var(--accent);
    pointer-events: auto;
  }
  .carrying p {
    display: grid;
    margin-inline-end: 0.5em;
  }
  .carrying button {
    flex: none;
  }
`;
