/** Rewrites one function in one pass. What it makes of code that is not valid does not matter: that is never compiled. */
import { Reader, unsupported, within } from "./binary.js";
import { Emitter } from "./emitter.js";
import * as known from "./instructions.js";
import { functionIndex, globalIndex, type Layout } from "./layout.js";
import { valueType } from "./outline.js";
import { ACCESSES, PRICE } from "./prices.js";
import { type Claim, type Toll, Tolls } from "./toll.js";

/** Fixed, since they bound the platform's time and memory for compiling one function. */
const MOST = { bytes: 512 * 1024, locals: 5_000, depth: 2_000, states: 20_000_000 };
const FRAME_BYTES = 64;

interface Block {
  /** The toll that dominates what follows the block. */
  toll: Toll;
  /** The height of the operand stack below the block's parameters. */
  floor: number;
  parameters: number;
  results: number;
  /** The innermost loop, which may be the block itself. */
  loop: Block | undefined;
  open: boolean;
  /** For a loop: where it starts in the input, and the loads in it that were priced in full, by their address's local. */
  start?: number;
  loads?: (Claim & { local: number })[];
  /** For a loop: the index of its first toll, and the tolls that dominate the branches to it. */
  firstToll?: number;
  waysBack?: Set<Toll>;
}

const NO_ADDRESS = -1;
const FIXED_ADDRESS = -2;

class Body {
  private readonly emit: Emitter;
  private readonly tolls = new Tolls();
  private readonly blocks: Block[] = [];
  /** For each local, the block in which it has been the address of a load since it was last set. */
  private readonly loadedIn: (Block | undefined)[] = [];
  /** For each local, where in the input it was last set. */
  private readonly setAt: Int32Array;
  /** The local whose value the last instruction gave, if it gave one. */
  private address = NO_ADDRESS;
  /** The input before this has been written. */
  private copied: number;
  private height = 0;
  private branches = 0;
  private vectors = false;

  constructor(
    private readonly input: Reader,
    private readonly layout: Layout,
    private readonly locals: number,
  ) {
    this.emit = new Emitter(layout, locals);
    this.setAt = new Int32Array(locals);
    this.copied = input.at;
  }

  rewrite(index: number, groups: number, declared: Uint8Array, vectors: boolean): [Uint8Array, number] {
    const { input, tolls, blocks, locals } = this;
    let tallest = 0;
    tolls.price = locals * 2;
    blocks.push({ toll: tolls.settle(0), floor: 0, parameters: 0, results: 0, loop: undefined, open: true });
    while (blocks.length > 0) {
      this.instruction(input.at, input.byte());
      if (this.height > tallest) tallest = this.height;
    }
    this.copyTo(input.at);
    within(tallest, MOST.locals, "values on one function's stack");
    // A compiler copies what it knows of every value at every branch.
    const states = (locals + tallest) * (this.branches + tolls.all.length);
    within(states, MOST.states, "locals times branches in one function");
    const frameBytes = FRAME_BYTES + (locals + tallest) * (vectors || this.vectors ? 16 : 8);
    const kept = tolls.all.filter(({ spared }) => !spared);
    return [this.emit.finish(index, frameBytes, kept, groups, declared), states];
  }

  private copyTo(end: number): void {
    this.emit.code.put(this.input.bytes, this.copied, end);
    this.copied = end;
  }

  /** Leaves out the instruction that began at `start`, and gives the means to write another. */
  private replace(start: number): Emitter {
    this.copyTo(start);
    this.copied = this.input.at;
    return this.emit;
  }

  /** The place in the output that the input has reached. */
  private get here(): number {
    return this.emit.code.length + this.input.at - this.copied;
  }

  private step(price: number, growth: number): void {
    this.tolls.price += price;
    this.height += growth;
  }

  private arityOf(type: number): [parameters: number, results: number] {
    const signature = this.layout.outline.signatures[type] ?? this.input.malformed("a type is unknown");
    const parameters = signature.indexOf(":");
    this.vectors ||= signature.includes("v");
    return [parameters, signature.length - parameters - 1];
  }

