export type Listen = <Type extends keyof WindowEventMap>(
  target: EventTarget,
  type: Type,
  listener: (event: WindowEventMap[Type]) => void,
  capture?: boolean,
) => void;

export function listenUntil(signal: AbortSignal): Listen {
  return (target, type, listener, capture = false) =>
    target.addEventListener(type, listener as EventListener, { capture, passive: false, signal });
}

export function swallow(event: Event): void {
  event.preventDefault();
  event.stopImmediatePropagation();
}

/** Tells when the browser's menu, or a drag of the page's own, takes the keys. No event says what is released then. */
export function onKeysTaken(view: Window, listen: Listen, taken: () => void): void {
  for (const type of ["contextmenu", "dragstart"] as const) {
    let undecided: Event | undefined;
    const decide = (): void => {
      if (undecided && !undecided.defaultPrevented) taken();
      undecided = undefined;
    };
    const note = (event: Event): void => {
      undecided = event;
      // The page may stop the event short of the window.
      view.setTimeout(decide);
    };
    listen(view, type, note, true);
    // Added last, so that it follows the page's own listener on the window, which may prevent the menu.
    listen(view, type, () => view.addEventListener(type, decide, { once: true }), true);
  }
}
