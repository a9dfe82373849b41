import { css } from "lit";

/** Where panels go. Nothing that a mod sets can move a panel's head out of the element, or draw over it. */
export const frameStyles = css`
  :host {
    --edge: 0.8em;
    position: absolute;
    inset: 0;
    contain: strict;
    container-type: size;
    pointer-events: none;
  }
  .place {
    position: absolute;
    inset: var(--edge);
    display: flex;
    flex-direction: column;
    align-items: center;
    justify-content: center;
    gap: 0.5em;
  }
  [data-place^="top"] {
    justify-content: start;
  }
  [data-place^="bottom"] {
    justify-content: end;
  }
  [data-place$="left"] {
    align-items: start;
  }
  [data-place$="right"] {
    align-items: end;
  }
  [data-place="windows"] {
    z-index: 1;
    display: grid;
    grid-auto-flow: column;
    grid-auto-columns: minmax(0, max-content);
    grid-template-rows: minmax(0, 1fr);
  }
  .frame {
    display: flex;
    flex-direction: column;
    width: clamp(12em, var(--width, 26em), 100cqw);
    max-width: 100%;
    height: var(--height, auto);
    min-height: 2.4em;
    max-height: 100%;
    overflow: clip;
    animation: appear 0.15s;
    pointer-events: auto;
    --width: initial;
    --height: initial;
  }
  .frame.panel {
    min-height: 3.2em;
    outline: none;
  }
  .frame.glass {
    width: clamp(12em, var(--width, 17em), 100cqw);
  }
  [data-yields] {
    visibility: hidden;
  }
  .head {
    flex: none;
    gap: 0.1em;
    padding-inline-end: 0.4em;
  }
  .head .badge {
    max-width: 45%;
    margin-inline: 0.4em;
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  .glass .head {
    --control: 1.75em;
    min-height: 2.3em;
    padding-block: 0.2em;
  }
  .glass .head h2 {
    font-size: 0.95em;
  }
  .frame > .body {
    flex: 1 1 auto;
    min-height: 0;
    padding: 0.85em;
    overflow: auto;
    contain: paint;
    outline-offset: -2px;
  }
  .glass > .body {
    padding-block: 0.6em 0.75em;
  }
  .refusal[data-shown] {
    padding: 0 0.85em 0.85em;
  }
  .tray {
    position: absolute;
    z-index: 1;
    inset-inline-end: var(--edge);
    bottom: var(--edge);
    display: flex;
    flex-wrap: wrap;
    gap: 0.4em;
  }
  .tray button {
    pointer-events: auto;
  }
  @container (width < 44em) {
    [data-place="windows"] {
      display: flex;
    }
  }
`;