  private instruction(start: number, opcode: number): void {
    const { input, address } = this;
    const { outline } = this.layout;
    this.address = NO_ADDRESS;
    if (opcode >= known.FIRST_NUMERIC && opcode <= known.LAST_NUMERIC)
      return this.step(known.NUMERIC_PRICE[opcode]!, known.NUMERIC_GROWTH[opcode]!);
    if (opcode >= 0x28 && opcode <= 0x3e) {
      const stored = opcode >= 0x36 ? known.STORED_TYPES[opcode - 0x36] : undefined;
      this.step(PRICE.simple, stored ? -2 : 0);
      return this.access(start, known.ACCESS_BYTES[opcode]!, stored, stored ? undefined : address);
    }
    switch (opcode) {
      case 0x20: // local.get
        this.address = input.number();
        return this.step(PRICE.trivial, 1);
      case 0x21: // local.set
      case 0x22: {
        const local = input.number();
        if (local < this.loadedIn.length) this.loadedIn[local] = undefined;
        this.setAt[local] = start;
        if (opcode === 0x22) this.address = local;
        return this.step(PRICE.simple, opcode - 0x22);
      }
      case 0x41: // i32.const
      case 0x42:
        input.skipNumber();
        this.address = FIXED_ADDRESS;
        return this.step(PRICE.trivial, 1);
      case 0x43: // f32.const
      case 0x44:
        input.skip(opcode === 0x43 ? 4 : 8);
        return this.step(PRICE.simple, 1);
      case 0x23: // global.get
      case 0x24: {
        const global = input.number();
        const { type = "" } = outline.globals[global] ?? {};
        this.replace(start).code.byte(opcode).number(globalIndex(outline, global));
        this.vectors ||= type === "v";
        return this.step("ae".includes(type) ? PRICE.callIndirect : PRICE.slow, opcode === 0x23 ? 1 : -1);
      }
      case 0x01: // nop
        return this.step(PRICE.trivial, 0);
      case 0x1a: // drop
        return this.step(PRICE.trivial, -1);
      case 0x1c: // select, with and without its type
      case 0x1b:
        if (opcode === 0x1c) input.list(() => valueType(input));
        return this.step(PRICE.branch, -2);
      case 0x10: // call
      case 0x11:
        return this.call(start, opcode === 0x11);
      case 0x25: // table.get
        input.number();
        this.tolls.accesses += ACCESSES.load;
        return this.step(PRICE.platformCall, 0);
      case 0x26: // table.set
        this.copyTo(start);
        this.emit.payForEntry(input.number());
        return this.step(PRICE.platformCall, -2);
      case 0x3f: // memory.size
        this.onlyMemory();
        this.replace(start).memorySize();
        return this.step(PRICE.slow, 1);
      case 0x40: // memory.grow
        this.onlyMemory();
        return this.replace(start).helper("grow");
      case 0xd0: // ref.null
        valueType(input);
        return this.step(PRICE.slow, 1);
      case 0xd1: // ref.is_null
        return this.step(PRICE.slow, 0);
      case 0xd2: {
        const index = functionIndex(outline, input.number());
        this.replace(start).code.byte(opcode).number(index);
        return this.step(PRICE.platformCall, 1);
      }
      case 0xfc:
        return this.bulk(start, input.number());
      case 0xfd:
        return this.vector(start, input.number(), address);
      default:
        return this.control(opcode);
    }
  }

