/** Checks the controls that an author has sent. A sandbox can send anything at all. */
import * as z from "zod";
import { fail } from "../../errors.js";
import { describeIssues, didYouMean, quote } from "../../kernel/text/index.js";
import { CONTAINERS, CONTROLS, isHandler } from "./controls.js";
import type { ControlProps, ControlType } from "./shape.js";

/** A control as it was described, with `true` for each handler. */
export interface Described {
  readonly id: number;
  readonly props: Omit<ControlProps, "options" | "columns"> & {
    readonly key?: string | number;
    readonly id?: string;
    readonly player?: string;
    readonly src?: string;
    readonly icon?: string;
    readonly options?: readonly (string | { value: string; label: string })[];
    readonly columns?: readonly string[];
    readonly [handler: `on${string}`]: true | undefined;
  };
  /** 0 keeps the place of a child that was left out. */
  readonly children: readonly number[];
}

const sentSchema = z.array(
  z.tuple([z.int().min(1), z.record(z.string(), z.unknown()), z.array(z.int().min(0))]),
);
const sentHandler = z.literal(true, "expected a function").optional();
const schemas = new Map<string, z.ZodType>();

/** Handlers stay where they were written. */
function schemaOf(type: ControlType): z.ZodType {
  if (!schemas.has(type)) {
    const fields = Object.entries(CONTROLS[type].shape).map(([name, field]) => [
      name,
      isHandler(name) ? sentHandler : field,
    ]);
    schemas.set(type, z.strictObject({ type: z.string(), ...Object.fromEntries(fields) }));
  }
  return schemas.get(type)!;
}

/** Such as `<button> "Craft"`. */
export function nameOf({ type, label, title, text }: Partial<Record<keyof ControlProps, unknown>>): string {
  const words = label ?? title ?? text;
  return `<${String(type)}>${typeof words === "string" ? ` ${quote(words.slice(0, 40))}` : ""}`;
}

function readControl([id, given, children]: z.output<typeof sentSchema>[number]): Described {
  const { type } = given;
  if (typeof type !== "string")
    fail("bad-panel", 'Each control needs a type, as in { type: "text", text: "Hello" }.');
  if (!Object.hasOwn(CONTROLS, type))
    fail("bad-panel", `There is no control ${quote(type)}.${didYouMean(type, Object.keys(CONTROLS))}`);
  const { data, error } = schemaOf(type as ControlType).safeParse(given);
  if (error) fail("bad-panel", `${nameOf(given)}: ${describeIssues(error.issues.slice(0, 3), given)}`);
  const props = data as Described["props"];
  if (children.length > 0 && !CONTAINERS[props.type])
    fail("bad-panel", `${nameOf(props)} cannot have children.`);
  if (props.min! > props.max!) fail("bad-panel", `${nameOf(props)}: min is more than max.`);
  return { id, props, children };
}

/** `pay` is told the number of controls before they are checked. */
export function readControls(json: string, pay: (count: number) => void): Described[] {
  let sent: unknown;
  try {
    sent = JSON.parse(json);
  } catch {
    // Refused below.
  }
  if (Array.isArray(sent)) pay(sent.length);
  return (sentSchema.safeParse(sent).data ?? fail("bad-panel", "That is not a panel.")).map(readControl);
}
