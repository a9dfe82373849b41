import { notePrinted, printedKeys, printedOn } from "../printed-keys.js";

interface KeyboardApi {
  keyboard?: { getLayoutMap?(): Promise<ReadonlyMap<string, string>> };
}

/** Learns the player's layout: from the browser where it tells, and from each key that is pressed. */
export function watchLayout(view: Window, signal: AbortSignal, changed: () => void): void {
  let told: string | undefined;
  let seen = printedKeys();
  const announce = (): void => {
    if (seen === (seen = printedKeys()) || signal.aborted) return;
    changed();
  };
  const ask = async (): Promise<void> => {
    // Only Chromium has it, and refuses it to a frame that is not allowed it.
    const layout = await (view.navigator as KeyboardApi).keyboard?.getLayoutMap?.().catch(() => undefined);
    // Keys that were pressed know better, until the browser's answer changes.
    const isNew = told !== undefined && told !== [...(layout ?? [])].join();
    told = [...(layout ?? [])].join();
    for (const [code, character] of layout ?? []) if (isNew || !printedOn(code)) notePrinted(code, character);
    announce();
  };
  const learn = (event: KeyboardEvent): void => {
    const { code, key, shiftKey, altKey, ctrlKey, metaKey } = event;
    if (!code || event.repeat || altKey || event.getModifierState("AltGraph")) return;
    const isLetter = code.startsWith("Key") && /^\p{LC}$/u.test(key);
    if (shiftKey ? !isLetter : (ctrlKey || metaKey) && printedOn(code)) return;
    notePrinted(code, key.toLowerCase());
    announce();
  };
  view.addEventListener("keydown", learn, { capture: true, signal });
  view.addEventListener("focus", ask, { signal });
  void ask();
}
