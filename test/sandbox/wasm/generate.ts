/** Random modules that are valid and that end. Each exports its memory, and functions of (i32, i64, f32, f64). */
import { wat } from "./modules.js";

const TYPES = ["i32", "i64", "f32", "f64", "v128"];
const PARAMETERS = "(param $i32 i32) (param $i64 i64) (param $f32 f32) (param $f64 f64)";
const words = (text: string) => text.split(" ");
const WHOLE = words("add sub mul div_s div_u rem_s rem_u and or xor shl shr_s shr_u rotl rotr");
const FLOAT = words("add sub mul div min max");
const BINARY = {
  i32: WHOLE.map((name) => `i32.${name}`),
  i64: WHOLE.map((name) => `i64.${name}`),
  f32: FLOAT.map((name) => `f32.${name}`),
  f64: FLOAT.map((name) => `f64.${name}`),
  v128: words(
    "i8x16.add i16x8.mul i32x4.min_u i64x2.sub v128.xor i8x16.swizzle i32x4.dot_i16x8_s i16x8.narrow_i32x4_u",
  ),
};
/** With the type of each one's operand. */
const UNARY = {
  i32: words(
    "i32.clz:i32 i32.extend8_s:i32 i64.eqz:i64 i32.wrap_i64:i64 i32.trunc_f32_s:f32 i32.trunc_sat_f64_u:f64 i8x16.bitmask:v128 i32x4.extract_lane~2:v128",
  ),
  i64: words(
    "i64.popcnt:i64 i64.extend32_s:i64 i64.extend_i32_u:i32 i64.trunc_sat_f32_s:f32 i64x2.extract_lane~1:v128",
  ),
  f32: words("f32.sqrt:f32 f32.floor:f32 f32.convert_i32_s:i32 f32.demote_f64:f64"),
  f64: words("f64.neg:f64 f64.nearest:f64 f64.convert_i64_u:i64 f64.promote_f32:f32"),
  v128: words("i8x16.splat:i32 i64x2.splat:i64 v128.not:v128 i16x8.extend_low_i8x16_s:v128 i32x4.abs:v128"),
};
const LOADS = {
  i32: words("load load8_s load8_u load16_s load16_u"),
  i64: words("load load8_u load16_s load32_s load32_u"),
  f32: ["load"],
  f64: ["load"],
  v128: words(
    "load load8x8_s load32x2_u load8_splat load16_splat load32_splat load64_splat load32_zero load64_zero",
  ),
};
/** Floats are not stored, since a NaN's bits may differ. */
const STORES = words(
  "i32.store i32.store8 i32.store16 i64.store i64.store8 i64.store16 i64.store32 v128.store",
);