  private control(opcode: number): void {
    const { input, tolls, blocks } = this;
    const block = blocks[blocks.length - 1]!;
    this.branches++;
    // Values that a branch carries are moved one by one, and any on the stack may be spilled.
    const carried = Math.max(this.height - block.floor, 0) * PRICE.simple;
    if (opcode >= 0x02 && opcode <= 0x04) return this.open(opcode, block);
    if (opcode === 0x05 || opcode === 0x0b) {
      // else and end
      block.open = false;
      if (opcode === 0x05) blocks[blocks.length - 1] = { ...block, open: true };
      else blocks.pop();
      tolls.price += carried;
      tolls.branch(this.here, block.toll);
      if (block.loads) this.hoist(block);
      if (block.waysBack) tolls.spare(tolls.all[block.firstToll!]!, block.toll, block.waysBack);
      this.height = block.floor + (opcode === 0x05 ? block.parameters : block.results);
      return;
    }
    let targets = new Set<number>();
    if (opcode === 0x0c || opcode === 0x0d) {
      // br and br_if
      targets.add(input.number());
      this.step(carried + (opcode === 0x0d ? PRICE.branch : PRICE.simple), 0x0c - opcode);
    } else if (opcode === 0x0e) {
      // br_table
      targets = new Set(input.list(() => input.number(), 65_520, "targets in one br_table"));
      this.branches += targets.size;
      targets.add(input.number());
      tolls.price += carried + PRICE.branchTable;
    } else if (opcode === 0x0f) tolls.price += carried;
    else if (opcode !== 0x00)
      unsupported(known.featureOf(opcode) ?? input.malformed("an instruction is unknown"));
    if (opcode !== 0x0d) this.height = block.floor;
    const toll = tolls.branch(this.here);
    for (const depth of targets) blocks[blocks.length - 1 - depth]?.waysBack?.add(toll);
  }

  /** block, loop and if */
  private open(opcode: number, outer: Block): void {
    const { input, tolls, blocks } = this;
    const first = input.bytes[input.at]!;
    let [parameters, results] = [0, 0];
    if (first === 0x40) input.byte();
    else if (first > 0x40 && first < 0x80) results = valueType(input).length;
    else [parameters, results] = this.arityOf(input.number());
    if (opcode === 0x04) this.step(PRICE.branch, -1);
    const { here } = this;
    const toll =
      opcode === 0x02 ? tolls.settle(here) : opcode === 0x03 ? tolls.loop(here) : tolls.branch(here);
    const floor = Math.max(this.height - parameters, outer.floor);
    const block: Block = { toll, floor, parameters, results, loop: outer.loop, open: true };
    if (opcode === 0x03) {
      const firstToll = tolls.all.length;
      Object.assign(block, { loop: block, start: input.at, loads: [], firstToll, waysBack: new Set() });
    }
    within(blocks.push(block), MOST.depth, "nested blocks or more");
  }

  /** A load from an address that a loop never changes can miss the cache once, so that is paid for before the loop. */
  private hoist({ loads, start, toll: before }: Block): void {
    const saved = ACCESSES.load - ACCESSES.overlapping;
    const fixed = loads!.filter(({ local }) => this.setAt[local]! < start!);
    for (const { toll } of fixed) toll!.accesses -= saved;
    before.accesses += saved * new Set(fixed.map(({ local }) => local)).size;
  }

  private call(start: number, indirect: boolean): void {
    const { input } = this;
    const { outline } = this.layout;
    const index = input.number();
    const [parameters, results] = this.arityOf(indirect ? index : (outline.functions[index] ?? -1));
    if (indirect) input.number();
    else this.replace(start).code.byte(0x10).number(functionIndex(outline, index));
    if (indirect) this.tolls.accesses += ACCESSES.store;
    this.step(
      (indirect ? PRICE.callIndirect : PRICE.call) + (parameters + results) * PRICE.simple,
      results - parameters - +indirect,
    );
    if (input.bytes[input.at] === 0x00) return;
    this.copyTo(input.at);
    this.emit.afterCall();
  }

  private onlyMemory(): void {
    if (this.input.number() !== 0) unsupported("multiple memories");
  }

