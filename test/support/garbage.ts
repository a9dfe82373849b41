import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect, vi } from "vitest";

/** Collects garbage until none of these objects is left, and fails if something holds on to one. */
export async function expectCollected(objects: WeakRef<object>[]) {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");
  await vi.waitFor(() => {
    collect();
    expect(objects.filter((object) => object.deref()).length).toBe(0);
  }, 10_000);
}
