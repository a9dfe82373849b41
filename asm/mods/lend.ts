// Compiled into every mod's AssemblyScript, for sandbox/guest/assemblyscript.ts.

/** A typed array of the class `id`, whose bytes the caller fills. */
export function __lend(id: u32, bytes: i32): usize {
  const buffer = __new(bytes, idof<ArrayBuffer>());
  const array = __new(offsetof<ArrayBufferView>(), id);
  store<usize>(array, buffer, offsetof<ArrayBufferView>("buffer"));
  store<usize>(array, buffer, offsetof<ArrayBufferView>("dataStart"));
  store<i32>(array, bytes, offsetof<ArrayBufferView>("byteLength"));
  return array;
}

let collectAt: usize = 0;

/** Garbage is collected only between calls. A collector that may run during one makes every use of an array slower. */
export function __tidy(): void {
  if (__bytesInUse() <= collectAt) return;
  __collect();
  collectAt = __bytesInUse() * 2 + 32_768;
}
