import { css } from "lit";

export const keysStyles = css`
  .head {
    flex-wrap: wrap;
  }
  .head h2 {
    white-space: nowrap;
  }
  .head .field {
    flex: 0 1 12em;
    width: 8em;
  }
  .group {
    padding: 0.5em 0.85em;
  }
  .group + .group {
    border-top: 1px solid var(--line);
  }
  .owner {
    display: flex;
    align-items: center;
    justify-content: space-between;
    min-height: var(--control);
    color: var(--accent);
  }
  h4 {
    margin: 0.5em 0 0.2em;
  }
  .row {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.2em 0.6em;
    padding: 0.25em 0;
  }
  .what {
    flex: 1 1 6em;
  }
  .keys {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    justify-content: end;
    gap: 0.3em;
    margin-inline-start: auto;
  }
  .key {
    display: flex;
    border: 1px solid var(--line);
    border-bottom-width: 3px;
    border-radius: var(--small-radius);
    background: var(--hover);
  }
  .key button {
    min-height: calc(var(--control) - 4px);
    border: 0;
    background: none;
  }
  .key button:first-child {
    min-width: 2.4em;
    padding: 0 0.6em;
  }
  .key button.plain {
    width: 2.3em;
    border-inline-start: 1px solid var(--line);
    border-radius: 0;
    font-size: 0.76em;
  }
  .key.conflict {
    border-color: var(--warning);
    color: var(--warning);
  }
  .add {
    min-width: var(--control);
    padding: 0 0.45em;
    border-style: dashed;
    color: var(--muted);
    background: none;
    font-weight: 400;
  }
  button.waiting,
  .key button.waiting {
    color: var(--on-accent);
    background: var(--accent);
    font-weight: 600;
  }
  .row > .note,
  .row > .refusal[data-shown],
  .row > .help {
    flex: 1 0 100%;
  }
  .refusal:not([data-shown]) {
    position: absolute;
  }
  .panel > .refusal[data-shown] {
    padding: 0.5em 0.85em 0;
  }
  .foot {
    display: flex;
    justify-content: end;
    padding: 0.6em 0.85em;
    border-top: 1px solid var(--line);
  }
`;
