/** Seeded by the game, and so not secret. A mod that replaces `Math.random` does not change these. */
const { random } = Math;
const MAX_BYTES = 65_536;

function getRandomValues<Filled extends ArrayBufferView>(array: Filled): Filled {
  if (!/Int|Uint/.test(ArrayBuffer.isView(array) ? Object.prototype.toString.call(array) : ""))
    throw Object.assign(new TypeError("getRandomValues takes a typed array of whole numbers."), {
      name: "TypeMismatchError",
    });
  if (array.byteLength > MAX_BYTES)
    throw Object.assign(new RangeError(`getRandomValues fills at most ${MAX_BYTES} bytes.`), {
      name: "QuotaExceededError",
    });
  const words = new Uint32Array((array.byteLength + 3) >> 2);
  for (let i = 0; i < words.length; i++) words[i] = random() * 2 ** 32;
  new Uint8Array(array.buffer, array.byteOffset, array.byteLength).set(
    new Uint8Array(words.buffer, 0, array.byteLength),
  );
  return array;
}

const hex = (digits: number): string =>
  Math.floor((1 + random()) * 16 ** digits)
    .toString(16)
    .slice(1);
const randomUUID = (): string =>
  `${hex(8)}-${hex(4)}-4${hex(3)}-${"89ab"[Math.floor(random() * 4)]}${hex(3)}-${hex(12)}`;

link.define({ crypto: { getRandomValues, randomUUID } });

export {};