  /** `address` is absent for a store. A load from where another has just read cannot wait for that one's result. */
  private access(start: number, bytes: number, over: string | undefined, address: number | undefined): void {
    const { input, emit, blocks } = this;
    const alignment = input.number();
    if (alignment >= 64) unsupported("multiple memories");
    const immediate = input.at;
    const offset = input.number();
    const moved = this.replace(start).access(offset, bytes, over);
    emit.code.put(input.bytes, start, immediate).number(moved);
    if (address === undefined) return void (this.tolls.accesses += ACCESSES.store);
    const block = blocks[blocks.length - 1]!;
    const earlier = this.loadedIn[address];
    const overlaps = address === FIXED_ADDRESS || (earlier?.open && earlier.loop === block.loop);
    if (!overlaps && address >= 0 && address < this.locals) {
      const claim = { local: address, toll: undefined };
      this.loadedIn[address] = block;
      this.tolls.claims.push(claim);
      block.loop?.loads!.push(claim);
    }
    this.tolls.accesses += overlaps ? ACCESSES.overlapping : ACCESSES.load;
  }

  private bulk(start: number, opcode: number): void {
    const { input, emit } = this;
    if (opcode <= 7) return this.step(PRICE.convert + PRICE.branch, 0);
    if (opcode > 17) unsupported(`the instruction 0xfc ${opcode}`);
    const first = input.number();
    const second = opcode === 8 || opcode === 10 || opcode === 12 || opcode === 14 ? input.number() : 0;
    if (opcode <= 11) {
      // memory.init, data.drop, memory.copy and memory.fill
      if (second !== 0 || (opcode >= 10 && first !== 0)) unsupported("multiple memories");
      const helper = (["init", "drop", "copy", "fill"] as const)[opcode - 8]!;
      this.replace(start).helper(helper, opcode < 10 ? first : undefined);
      this.tolls.accesses += 2 * ACCESSES.load;
      return this.step(opcode < 10 ? PRICE.platformCall : 2 * PRICE.callIndirect, opcode === 9 ? 0 : -3);
    }
    // elem.drop and table.size
    if (opcode === 13 || opcode === 16) return this.step(PRICE.callIndirect, opcode === 16 ? 1 : 0);
    // table.init, table.copy, table.grow and table.fill have their count on top of the stack.
    this.copyTo(start);
    emit.helper(opcode === 15 ? "growTable" : "touchTable", opcode === 12 ? second : first);
    this.step(PRICE.platformCall, opcode === 15 ? -1 : -3);
  }

  private vector(start: number, opcode: number, address: number): void {
    if (opcode > 0xff) unsupported(opcode <= 0x113 ? "relaxed SIMD" : `the instruction 0xfd ${opcode}`);
    this.vectors = true;
    this.step(known.VECTOR_PRICE[opcode]!, known.VECTOR_GROWTH[opcode]!);
    const bytes = known.VECTOR_ACCESS_BYTES[opcode]!;
    const lane = opcode >= 0x54 && opcode <= 0x5b;
    const stores = opcode === 0x0b || (lane && opcode >= 0x58);
    if (bytes > 0)
      this.access(
        start,
        bytes,
        lane || stores ? "v" : undefined,
        stores ? undefined : lane ? NO_ADDRESS : address,
      );
    if (opcode === 0x0c || opcode === 0x0d) this.input.skip(16);
    else if (lane || (opcode >= 0x15 && opcode <= 0x22)) this.input.skip(1);
  }
}

/** The new body of the function `index`, and a measure of the work that its branches make for a compiler. */
export function rewriteBody(layout: Layout, index: number): [code: Uint8Array, states: number] {
  const { bodies, functions, imported, signatures } = layout.outline;
  const { bytes, at, end } = bodies[index - imported.function]!;
  within(end - at, MOST.bytes, "bytes in one function");
  const input = new Reader(bytes, at, end);
  let types = signatures[functions[index]!]!;
  let locals = types.indexOf(":");
  const groups = input.number();
  const start = input.at;
  for (let group = 0; group < groups; group++) {
    within((locals += input.number()), MOST.locals, "locals in one function");
    if (valueType(input) === "v") types = "v";
  }
  return new Body(input, layout, locals).rewrite(
    index,
    groups,
    bytes.subarray(start, input.at),
    types.includes("v"),
  );
}
