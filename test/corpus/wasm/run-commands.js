/**
 * Runs the commands that wast2json makes of one of the specification's files, and gives "" or a reason for each. It runs
 * unchanged on Node and in a mod. Functions are called through an adapter, in which every number is its bits.
 */
const BITS = { i8: 8n, i16: 16n, i32: 32n, i64: 64n, f32: 32n, f64: 64n };
const QUIET_NAN = { f32: 0x7fc00000n, f64: 0x7ff8000000000000n };
const ERRORS = {
  assert_trap: "RuntimeError",
  assert_exhaustion: "RangeError",
  assert_malformed: "CompileError",
  assert_invalid: "CompileError",
  assert_unlinkable: "LinkError",
  assert_uninstantiable: "RuntimeError",
};

function flatten({ type, lane_type: lane, value }) {
  if (type === "externref" || type === "funcref") return [value === "null" ? null : `ref ${value}`];
  if (type !== "v128") return [BigInt(value)];
  const bits = value.reduceRight(
    (all, one) => (all << BITS[lane]) | BigInt.asUintN(Number(BITS[lane]), BigInt(one)),
    0n,
  );
  return [bits, bits >> 64n];
}

function matches({ type, lane_type: lane = type, value }, results) {
  const first = results.shift();
  if (type === "externref" || type === "funcref")
    return first === flatten({ type, value })[0] || (type === "funcref" && value !== "null" && !!first);
  const bits = BigInt.asUintN(64, first) | (type === "v128" ? results.shift() << 64n : 0n);
  return [value].flat().every((wanted, i) => {
    const cut = (number) => BigInt.asUintN(Number(BITS[lane]), number);
    const found = cut(bits >> (BigInt(i) * BITS[lane]));
    return wanted.startsWith("nan")
      ? (found & QUIET_NAN[lane]) === QUIET_NAN[lane]
      : found === cut(BigInt(wanted));
  });
}

export function runCommands(commands, bytesOf) {
  const print = () => {};
  let memory;
  const spectest = {
    ...Object.fromEntries(
      ["", "_i32", "_i64", "_f32", "_f64", "_i32_f32", "_f64_f64"].map((end) => [`print${end}`, print]),
    ),
    ...{ global_i32: 666, global_i64: 666n, global_f32: 666.6, global_f64: 666.6 },
    table: new WebAssembly.Table({ element: "anyfunc", initial: 10, maximum: 20 }),
    get memory() {
      return (memory ??= new WebAssembly.Memory({ initial: 1, maximum: 2 }));
    },
  };
  const registered = new Proxy({ spectest }, { get: (all, name) => all[name] ?? {} });
  const [named, adapters, adapted] = [{}, {}, new Map()];

  function act({ type, module = "", field, args, adapter }) {
    const target = named[module][field];
    if (type === "get") return target.value;
    adapters[adapter] ??= new WebAssembly.Module(bytesOf(adapter));
    if (!adapted.has(target))
      adapted.set(target, new WebAssembly.Instance(adapters[adapter], { m: { target } }).exports.call);
    return [adapted.get(target)(...args.flatMap(flatten))].flat();
  }

  function run({ type, filename, name = "", as, action, expected }) {
    if (type === "register") return void (registered[as] = named[name]);
    if (!action) {
      if (type === "module") named[""] = undefined;
      const module = new WebAssembly.Module(bytesOf(filename));
      const { exports } = ERRORS[type] === "CompileError" ? {} : new WebAssembly.Instance(module, registered);
      if (type === "module") named[""] = named[name] = exports;
      return;
    }
    const results = act(action);
    if (type !== "assert_return") return;
    const right =
      action.type === "get"
        ? String(results) === expected[0].value
        : expected.every((one) => matches(one, results));
    if (!right) throw new Error("The result is wrong.");
  }

  return commands.map((command) => {
    try {
      run(command);
      return ERRORS[command.type] ? "It did not fail." : "";
    } catch (error) {
      return error.name === ERRORS[command.type] ? "" : `${error.name}: ${error.message}`;
    }
  });
}
