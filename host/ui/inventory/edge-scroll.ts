import { parentOf } from "../base/element.js";
import type { Cell } from "./layout.js";

const EDGE_PIXELS = 32;
const STEP_PIXELS = 10;

function push(at: number, start: number, end: number): number {
  if (at < start || at > end) return 0;
  return STEP_PIXELS * (Number(at > end - EDGE_PIXELS) - Number(at < start + EDGE_PIXELS));
}

function scrollAtEdge(element: Element, { x, y }: Cell): boolean {
  const isPage = element === document.scrollingElement;
  if (!isPage && !/auto|scroll/.test(getComputedStyle(element).overflow)) return false;
  const box = isPage ? new DOMRect(0, 0, innerWidth, innerHeight) : element.getBoundingClientRect();
  const { scrollLeft, scrollTop } = element;
  element.scrollBy({
    left: push(x, box.left, box.right),
    top: push(y, box.top, box.bottom),
    behavior: "instant",
  });
  return element.scrollLeft !== scrollLeft || element.scrollTop !== scrollTop;
}

/** Scrolls, by one step, the innermost box around `from` whose edge the pointer is at. True if any moved. */
export function scrollTowards(from: Node, point: Cell): boolean {
  for (let node: Node | undefined = from; node; node = parentOf(node)) {
    if (node instanceof Element && scrollAtEdge(node, point)) return true;
  }
  return false;
}
