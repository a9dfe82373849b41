/** Corrects what the pinned engine gets wrong. */
const { asUintN } = BigInt;
const NativeBigInt = BigInt;

// For 32 bits and more it gives the signed value, which breaks every u64 that glue code takes from WebAssembly.
Object.assign(BigInt, {
  asUintN(bits: number, value: bigint): bigint {
    const cut = asUintN(bits, value);
    return cut < 0n ? cut + (1n << NativeBigInt(bits - (bits % 1))) : cut;
  },
});
