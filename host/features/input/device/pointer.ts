import type { Position } from "../../../kernel/net/index.js";
import type { Pointer } from "../shape.js";
import type { Listen } from "./listen.js";

export interface AttachOptions {
  /** Where a point of the surface, in CSS pixels from its top left, lies in the world. */
  toWorld?(point: { x: number; y: number }): Position | undefined;
}

/** Gives the function that finds the pointer. That works it out afresh, since the camera moves while a mouse rests. */
export function watchPointer(
  surface: Element,
  listen: Listen,
  { toWorld }: AttachOptions,
): () => Pointer | undefined {
  const page = surface.ownerDocument;
  let last: PointerEvent | undefined;
  for (const type of ["pointermove", "pointerdown"] as const)
    listen(
      page.defaultView!,
      type,
      (event) => (last = event.composedPath().includes(surface) ? event : undefined),
      true,
    );
  // A finger that lifts is said to leave before its click comes, so it stays where it was.
  listen(surface, "pointerleave", ({ pointerType }) => pointerType !== "touch" && (last = undefined));
  return () => {
    if (!last) return undefined;
    const { left, top, width, height } = surface.getBoundingClientRect();
    const point = page.pointerLockElement
      ? { x: width / 2, y: height / 2 }
      : { x: last.clientX - left, y: last.clientY - top };
    return { ...point, width, height, world: toWorld?.(point) };
  };
}
