import { expect, test, vi } from "vitest";

test("modyard/ui can be imported, twice, where there is no page", async () => {
  const first = await import("modyard/ui");
  vi.resetModules();
  const second = await import("modyard/ui");
  expect(second).not.toBe(first);
  expect(Object.keys(second)).toEqual(["defaultLabels"]);
  expect(globalThis.customElements?.get("modyard-ui")).toBeUndefined();
});
