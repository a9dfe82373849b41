import * as z from "zod";

type Schema = z.core.$ZodType;

/** A value without the fields, at any depth, that its schema does not declare. It validates nothing. */
export function declaredPart(schema: Schema, value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  const { def } = (schema as z.core.$ZodTypes)._zod;
  const mapFields = (keys: string[], schemaOf: (key: string) => Schema): unknown =>
    Object.fromEntries(
      keys.map((key) => [key, declaredPart(schemaOf(key), (value as Record<string, unknown>)[key])]),
    );
  switch (def.type) {
    case "object": {
      const open = def.catchall && def.catchall._zod.def.type !== "never";
      return mapFields(Object.keys(open ? value : def.shape), (key) =>
        Object.hasOwn(def.shape, key) ? def.shape[key]! : def.catchall!,
      );
    }
    case "record":
      return mapFields(Object.keys(value), () => def.valueType);
    case "array":
      return Array.isArray(value) ? value.map((item) => declaredPart(def.element, item)) : value;
    case "tuple":
      return Array.isArray(value)
        ? value.map((item, i) => declaredPart(def.items[i] ?? def.rest ?? z.any(), item))
        : value;
    case "union":
      return def.options
        .map((option) => declaredPart(option, value))
        .find((part, i) => z.safeParse(def.options[i]!, part).success);
    case "intersection":
      return Object.assign({}, declaredPart(def.left, value), declaredPart(def.right, value));
    case "lazy":
      return declaredPart(def.getter(), value);
    case "pipe":
      return declaredPart(def.out, value);
    default:
      return "innerType" in def ? declaredPart(def.innerType, value) : value;
  }
}
