/** Runs first in a mod that is debugged on Node's engine. It gives the mod the random numbers and the time of the sandbox. */
declare const given: {
  seed: bigint;
  nowMs(): number;
  nameOf(url: string): string;
  bytes(file: string): Uint8Array;
};

const { nowMs, nameOf, bytes } = given;
const word = (value: bigint): bigint => BigInt.asUintN(64, value);
let state = word(given.seed);

// QuickJS's generator: xorshift64*.
Math.random = () => {
  state ^= state >> 12n;
  state ^= word(state << 25n);
  state ^= state >> 27n;
  return Number(word(state * 0x2545f4914f6cdd1dn) >> 12n) / 2 ** 52;
};

const NativeDate = Date;
NativeDate.now = () => Math.floor(nowMs());
globalThis.Date = NativeDate.prototype.constructor = new Proxy(NativeDate, {
  construct: (target, args, Class) =>
    Reflect.construct(target, args.length > 0 ? args : [NativeDate.now()], Class) as object,
  apply: () => String(new NativeDate(NativeDate.now())),
});

Error.prepareStackTrace = (_error, frames) =>
  frames
    .map(
      (frame) =>
        `at ${frame.getFunctionName() ?? "<anonymous>"} (${nameOf(frame.getFileName() ?? "")}:${frame.getLineNumber()}:${frame.getColumnNumber()})`,
    )
    .join("\n");

// What the sandbox does not have must not work here either.
delete (globalThis as { Intl?: unknown }).Intl;
Object.defineProperty(globalThis, Symbol.for("modyard.bytes"), { value: bytes });

export {};
