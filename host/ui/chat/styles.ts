import { css } from "lit";

export const chatStyles = css`
  :host {
    display: flex;
    flex-direction: column;
    max-height: 18em;
  }
  .glass {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
    pointer-events: auto;
  }
  .glass:has(input:focus) {
    border-color: var(--accent);
    background: var(--panel);
  }
  /* A reversed column scrolls from its end, and so stays with the newest line unless it is scrolled away. */
  [role="log"] {
    display: flex;
    flex: 1;
    flex-direction: column-reverse;
    min-height: 0;
    overflow-y: auto;
    overscroll-behavior: contain;
    border-radius: var(--radius) var(--radius) 0 0;
  }
  [role="log"]:has(p) {
    padding: 0.45em 0.75em;
    border-bottom: 1px solid var(--line);
  }
  [role="log"] p {
    padding: 0.08em 0;
    /* Piled-up accents stay on their own line. */
    overflow: hidden;
  }
  .bold {
    font-weight: 700;
  }
  bdi,
  bdi span {
    color: var(--tint, var(--text));
    font-family: var(--family);
    white-space: pre-wrap;
  }
  time {
    color: var(--muted);
    font-size: 0.8em;
  }
  form {
    display: flex;
    align-items: center;
    padding: 0.15em;
  }
  .field {
    flex: 1;
    border: 0;
    outline: none;
    background: none;
  }
  .hints {
    display: flex;
    flex-wrap: wrap;
    gap: 0.3em;
    padding: 0.4em 0.5em 0;
    font-size: 0.85em;
  }
  .hints span {
    color: var(--muted);
    font-weight: 400;
  }
  .refusal[data-shown] {
    padding: 0.4em 0.4em 0;
  }
`;
