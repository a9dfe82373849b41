import { defineHook, z } from "modyard";
import { expect, test } from "vitest";
import { watchMemories } from "../support/memories.js";
import { mod, testHost } from "../support/mods.js";

/** A leaked handle takes 16 bytes, so one in each of this many calls would outgrow an instance's first memory. */
const CALLS = 60_000;

test.each([
  ["a flat event", z.number(), "e.value++;"],
  ["an event as text, and a call to the host", z.any(), 'e.value = storage.get("k") ?? 1;'],
  ["an error", z.number(), "throw 1;"],
  ["a rejection", z.number(), "Promise.reject(1).catch(() => {}); Promise.reject(2);"],
])("%s leaks nothing in the instance", async (_what, value, body) => {
  const hook = defineHook({ name: "go", kind: "modify", description: "", event: z.object({ value }) });
  const { host, load, faults, status } = await testHost({ hooks: [hook], limits: { tickFuel: 1e12 } });
  const memories = watchMemories();
  await load(
    mod("a", `import { hooks, storage } from "modyard/mod"; hooks.on("go", (e) => { ${body} });`, {
      permissions: ["storage"],
    }),
  );
  const memory = memories.at(-1)!.deref()!;
  const before = memory.buffer.byteLength;
  host.tick(50);
  for (let i = 0; i < CALLS; i++) {
    host.fire(hook, { value: i });
    faults.length = 0;
  }
  expect([status("a").state, memory.buffer.byteLength]).toEqual(["running", before]);
  expect(before).toBe(2 * 2 ** 20);
});
