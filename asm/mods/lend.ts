// Compiled into every mod's AssemblyScript, for sandbox/guest/assemblyscript.ts.

/** What the calls under way have been given. The collector must not take it. */
const given = new Array<ArrayBufferView | null>();

export function __keep(slot: i32, pointer: usize): void {
  given[slot] = changetype<ArrayBufferView>(pointer);
}

/** A typed array of the class `id`, whose bytes the caller fills. */
export function __lend(slot: i32, id: u32, bytes: i32): usize {
  const buffer = changetype<ArrayBuffer>(__new(bytes, idof<ArrayBuffer>()));
  __keep(slot, changetype<usize>(buffer));
  const array = __new(offsetof<ArrayBufferView>(), id);
  store<usize>(array, changetype<usize>(buffer), offsetof<ArrayBufferView>("buffer"));
  store<usize>(array, changetype<usize>(buffer), offsetof<ArrayBufferView>("dataStart"));
  store<i32>(array, bytes, offsetof<ArrayBufferView>("byteLength"));
  __link(array, changetype<usize>(buffer), false);
  __keep(slot, array);
  return array;
}
