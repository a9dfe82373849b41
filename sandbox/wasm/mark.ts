import type { Runtime } from "./instance.js";

/**
 * Notes the state of a mod's modules that lies outside the engine's heap. The function returned goes back to it, or
 * says that it cannot, because a table has changed or a memory has grown.
 */
export function markState(runtime: Runtime): () => boolean {
  const { memories, tables, port, changes } = runtime;
  const { bytes, top } = memories;
  const globals = [...tables.mutables];
  if (globals.some(({ type }) => type === "v")) return () => false;
  const values = globals.map(({ real }): unknown => real.value);
  const content = top && port.machine.bytes.slice(top.start, top.start + top.bytes);
  const restoreBuffers = memories.markBuffers();
  return () => {
    if (runtime.changes !== changes || memories.bytes !== bytes) return false;
    globals.forEach(({ real }, i) => (real.value = values[i]));
    if (content) port.machine.bytes.set(content, top.start);
    restoreBuffers();
    return true;
  };
}
