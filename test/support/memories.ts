import { onTestFinished } from "vitest";

/** Every Wasm memory that is made from now until the test ends. */
export function watchMemories() {
  const memories: WeakRef<WebAssembly.Memory>[] = [];
  const { Memory } = WebAssembly;
  Object.assign(WebAssembly, {
    Memory: new Proxy(Memory, {
      construct(_target, [descriptor]) {
        const memory = new Memory(descriptor);
        memories.push(new WeakRef(memory));
        return memory;
      },
    }),
  });
  onTestFinished(() => void Object.assign(WebAssembly, { Memory }));
  return memories;
}
