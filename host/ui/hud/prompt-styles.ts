import { css } from "lit";

export const promptStyles = css`
  :host {
    position: absolute;
    inset: 0;
    overflow: clip;
    isolation: isolate;
    pointer-events: none;
  }
  .prompt {
    position: absolute;
    top: 0;
    left: 0;
    z-index: var(--layer);
    display: grid;
    justify-items: center;
    width: max-content;
    max-width: min(20em, 100%);
    font-size: calc(var(--scale) * 1em);
  }
  .prompt::after {
    content: "";
    width: 0.8em;
    height: 0.4em;
    background: var(--accent);
    clip-path: polygon(0 0, 100% 0, 50% 100%);
  }
  .far::after {
    width: 0.55em;
    height: 0.55em;
    margin-top: 0.25em;
    background: var(--text);
    clip-path: circle();
  }
  .glass {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    max-width: 100%;
    padding: 0.25em;
    border-color: color-mix(in srgb, var(--accent) 55%, transparent);
  }
  .far .glass {
    padding: 0 0.2em;
    border-color: var(--line);
  }
  .caption {
    padding: 0.25em 0.5em;
    color: var(--text);
  }
  button {
    justify-content: start;
    gap: 0.55em;
    padding: 0.2em 0.5em 0.2em 0.25em;
    border: 0;
    background: linear-gradient(color-mix(in srgb, var(--accent) 35%, transparent) 0 0) 0 0 /
      calc(var(--share) * 100%) no-repeat;
    pointer-events: auto;
    touch-action: none;
    -webkit-touch-callout: none;
  }
  kbd {
    border-color: #0004;
    color: var(--on-accent);
    background: var(--accent);
  }
  .badge {
    margin-inline-start: auto;
    white-space: nowrap;
  }
  .refusal {
    position: absolute;
    inset: auto 1em 30%;
    display: grid;
    place-items: center;
  }
`;
