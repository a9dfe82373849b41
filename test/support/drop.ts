import type { Page } from "playwright-core";

/** Drops a zip on a page's canvas. */
export function dropZip(page: Page, zip: Uint8Array) {
  return page.evaluate(
    (bytes) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([new Uint8Array(bytes)], "mod.zip"));
      document
        .querySelector("canvas")!
        .dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    },
    [...zip],
  );
}