export function randomModule(random: () => number) {
  const below = (limit: number) => Math.floor(random() * limit);
  const pick = <Item>(items: Item[]) => items[below(items.length)];
  const results = Array.from({ length: 2 + below(5) }, () => pick(TYPES.slice(0, 4)));
  let current = 0;
  let labels = 0;

  const small = (depth: number, mask: number) => `(i32.and ${value("i32", depth)} (i32.const ${mask}))`;
  /** Mostly in bounds, and often at the very end of the first page. */
  const address = (depth: number) =>
    random() < 0.9
      ? small(depth, 0x3ff)
      : random() < 0.8
        ? `(i32.const ${65_536 - below(20)})`
        : value("i32", depth);
  const offset = () =>
    `offset=${random() < 0.97 ? below(8) : pick([65_530, 2 ** 31, 2 ** 32 - 1, 2 ** 32 - 2 ** 25])}`;
  const args = (depth: number) =>
    TYPES.slice(0, 4)
      .map((type) => value(type, depth))
      .join(" ");
  const constant = (type: string) =>
    type === "v128"
      ? `(v128.const i32x4 ${below(999)} -1 ${below(2 ** 31)} 7)`
      : `(${type}.const ${pick([1, -1, 3, 255, below(2 ** 31), below(9)])})`;

  function value(type: string, depth: number): string {
    if (depth-- <= 0) return pick([constant(type), `(local.get $${type})`, `(global.get $${type})`]);
    const earlier = results.slice(0, current).lastIndexOf(type);
    const label = `$b${labels++}`;
    return pick([
      () => `(${pick(BINARY[type])} ${value(type, depth)} ${value(type, depth)})`,
      () => `(${pick(BINARY[type])} ${value(type, depth)} ${constant(type)})`,
      () =>
        pick<string>(UNARY[type])
          .replace("~", " ")
          .replace(/(.*):(.*)/, (_, name, from) => `(${name} ${value(from, depth)})`),
      () => `(${type}.${pick(LOADS[type])} ${offset()} ${address(depth)})`,
      () => `(local.tee $${type} ${value(type, depth)})`,
      () => `(select ${value(type, depth)} ${value(type, depth)} ${small(depth, 1)})`,
      () =>
        `(if (result ${type}) ${small(depth, 1)} (then ${value(type, depth)}) (else ${statement(depth)} ${value(type, depth)}))`,
      () =>
        `(block ${label} (result ${type}) (drop (br_if ${label} ${value(type, depth)} ${small(depth, 1)})) ${value(type, depth)})`,
      () => (earlier < 0 ? constant(type) : `(call $f${earlier} ${args(depth - 1)})`),
      () =>
        earlier < 0
          ? constant(type)
          : `(call_indirect (type $${type}) ${args(0)} (i32.const ${random() < 0.9 ? earlier : 30}))`,
      () =>
        ({
          i32: pick([
            `(call $outside ${value("i32", depth)})`,
            "(memory.size)",
            `(memory.grow ${small(0, 1)})`,
            `(tuple.extract 2 1 (call $pair ${value("i64", depth)}))`,
            `(table.grow $t (ref.func $pair) ${small(0, 3)})`,
            `(ref.is_null (table.get $t ${small(depth, 7)}))`,
          ]),
          v128: `(v128.load${pick([8, 16, 32, 64])}_lane ${offset()} 1 ${address(depth)} ${value(type, depth)})`,
        })[type] ?? constant(type),
    ])();
  }

  function statement(depth: number): string {
    const [type, store, label] = [pick(TYPES), pick(STORES), `$b${labels++}`];
    if (depth-- <= 0) return `(global.set $${type} ${value(type, 0)})`;
    const some = () => Array.from({ length: 1 + below(3) }, () => statement(depth)).join(" ");
    return pick([
      () => `(${store} ${offset()} ${address(depth)} ${value(store.split(".")[0], depth)})`,
      () =>
        `(v128.store${pick([8, 16, 32, 64])}_lane ${offset()} 1 ${address(depth)} ${value("v128", depth)})`,
      () => `(local.set $${type} ${value(type, depth)})`,
      () => `(if ${small(depth, 3)} (then ${some()}))`,
      () => `(if (i32.eqz ${small(depth, 15)}) (then (return ${value(results[current], depth)})))`,
      () =>
        `(loop ${label} ${some()} (br_if ${label} (i32.gt_s (local.tee $turns (i32.sub (local.get $turns) (i32.const 1))) (i32.const 0))))`,
      () =>
        `(block ${label} (block ${label}x (br_table ${label} ${label}x ${label} ${small(depth, 3)})) ${some()})`,
      () => `(memory.${pick(["copy", "fill"])} ${address(depth)} ${address(depth)} ${small(depth, 63)})`,
      () =>
        pick([
          `(memory.init $passive ${address(depth)} ${small(0, 3)} ${small(0, 7)})`,
          random() < 0.1 ? "(data.drop $passive)" : "(nop)",
        ]),
      () =>
        pick([
          `(table.fill $t (i32.const 7) (ref.null func) ${small(0, 1)})`,
          `(table.copy $t $t (i32.const 7) (i32.const 0) ${small(0, 1)})`,
        ]),
    ])();
  }

  const functions = results.map((type, index) => {
    current = index;
    return `(func $f${index} (export "f${index}") ${PARAMETERS} (result ${type}) (local $v128 v128) (local $turns i32)
      (local.set $turns (i32.const ${below(6)})) ${statement(3)} ${statement(2)} ${value(type, 3)})`;
  });
  return wat(`${TYPES.slice(0, 4)
    .map((type) => `(type $${type} (func (param i32 i64 f32 f64) (result ${type})))`)
    .join(" ")}
    (import "env" "outside" (func $outside (param i32) (result i32)))
    (memory (export "memory") 1 3) (data $passive "passive!") (data (i32.const ${below(900)}) "${below(2 ** 40)}")
    (table $t 8 20 funcref) (elem (i32.const 0) ${results.map((_, index) => `$f${index}`).join(" ")}) (elem declare func $pair)
    ${TYPES.map((type) => `(global $${type} (mut ${type}) ${constant(type)})`).join(" ")}
    (func $pair (param i64) (result i64 i32) (tuple.make 2 (local.get 0) (i32.wrap_i64 (local.get 0))))
    (func $start (i32.store (i32.const 40) (i32.const ${below(2 ** 31)}))) (start $start) ${functions.join(" ")}`);
}
