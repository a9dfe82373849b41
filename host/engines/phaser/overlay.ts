import { type Client, contentOf } from "../../client.js";
import { defaultLabels, type Labels } from "../../ui/base/labels.js";
import type { Point } from "./projection.js";

/** Set through the CSSOM, which a Content-Security-Policy allows. */
const STYLES = {
  ui: "display:block; position:absolute; left:0; top:0; overflow:clip; pointer-events:none",
  button: `position:absolute; inset:auto 0.8em 0.8em auto; padding:0.5em 1em; pointer-events:auto; cursor:pointer;
    font:600 0.875rem var(--modyard-font, system-ui, sans-serif); color:var(--modyard-text, #eceff5);
    background:var(--modyard-panel, #151a24); border:1px solid #fff3; border-radius:var(--modyard-radius, 0.7em)`,
  dialog: "width:min(34rem, 94vw); padding:0; border:0; background:none; pointer-events:auto",
  foot: "display:flex; gap:0.8em; align-items:center; justify-content:space-between; padding-top:0.5em",
  note: "padding:0.8em; font:0.875rem system-ui; color:#1c1403; background:var(--modyard-warning, #f5a962)",
};

function element<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, style = ""): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  made.style.cssText = style;
  return made;
}

/** The HUD and the mod manager, laid over a canvas. */
export class Overlay {
  readonly ui = element("modyard-ui", STYLES.ui);
  /** Called as the manager opens. What it gives is called as it closes. */
  whileManaging: (() => () => void) | undefined;
  private readonly dialog = element("dialog", STYLES.dialog);
  private readonly mods = element("modyard-mods");
  private readonly box = { left: 0, top: 0, width: 0, height: 0 };

  constructor(client: Client, { button, kept }: { button: boolean; kept: boolean }) {
    const { ui, dialog } = this;
    const open = element("button", STYLES.button);
    const close = element("button", `${STYLES.button}; position:static; margin-inline-start:auto`);
    const [note, foot] = [element("p", STYLES.note), element("div", STYLES.foot)];
    open.onclick = ({ detail }) => {
      // After a click the focus must not come back here, where Space would press the button again.
      if (detail > 0) open.blur();
      this.openManager();
    };
    close.onclick = () => dialog.close();
    dialog.dataset.modyard = "";
    foot.append(element("modyard-language"), close);
    dialog.append(...(kept ? [] : [note]), this.mods, foot);
    ui.append(element("modyard-hud"), ...(button ? [open] : []), dialog);
    ui.client = client;
    // Phaser also listens on the window, and would take a press on the UI for its pointer going down.
    for (const type of ["mousedown", "touchstart"])
      ui.addEventListener(type, (event) => event.stopPropagation());

    const content = contentOf(client);
    const say = (key: keyof Labels & keyof typeof defaultLabels): string =>
      content.text(`modyard:${key}`) ?? ui.labels?.[key] ?? defaultLabels[key];
    const label = (): void => {
      open.textContent = dialog.ariaLabel = say("mods.title");
      close.textContent = say("close");
      note.textContent = say("mods.notKept");
    };
    content.subscribe(label);
    label();
  }

  openManager(): void {
    if (this.dialog.open) return;
    this.dialog.showModal();
    const closed = this.whileManaging?.();
    if (closed) this.dialog.addEventListener("close", closed, { once: true });
  }

  /** Follows the canvas, which Phaser's scale modes, the page's CSS and full screen all move without a common event. */
  cover(canvas: HTMLCanvasElement, signal: AbortSignal): void {
    const follow = (): void => {
      if (signal.aborted) return;
      requestAnimationFrame(follow);
      if (this.ui.parentNode !== canvas.parentNode) canvas.after(this.ui);
      if (canvas.offsetWidth > 0) this.fit(canvas);
    };
    follow();
    signal.addEventListener("abort", () => this.ui.remove());
    for (const type of ["dragover", "drop"] as const)
      window.addEventListener(type, (event) => this.takeFile(event), { signal });
  }

  /** From the canvas's own pixels to CSS pixels in the overlay. */
  fromCanvas(canvas: HTMLCanvasElement, { x, y }: Point): Point {
    const [drawn, own] = [canvas.getBoundingClientRect(), this.ui.getBoundingClientRect()];
    const zoom = own.width / this.box.width;
    return {
      x: (drawn.left + (x * drawn.width) / canvas.width - own.left) / zoom,
      y: (drawn.top + (y * drawn.height) / canvas.height - own.top) / zoom,
    };
  }

  /** Covers the part of the canvas that is in the window, since some scale modes let it overflow. */
  private fit(canvas: HTMLCanvasElement): void {
    const [drawn, own] = [canvas.getBoundingClientRect(), this.ui.getBoundingClientRect()];
    const { box } = this;
    const zoom = own.width / box.width || 1;
    const [left, top] = [Math.max(drawn.left, 0), Math.max(drawn.top, 0)];
    const wanted = {
      left: box.left + (left - own.left) / zoom,
      top: box.top + (top - own.top) / zoom,
      width: Math.max(Math.min(drawn.right, innerWidth) - left, 1) / zoom,
      height: Math.max(Math.min(drawn.bottom, innerHeight) - top, 1) / zoom,
    };
    for (const side of ["left", "top", "width", "height"] as const) {
      if (Math.abs(wanted[side] - box[side]) > 0.25) this.ui.style[side] = `${(box[side] = wanted[side])}px`;
    }
  }

  /** A file that is dropped anywhere goes to the manager, unless the page has taken it. */
  private takeFile(event: DragEvent): void {
    const { dataTransfer, type } = event;
    if (event.defaultPrevented || !dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    if (type !== "drop") return;
    this.openManager();
    this.mods.dispatchEvent(new DragEvent("drop", { dataTransfer }));
  }
}
