import { html, type TemplateResult } from "lit";

const RING = "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18z";

/** Strokes on a 24 by 24 field. */
const PATHS = {
  close: "M6 6l12 12M18 6L6 18",
  plus: "M12 5v14M5 12h14",
  up: "M6 15l6-6 6 6",
  down: "M6 9l6 6 6-6",
  arrowUp: "M12 18V6M7 11l5-5 5 5",
  arrowDown: "M12 6v12M7 13l5 5 5-5",
  reset: "M4 5v5h5M4.5 10A8 8 0 1 1 5 16",
  rotate: "M20 5v5h-5M19.5 10A8 8 0 1 0 19 16",
  tidy: "M4 4h7v9H4zM15 4h5v5h-5zM4 17h7v3H4zM15 13h5v7h-5z",
  lock: "M6 11h12v9H6zM8 11V8a4 4 0 0 1 8 0v3",
  bag: "M5 9h14l1 11H4zM9 9V7a3 3 0 0 1 6 0v2",
  weight: "M7 9h10l3 11H4zM12 4a2.5 2.5 0 1 0 0 5 2.5 2.5 0 0 0 0-5z",
  coin: `${RING}M12 8l3 4-3 4-3-4z`,
  send: "M4 12h15M13 6l6 6-6 6",
  upload: "M12 15V4M7 9l5-5 5 5M4 15v5h16v-5",
  fuel: "M13 3L5 14h6l-1 7 8-11h-6z",
  memory: "M6 6h12v12H6zM10 3v3M14 3v3M10 18v3M14 18v3M3 10h3M3 14h3M18 10h3M18 14h3",
  info: `${RING}M12 11v5M12 8v0`,
  success: `${RING}M8 12l3 3 5-6`,
  warning: "M12 4l9 16H3zM12 10v4M12 17v0",
  error: `${RING}M12 8v5M12 16v0`,
};

export type IconName = keyof typeof PATHS;

export function icon(name: IconName): TemplateResult {
  return html`<svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d=${PATHS[name]} /></svg>`;
}

/** A button that shows only an icon. */
export function iconButton(name: IconName, label: string, click: (event: Event) => unknown): TemplateResult {
  return html`<button class="plain" aria-label=${label} title=${label} @click=${click}>
    ${icon(name)}
  </button>`;
}

/** A line that warns or tells of a failure. */
export function note(kind: "warning" | "error", content: unknown): TemplateResult {
  return html`<p class="note ${kind}">${icon(kind)}<span>${content}</span></p>`;
}
