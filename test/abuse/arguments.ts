import type * as z from "zod";
import { callbackShapes } from "../../sandbox/schemas.js";

/** Few enough that calls meet what earlier calls made. */
const NAMES = [
  "a",
  "b",
  "gem",
  "chest",
  "ann",
  "fuzz",
  "other",
  "tick",
  "level",
  "KeyA",
  "red",
  "/x",
  "*",
  "#1.1",
  "@other/chest",
  "@/chest",
];
const ODD_NAMES = [
  "",
  "__proto__",
  "constructor",
  "toString",
  "prototype",
  "\0",
  "\uD800",
  "<img src=x>",
  "../x",
  "%s",
];
const ODD_VALUES = [
  ..."undefined null NaN Infinity -1 -0 0.5 1e300 2**53 true [] {} [[]] '3'".split(" "),
  '"x".repeat(20000)',
  "Array(1500).fill(1)",
  'Array(300).fill("a")',
  'JSON.parse(\'{"__proto__":{"polluted":1},"constructor":{"prototype":{"polluted":1}}}\')',
  "(() => 1)",
];
const FUNCTIONS = [
  "() => {}",
  "() => true",
  "() => false",
  '() => "no"',
  "(x) => x",
  "() => { throw 1; }",
  "() => { for (;;); }",
  "async () => 1",
  "() => again()",
];

/** Writes JavaScript for the arguments of a call. Most fit their schemas; `oddness` is the share of values that need not. */
export function argumentWriter(random: () => number, oddness: number) {
  const pick = <Item>(items: readonly Item[]) => items[Math.floor(random() * items.length)];
  const name = () => JSON.stringify(pick(random() < oddness ? ODD_NAMES : NAMES));
  const some = (make: () => string) => Array.from({ length: pick([0, 1, 1, 2, 3]) }, make).join(", ");
  const anything = (depth: number): string =>
    pick([
      name,
      () => pick(["0", "1", "2", "5"]),
      () => (depth > 2 ? "true" : `{ ${some(() => `[${name()}]: ${anything(depth + 1)}`)} }`),
    ])();

  function write(schema: z.core.$ZodType, depth: number): string {
    if (random() < oddness || depth > 8) return pick(ODD_VALUES);
    const { def } = (schema as z.core.$ZodTypes)._zod;
    const inner = (next: z.core.$ZodType) => write(next, depth + 1);
    switch (def.type) {
      case "string":
        return name();
      case "number":
        return String(
          pick(random() < oddness * 4 ? [0, 0.1, 255, 256, 1e4, 65_536, 1e9, 1e11] : [1, 1, 2, 3, 5, 10]),
        );
      case "boolean":
        return pick(["true", "false"]);
      case "enum":
        return JSON.stringify(pick(Object.values(def.entries)));
      case "literal":
        return JSON.stringify(pick(def.values));
      case "array":
        return `[${some(() => inner(def.element))}]`;
      case "tuple":
        return `[${def.items.map(inner).join(", ")}]`;
      case "record":
        return `{ ${some(() => `[${name()}]: ${inner(def.valueType)}`)} }`;
      case "object":
        return `{ ${Object.entries(def.shape)
          .map(([key, field]) => `${JSON.stringify(key)}: ${inner(field)}`)
          .join(", ")} }`;
      case "union":
        return inner(pick(def.options));
      case "pipe":
        return inner(def.in._zod.def.type === "transform" ? def.out : def.in);
      case "lazy":
        return inner(def.getter());
      case "optional":
      case "default":
      case "prefault":
        return random() < (depth === 0 ? 0.4 : 0.8) ? "undefined" : inner(def.innerType);
      default:
        if ("innerType" in def) return inner(def.innerType);
        return callbackShapes.has(def) ? pick(FUNCTIONS) : anything(0);
    }
  }

  return (schemas: readonly z.core.$ZodType[]) => schemas.map((schema) => write(schema, 0)).join(", ");
}
