const NOT_TYPED_IN = new Set([
  "button",
  "checkbox",
  "color",
  "file",
  "image",
  "radio",
  "range",
  "reset",
  "submit",
]);
const TYPED_IN = "textarea, select, [role=textbox], [role=searchbox], [role=combobox]";
const OPERABLE =
  "a[href], button, input, label, select, summary, textarea, dialog, [role=button], [role=dialog]";
/** The keys with which a page's controls are reached and worked. */
const OPERATING_KEYS = new Set(["Tab", "Enter", "NumpadEnter", "Space"]);

/** The element that has the focus, inside open shadow trees too. */
export function focusedIn(document: Document): Element | null {
  let element = document.activeElement;
  while (element?.shadowRoot?.activeElement) element = element.shadowRoot.activeElement;
  return element;
}

/** An element that holds the focus although it cannot take it hides the real holder in a closed shadow tree. */
function hidesFocus(element: HTMLElement): boolean {
  const { body, documentElement } = element.ownerDocument;
  const scrolls =
    element.scrollHeight > element.clientHeight &&
    !element.localName.includes("-") &&
    element.hasChildNodes();
  if (element === body || element === documentElement || element.localName === "dialog" || scrolls)
    return false;
  return element.tabIndex < 0 && !element.hasAttribute("tabindex");
}

/** Whether keys pressed now are, or may be, text. */
export function isTyping(document: Document): boolean {
  const element = focusedIn(document) as (HTMLElement & { editContext?: unknown }) | null;
  if (!element) return false;
  if (element.localName === "input") return !NOT_TYPED_IN.has((element as HTMLInputElement).type);
  return (
    Boolean(element.isContentEditable || element.editContext) ||
    element.matches(TYPED_IN) ||
    hidesFocus(element)
  );
}

/** Whether the key is for the page's button, link or slider that has the focus. */
export function operatesPage(document: Document, key: string): boolean {
  const element = focusedIn(document);
  if (key.startsWith("Arrow")) return element?.matches("input[type=range], input[type=radio]") ?? false;
  return OPERATING_KEYS.has(key) && (element?.matches(OPERABLE) ?? false);
}

/** One of `modyard/ui`'s elements. The provider is none: the game's own canvas may be inside it. */
function isPanel({ localName = "" }: Partial<Element>): boolean {
  return localName.startsWith("modyard-") && localName !== "modyard-ui";
}

/** Whether a mouse event is on one of the page's controls inside `surface`, and so not on the game. */
export function isOnControl(event: Event, surface: Element): boolean {
  const path = event.composedPath();
  return path.slice(0, Math.max(0, path.indexOf(surface))).some((target) => {
    const element = target as Partial<HTMLElement>;
    return element.isContentEditable || element.matches?.(OPERABLE) || isPanel(element);
  });
}
