import type { Carry } from "./hand.js";
import { scrollTowards } from "./edge-scroll.js";
import { placeGhost } from "./ghost.js";
import type { Cell } from "./layout.js";
import { elementAt, spotAt } from "./zones.js";

/** A press that moves less than this is a click or a tap. */
const SLOP_PIXELS: Record<string, number> = { mouse: 4, pen: 6, touch: 8 };
/** The pointer must rest at an edge before it scrolls, so that a quick drop there lands where it was aimed. */
const REST_MS = 300;

function pointOf({ clientX, clientY }: MouseEvent): Cell {
  return { x: clientX, y: clientY };
}

function swallow(event: Event): void {
  event.preventDefault();
  event.stopPropagation();
}

function pointAt(carry: Carry, point: Cell): void {
  if (!carry.pointer) carry.hand.redraw();
  carry.pointer = point;
  carry.aim(spotAt(carry.hand, point));
  placeGhost(carry);
}

function rotateOnRightClick(carry: Carry): void {
  const onMouseDown = ({ button }: MouseEvent): unknown => button === 2 && carry.rotate();
  const options = { signal: carry.signal, capture: true };
  window.addEventListener("mousedown", onMouseDown, options);
  window.addEventListener("contextmenu", swallow, options);
}

/** Calls `start` if a press turns into a drag, and steers what it gives until the pointer lifts. */
export function watchPress(press: PointerEvent, signal: AbortSignal, start: () => Carry | undefined): void {
  const settled = new AbortController();
  const options = { signal: settled.signal, capture: true };
  const onMove = (event: PointerEvent): void => {
    const distance = Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY);
    if (event.pointerId !== press.pointerId || distance < (SLOP_PIXELS[press.pointerType] ?? 4)) return;
    settled.abort();
    const carry = start();
    if (carry) steerDrag(carry, event);
  };
  signal.addEventListener("abort", () => settled.abort(), options);
  window.addEventListener("pointermove", onMove, options);
  for (const type of ["pointerup", "pointercancel"])
    window.addEventListener(type, () => settled.abort(), options);
}

function steerDrag(carry: Carry, first: PointerEvent): void {
  const { signal } = carry;
  let movedAtMs = performance.now();
  const onOwn = (type: "pointermove" | "pointerup" | "pointercancel", then: (point: Cell) => unknown): void =>
    window.addEventListener(type, (event) => event.pointerId === first.pointerId && then(pointOf(event)), {
      signal,
      capture: true,
    });
  onOwn("pointermove", (point) => {
    const last = carry.spot;
    pointAt(carry, point);
    if (carry.spot !== last) movedAtMs = performance.now();
  });
  onOwn("pointerup", (point) => {
    pointAt(carry, point);
    return carry.letGo();
  });
  onOwn("pointercancel", () => carry.cancel());
  // A second finger.
  window.addEventListener("pointerdown", () => carry.rotate(), { signal, capture: true });
  rotateOnRightClick(carry);

  const scroll = (nowMs: number): void => {
    if (signal.aborted) return;
    requestAnimationFrame(scroll);
    if (nowMs - movedAtMs < REST_MS) return;
    const point = carry.pointer!;
    if (scrollTowards(elementAt(carry.hand, point) ?? carry.owner, point)) pointAt(carry, point);
  };
  requestAnimationFrame(scroll);
  carry.isDragged = true;
  pointAt(carry, pointOf(first));
}

/** For a stack that was picked up: it follows the mouse, and goes where the player clicks or taps. */
export function steerByClick(carry: Carry): void {
  const options = { signal: carry.signal, capture: true };
  const onMove = (event: PointerEvent): unknown =>
    event.pointerType !== "touch" && pointAt(carry, pointOf(event));
  const onClick = (event: MouseEvent): void => {
    const point = pointOf(event);
    const element = elementAt(carry.hand, point);
    if (event.detail === 0 || element?.closest(".carrying")) return;
    if (element) swallow(event);
    carry.aim(spotAt(carry.hand, point));
    void carry.letGo();
  };
  window.addEventListener("pointermove", onMove, options);
  window.addEventListener("click", onClick, options);
  rotateOnRightClick(carry);
}
