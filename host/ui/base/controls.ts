import { css } from "lit";

/** Buttons and fields. */
export const controls = css`
  button,
  input,
  select {
    margin: 0;
    color: inherit;
    font: inherit;
    accent-color: var(--accent);
  }
  button {
    display: inline-flex;
    align-items: center;
    justify-content: center;
    gap: 0.4em;
    min-height: var(--control);
    padding: 0 0.8em;
    border: 1px solid var(--line);
    border-radius: var(--small-radius);
    background: var(--raised);
    font-weight: 600;
    overflow-wrap: normal;
    cursor: pointer;
    touch-action: manipulation;
    user-select: none;
    -webkit-user-select: none;
  }
  button.primary {
    border-color: transparent;
    color: var(--on-accent);
    background: linear-gradient(#fff3, transparent) var(--accent);
  }
  button.danger {
    color: var(--bad);
  }
  button.plain {
    flex: none;
    width: var(--control);
    padding: 0;
    border-color: transparent;
    color: var(--muted);
    background: none;
  }
  @media (hover: hover) {
    :where(button:hover),
    button.plain:hover {
      filter: brightness(1.18);
    }
    button.plain:hover {
      background: var(--hover);
    }
  }
  :disabled,
  [aria-disabled="true"] {
    opacity: 0.45;
    cursor: not-allowed;
  }
  .field {
    min-width: 0;
    height: var(--control);
    padding: 0 0.6em;
    border: 1px solid color-mix(in srgb, var(--text) 20%, transparent);
    border-radius: var(--small-radius);
    background: color-mix(in srgb, #000 14%, var(--panel));
  }
  .field::placeholder {
    color: var(--muted);
  }
  .field[aria-invalid="true"] {
    border-color: var(--bad);
  }
  .field[type="number"] {
    flex: none;
    width: 4.6em;
    appearance: textfield;
    text-align: center;
  }
  .field::-webkit-inner-spin-button {
    display: none;
  }
  /* Phones zoom in on a field with smaller text. */
  @media (pointer: coarse) {
    .field {
      height: 2.4em;
      font-size: max(1em, 16px);
    }
  }
  [type="range"] {
    flex: 1;
    min-width: 4em;
    height: var(--control);
    cursor: pointer;
  }
  [type="checkbox"] {
    flex: none;
    width: 1.25em;
    height: 1.25em;
    cursor: pointer;
  }
  [role="switch"] {
    width: 2.9em;
    height: 1.72em;
    padding: 0.2em;
    border-radius: 1em;
    background: color-mix(in srgb, var(--text) 20%, var(--panel));
    appearance: none;
    transition: background-color 0.15s;
    forced-color-adjust: none;
  }
  [role="switch"]::before {
    content: "";
    display: block;
    width: 1.32em;
    height: 1.32em;
    border-radius: 50%;
    background: var(--muted);
    transition: margin 0.15s;
  }
  [role="switch"]:checked {
    background: var(--accent);
  }
  [role="switch"]:checked::before {
    margin-inline-start: 1.18em;
    background: var(--on-accent);
  }
  kbd {
    display: inline-grid;
    flex: none;
    place-items: center;
    min-width: 1.75em;
    height: 1.75em;
    padding: 0 0.4em;
    border: 1px solid var(--line);
    border-bottom-width: 3px;
    border-radius: calc(var(--radius) * 0.45);
    background: var(--hover);
    font: inherit;
    font-weight: 700;
    white-space: nowrap;
  }
`;
