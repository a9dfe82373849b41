import { isTyping, operatesPage } from "../../features/input/device/focus.js";

/** For a `mousedown` over the game: a button that took the focus would go on to take Space and Enter from it. */
export function keepFocus(event: MouseEvent): void {
  event.preventDefault();
}

/** Whether a key that went down is free for an element that does not have the focus. */
export function isFreeKey(event: KeyboardEvent, element: Element): boolean {
  if (event.defaultPrevented || event.isComposing || event.ctrlKey || event.metaKey || event.altKey)
    return false;
  return !isTyping(document) && !operatesPage(document, event.code) && element.getClientRects().length > 0;
}
