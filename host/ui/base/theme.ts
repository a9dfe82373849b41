import { css } from "lit";

/** The theme's variables under short names, and the surfaces that every element is made of. */
export const theme = css`
  :host {
    --text: var(--modyard-text, #eceff5);
    --muted: var(--modyard-muted, #a3adc0);
    --panel: var(--modyard-panel, #151a24);
    --accent: var(--modyard-accent, #f2b84b);
    --on-accent: var(--modyard-on-accent, #1c1403);
    --good: var(--modyard-good, #62d394);
    --warning: var(--modyard-warning, #f5a962);
    --bad: var(--modyard-bad, #ff8080);
    --radius: var(--modyard-radius, 0.7em);
    --small-radius: calc(var(--radius) * 0.55);
    --raised: color-mix(in srgb, var(--text) 6%, var(--panel));
    --hover: color-mix(in srgb, var(--text) 13%, var(--panel));
    --line: color-mix(in srgb, var(--text) 12%, transparent);
    --glass: color-mix(in srgb, var(--panel) 90%, transparent);
    --shadow: 0 0.5em 1.6em #0006, 0 1px 2px #0006;
    --control: 2.15em;
    /* What is set for one item or line must not be taken from the page. */
    --tint: initial;
    --family: initial;
    display: block;
    box-sizing: border-box;
    min-width: 0;
    color: var(--text);
    font-family: var(--modyard-font, system-ui, sans-serif);
    font-size: calc(var(--modyard-font-size, clamp(0.875rem, 1.5vmin, 1.75rem)) * var(--modyard-scale, 1));
    line-height: 1.35;
    text-align: start;
    overflow-wrap: anywhere;
    scrollbar-color: color-mix(in srgb, var(--text) 25%, transparent) transparent;
    -webkit-tap-highlight-color: transparent;
  }
  @media (pointer: coarse) {
    :host {
      --control: 2.7em;
    }
  }
  :host([hidden]),
  [hidden] {
    display: none !important;
  }
  *,
  ::before,
  ::after {
    box-sizing: border-box;
    scrollbar-width: thin;
  }
  :where(h2, h3, h4, p, ul, ol, dl, dd, fieldset, legend) {
    margin: 0;
    padding: 0;
    border: 0;
    min-width: 0;
    font-size: 1em;
    list-style: none;
  }
  :focus-visible {
    outline: 2px solid var(--accent);
    outline-offset: 1px;
  }
  .panel {
    position: relative;
    color: var(--text);
    background: var(--panel);
    border: 1px solid var(--line);
    border-radius: var(--radius);
    box-shadow: var(--shadow);
  }
  .glass {
    background: var(--glass);
    border: 1px solid var(--line);
    border-radius: var(--radius);
    box-shadow: 0 0.2em 0.8em #0005;
  }
  .head {
    display: flex;
    align-items: center;
    gap: 0.5em;
    min-height: 3.2em;
    padding: 0.45em 0.85em;
    border-bottom: 1px solid var(--line);
    border-radius: var(--radius) var(--radius) 0 0;
    background: linear-gradient(color-mix(in srgb, var(--text) 5%, transparent), transparent);
  }
  .head h2 {
    flex: 1;
    font-size: 1.08em;
    font-weight: 700;
  }
  .caption {
    color: var(--muted);
    font-size: 0.78em;
    font-weight: 700;
    letter-spacing: 0.07em;
    text-transform: uppercase;
  }
  .muted {
    color: var(--muted);
    font-size: 0.9em;
  }
  .empty {
    padding: 1.5em;
    color: var(--muted);
    text-align: center;
  }
  .clipped {
    min-width: 0;
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  .unseen {
    position: absolute;
    width: 1px;
    height: 1px;
    overflow: hidden;
    clip-path: inset(50%);
    white-space: nowrap;
  }
  .success {
    --tone: var(--good);
  }
  .warning {
    --tone: var(--warning);
  }
  .error {
    --tone: var(--bad);
  }
  .info {
    --tone: var(--accent);
  }
  .neutral {
    --tone: var(--muted);
  }
  .badge {
    display: inline-block;
    padding: 0.1em 0.6em;
    border-radius: 1em;
    color: var(--tone);
    background: color-mix(in srgb, var(--tone) 14%, var(--panel));
    font-size: 0.78em;
    font-weight: 600;
  }
  .note {
    display: flex;
    gap: 0.5em;
    padding: 0.45em 0.65em;
    border-radius: var(--small-radius);
    color: var(--tone);
    background: color-mix(in srgb, var(--tone) 12%, var(--panel));
    font-size: 0.9em;
  }
  .note .icon {
    margin-top: 0.1em;
  }
  .icon {
    flex: none;
    width: 1.15em;
    height: 1.15em;
    fill: none;
    stroke: currentColor;
    stroke-width: 2;
    stroke-linecap: round;
    stroke-linejoin: round;
  }
  .meter {
    display: block;
    height: 0.4em;
    overflow: hidden;
    border-radius: 1em;
    background: color-mix(in srgb, var(--text) 14%, transparent);
  }
  .meter::before {
    content: "";
    display: block;
    width: calc(clamp(0, var(--share), 1) * 100%);
    height: 100%;
    border-radius: inherit;
    background: linear-gradient(#fff4, transparent 70%);
    background-color: var(--tint, var(--accent));
    forced-color-adjust: none;
  }
  @keyframes appear {
    from {
      translate: 0 0.4em;
    }
  }
  @media (prefers-reduced-motion: reduce) {
    *,
    ::before {
      animation: none !important;
      transition: none !important;
    }
  }
`;
