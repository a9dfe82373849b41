import * as z from "zod";

/** Plain data: what can be copied across the sandbox, stored, or sent to a client. */
export type Value = undefined | null | boolean | number | string | Value[] | { [key: string]: Value };

/** What came of calling into a mod. Calling never throws. */
export type Outcome<Result> = { ok: true; value: Result } | { ok: false; reason: string; message: string };

/** A function that a mod passed to the host. */
export interface Callback<Args extends readonly unknown[] = Value[], Result = Value> {
  /** Runs it on the mod's meter. A failure is reported as the mod's fault, and counts towards stopping it. */
  call(...args: Args): Outcome<Result>;
  /** Lets the mod collect the function. Needless where the declaration has `registers`, or the mod stops. */
  release(): void;
}

/** A mod's function as it leaves the codec, before a `callback` schema says what it takes and gives. */
export class GuestFunction {
  constructor(readonly bind: (shape: CallbackShape) => Callback<never, unknown>) {}
}

export interface CallbackShape {
  args: readonly z.ZodType[];
  returns: z.ZodType | undefined;
}

/** The signature of each `callback` schema, for generated types and docs. */
export const callbackShapes = new WeakMap<object, CallbackShape>();

export type Outputs<Schemas extends readonly z.ZodType[]> = {
  -readonly [I in keyof Schemas]: z.output<Schemas[I]>;
};

function isData(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return typeof value !== "function";
  return (
    ArrayBuffer.isView(value) || (!(value instanceof GuestFunction) && Object.values(value).every(isData))
  );
}

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- a modder knows what they stored
type Untyped = any;

/** Any plain data, passed on as it is: a `__proto__` key stays data. Modders see the type `any`. */
export const anyValue: z.ZodType<Value, Untyped> = z.custom<Value>(
  isData,
  "expected plain data, not a function",
);

/** The same, except that typed arrays anywhere in it cross as bytes and keep their types. */
export const anyValueOrBytes: z.ZodType<unknown, Untyped> = anyValue.clone();

/** The schema of a function that a mod passes in. Without `returns`, its result is ignored and it may be async. */
export function callback<const Args extends readonly z.ZodType[], Returns extends z.ZodType = z.ZodVoid>(
  args: Args,
  returns?: Returns,
): z.ZodType<Callback<Outputs<Args>, z.output<Returns>>, (...args: Outputs<Args>) => z.input<Returns>> {
  const received = z.custom<GuestFunction>((value) => value instanceof GuestFunction, "expected a function");
  callbackShapes.set(received._zod.def, { args, returns });
  return received.transform((guest) => guest.bind({ args, returns })) as never;
}

/** The name that an argument's schema was given with `.describe`, even under `.optional()` and the like. */
export function argumentName(schema: z.ZodType, index: number): string {
  const name = /^[a-z]\w*(?=$|:)/i.exec(schema.description ?? "")?.[0];
  const def = schema._zod.def as { innerType?: z.ZodType; in?: z.ZodType };
  const inner = def.innerType ?? def.in;
  return name ?? (inner ? argumentName(inner, index) : `argument${index + 1}`);
}
