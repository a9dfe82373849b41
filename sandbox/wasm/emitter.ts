/** The code that the rewriter adds to one function. */
import { Writer } from "./binary.js";
import { type Helper, helperIndex, type Layout } from "./layout.js";
import { FUNCTION_BITS, GAUGE } from "./prices.js";
import type { Toll } from "./toll.js";

const enum Code {
  Unreachable = 0x00,
  If = 0x04,
  End = 0x0b,
  Call = 0x10,
  Drop = 0x1a,
  Select = 0x1b,
  Get = 0x20,
  Set = 0x21,
  Tee = 0x22,
  GetGlobal = 0x23,
  Load64 = 0x29,
  Store64 = 0x37,
  Const32 = 0x41,
  Const64 = 0x42,
  Less64 = 0x53,
  AtMostUnsigned64 = 0x58,
  Add32 = 0x6a,
  ShiftRight32 = 0x76,
  Add64 = 0x7c,
  Subtract64 = 0x7d,
  Multiply64 = 0x7e,
  And64 = 0x83,
  Widen = 0xad,
}

/** The added locals, after the function's own, and their types. `I` and `i` also hold a value that is being stored. */
const LOCALS = {
  frame: 0x7e,
  I: 0x7e,
  size: 0x7e,
  i: 0x7f,
  address: 0x7f,
  base: 0x7f,
  f: 0x7d,
  F: 0x7c,
  v: 0x7b,
};
type Local = keyof typeof LOCALS;

const ZERO = [Code.Const32, 0];
const load = (gauge: number): number[] => [...ZERO, Code.Load64, 3, gauge];
const store = (gauge: number): number[] => [Code.Store64, 3, gauge];
const TRAP_IF_NEGATIVE = [Code.Const64, 0, Code.Less64, Code.If, 0x40, Code.Unreachable, Code.End];
const READ_FUEL = [...ZERO, ...load(GAUGE.fuel), Code.Const64];
const READ_PRICE = [...load(GAUGE.accessPrice), Code.Const64];
const [STORE_FUEL, STORE_FRAME] = [store(GAUGE.fuel), store(GAUGE.frame)];

export class Emitter {
  /** The function's code, without its tolls. */
  readonly code = new Writer();
  private readonly locals: Local[] = [];
  private readonly checks: boolean;

  constructor(
    private readonly layout: Layout,
    private readonly ownLocals: number,
  ) {
    this.checks = layout.top === undefined && layout.outline.memories.length > 0;
  }

  private local(out: Writer, code: Code, name: Local): Writer {
    const known = this.locals.indexOf(name);
    return out.byte(code).number(this.ownLocals + (known < 0 ? this.locals.push(name) - 1 : known));
  }

  private place(out: Writer, which: 0 | 1): Writer {
    return out.byte(Code.GetGlobal).number(this.layout.outline.imported.global + which);
  }

  private readPlace(out: Writer): void {
    if (!this.checks) return;
    this.local(this.place(out, 0), Code.Set, "base");
    this.local(this.place(out, 1).byte(Code.Widen), Code.Set, "size");
  }

  /** Writes what must precede a load or a store, and gives the offset for it. `over` is the type that lies on the address. */
  access(offset: number, bytes: number, over: string | undefined): number {
    const { code, layout } = this;
    if (layout.top !== undefined) return Math.min(offset + layout.top, 2 ** 32 - 1);
    // An address that is out of bounds becomes the highest there is, at which the platform traps.
    if (over) this.local(code, Code.Set, over as Local);
    this.local(this.local(code, Code.Tee, "address"), Code.Get, "base").put([Code.Add32, Code.Const32, 0x7f]);
    this.local(code, Code.Get, "address")
      .put([Code.Widen, Code.Const64])
      .signed(offset + bytes)
      .byte(Code.Add64);
    this.local(code, Code.Get, "size").put([Code.AtMostUnsigned64, Code.Select]);
    if (over) this.local(code, Code.Get, over as Local);
    return offset;
  }

  /** The callee has left its own frame in the gauge, and may have moved the memory. */
  afterCall(): void {
    this.local(this.code.put(ZERO), Code.Get, "frame").put(STORE_FRAME);
    this.readPlace(this.code);
  }

  helper(helper: Helper, operand?: number): void {
    const { code } = this;
    if (operand !== undefined) code.byte(Code.Const32).signed(operand);
    if (helper === "copy" || helper === "fill") this.place(this.place(code, 0), 1);
    code.byte(Code.Call).number(helperIndex(this.layout.outline, helper));
    if (helper === "grow") this.readPlace(code);
  }

  memorySize(): void {
    this.place(this.code, 1).put([Code.Const32, 16, Code.ShiftRight32]);
  }

  payForEntry(table: number): void {
    this.code.put([Code.Const32, 1]);
    this.helper("touchTable", table);
    this.code.byte(Code.Drop);
  }

  private toll(out: Writer, { price, accesses }: Toll): void {
    out.put(READ_FUEL).signed(price);
    if (accesses > 0) out.put(READ_PRICE).signed(accesses).put([Code.Multiply64, Code.Add64]);
    this.local(out.byte(Code.Subtract64), Code.Tee, "I").put(STORE_FUEL);
    this.local(out, Code.Get, "I").put(TRAP_IF_NEGATIVE);
  }

  /** The whole body. `declared` is the function's own list of locals, which has `groups` entries. */
  finish(
    index: number,
    frameBytes: number,
    tolls: readonly Toll[],
    groups: number,
    declared: Uint8Array,
  ): Uint8Array {
    const out = new Writer();
    const step = this.layout.tag * 2 ** FUNCTION_BITS + index - Math.min(frameBytes, 2 ** 20) * 2 ** 32;
    out
      .put(ZERO)
      .put(load(GAUGE.frame))
      .byte(Code.Const64)
      .signed(-(2 ** 32))
      .put([Code.And64, Code.Const64]);
    this.local(out.signed(step).byte(Code.Add64), Code.Tee, "frame").put(STORE_FRAME);
    this.local(out, Code.Get, "frame").put(TRAP_IF_NEGATIVE);
    this.readPlace(out);
    const code = this.code.done();
    let copied = 0;
    for (const toll of tolls) {
      this.toll(out.put(code, copied, toll.at), toll);
      copied = toll.at;
    }
    out.put(code, copied);
    const body = new Writer().number(groups + this.locals.length).put(declared);
    for (const name of this.locals) body.put([1, LOCALS[name]]);
    return body.put(out.done()).done();
  }
}
