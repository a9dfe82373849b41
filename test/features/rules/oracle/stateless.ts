import { type Builders, f32, least, most, type Node, NOTHING, type Type } from "./node.js";
import { saltOf } from "./world.js";

const fold = (type: Type, combine) => (node: Node) => {
  const operands = node
    .others()
    .flatMap((key) => (Array.isArray(node.json[key]) ? node.array(key, type) : node.option(key, type)));
  return () => {
    let result = operands[0]();
    for (let i = 1; i < operands.length; i++) result = combine(result, operands[i]());
    return result;
  };
};

const binary = (combine) => (node: Node) => {
  const [a, b] = [node.number("A"), node.number("B")];
  return () => f32(combine(a(), b()));
};

const unary =
  (apply, type: Type = "number") =>
  (node: Node) => {
    const value = node.option("Value", type);
    return () => apply(value());
  };

const COMPARISONS = {
  "==": (a, b) => a === b,
  ">=": (a, b) => a >= b,
  ">": (a, b) => a > b,
  "<=": (a, b) => a <= b,
  "<": (a, b) => a < b,
};
const round = (value: number) => Math.floor(f32(value + 0.5));
const written = (value: number) => Math.max(-1e15, Math.min(1e15, value || 0));
const decimals = new Intl.NumberFormat("en-US", {
  maximumFractionDigits: 3,
  roundingMode: "halfEven",
  signDisplay: "negative",
});

const linear = (defaultRate: number) => (node: Node, world) => {
  const [start, rate, delay] = [
    node.number("InitialValue"),
    node.number("RateOfChange", defaultRate),
    node.number("StartDelay"),
  ];
  return () => f32(start() + f32(rate() * most(f32(world.since(0) - delay()), 0)));
};

const uniform = (everyStep: boolean) => (node: Node, world) => {
  const [min, max, { key }] = [node.number("Min"), node.number("Max", 1), node];
  return () => {
    const low = min();
    return f32(low + f32(world.draw(saltOf(key, everyStep ? world.step : 0)) * f32(max() - low)));
  };
};

const choice = (everyStep: boolean) => (node: Node, world) => {
  const [choices, weights, { key }] = [node.array("Choices"), node.array("Weights", "number"), node];
  const reached = choices.map(() => 0);
  return () => {
    let total = 0;
    for (let i = 0; i < choices.length; i++)
      reached[i] = total = f32(total + (weights[i] ? most(0, weights[i]()) : 1));
    const drawn = f32(world.draw(everyStep ? saltOf(key, world.step) : saltOf(0, 0)) * total);
    for (let i = 0; i < choices.length; i++) if (drawn < reached[i]) return choices[i]();
    return choices.length > 0 ? choices[0]() : NOTHING[node.type];
  };
};

export const stateless: Builders = {
  Add: fold("number", (a, b) => f32(a + b)),
  Multiply: fold("number", (a, b) => f32(a * b)),
  Min: fold("number", least),
  Max: fold("number", most),
  And: fold("boolean", (a, b) => a && b),
  Or: fold("boolean", (a, b) => a || b),
  Subtract: binary((a, b) => a - b),
  Divide: binary((a, b) => (b === 0 ? 0 : a / b)),
  Modulo: binary((a, b) => (b === 0 ? 0 : a % b)),
  Pow: binary(Math.pow),
  Round: unary(round),
  Ceil: unary(Math.ceil),
  Floor: unary(Math.floor),
  Abs: unary(Math.abs),
  Not: unary((value) => !value, "boolean"),
  NonZero: unary((value) => value !== 0),
  Int2String: unary((value) => String(Math.trunc(written(value)))),
  // Every digit is spelled out, so that the rounding is of the float and not of its shortest decimal.
  Float2String: unary((value) => decimals.format(written(value).toFixed(60))),
  Clamp(node) {
    const [value, min, max] = [node.number("Value"), node.number("Min", NaN), node.number("Max", NaN)];
    return () => most(least(value(), max()), min());
  },
  Join(node) {
    const [values, separator] = [node.option("Values", "list"), node.maybe("Sep", "string") ?? (() => " ")];
    return () => values().join(separator());
  },
  If(node) {
    const [condition, then, otherwise] = [node.flag("Condition"), node.option("Then"), node.option("Else")];
    return () => (condition() ? then() : otherwise());
  },
  IfFloat(node) {
    const sign = Object.keys(COMPARISONS).find((key) => key in node.json)!;
    const [holds, value, bound] = [COMPARISONS[sign], node.number("Value", NaN), node.number(sign)];
    const [then, otherwise] = [node.option("Then"), node.option("Else")];
    return () => (holds(value(), bound()) ? then() : otherwise());
  },
  Select(node) {
    const [key, otherwise] = [node.option("Select", "string"), node.option("Default")];
    const options = new Map(
      node.others("Select", "Default").map((name) => [name.toLowerCase(), node.option(name)]),
    );
    return () => (options.get(key().toLowerCase()) ?? otherwise)();
  },
  SelectFromArray(node) {
    const [select, entries, otherwise] = [node.number("Select"), node.array("Array"), node.maybe("Default")];
    return () => {
      const index = round(select());
      return (entries[index] ?? otherwise ?? entries.at(index < 0 ? 0 : -1))();
    };
  },
  ByTime: linear(1),
  TimeDelta: linear(0),
  SquareWave(node, world) {
    const [period, high, low] = [node.number("Period"), node.number("High"), node.number("Low")];
    return () => {
      const [length, up, down] = [period(), high(), low()];
      const cycles = length === 0 ? 0 : f32(world.since(0) / length);
      const phase = f32(cycles - Math.floor(cycles));
      return phase > 0 && phase < 0.5 ? up : down;
    };
  },
  Random: uniform(true),
  RandomPerMission: uniform(false),
  RandomChoice: choice(true),
  RandomChoicePerMission: choice(false),
};
