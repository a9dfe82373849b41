import type * as z from "zod";
import type { Outputs } from "./schemas.js";

export type Dispose = () => void;

/** The mod on whose behalf a handler runs. There is one object for each run of a mod: a reload makes another. */
export interface Mod {
  readonly id: string;
  readonly version: string;
  /** Whether the mod asked for the permission and was granted it. */
  has(permission: string): boolean;
  /** Throws `not-permitted`, naming the permission to add, unless the mod has it. */
  require(permission: string): void;
  /**
   * Bills the mod for work that the host does for it; one unit is about 5 ns. It never throws: a mod that is
   * over its budget is stopped when the handler has returned, so bound the work of one call with a limit.
   */
  charge(fuel: number): void;
  /** Runs `cleanUp` when the mod stops for any reason. The function returned runs it sooner; it runs once. */
  own(cleanUp: Dispose): Dispose;
}

interface Common<Args extends readonly z.ZodType[]> {
  description: string;
  /** A schema for each argument. `.describe("name")` names it in messages, types and docs. */
  args: Args;
  /** Charged for each call, beside the cost of copying. */
  fuel?: number;
  /** In place of the capability's own: one of its `permissions`, or false for none. */
  permission?: string | false;
}

export interface SyncFunction<
  Args extends readonly z.ZodType[],
  Returns extends z.ZodType,
> extends Common<Args> {
  returns?: Returns;
  async?: false;
  handler(mod: Mod, ...args: Outputs<Args>): z.output<Returns>;
}

/** The mod gets a promise, which settles at the start of the first tick after the handler's does. */
export interface AsyncFunction<
  Args extends readonly z.ZodType[],
  Returns extends z.ZodType,
> extends Common<Args> {
  returns?: Returns;
  async: true;
  handler(mod: Mod, ...args: Outputs<Args>): Promise<z.output<Returns>>;
}

/**
 * Adds something that lasts. The handler returns the function that takes it away, and the mod gets a function
 * that calls it. It also runs when the mod stops, and the callbacks among the arguments are then released.
 * For something that ends by itself, return the result of `mod.own` and call that when it ends.
 */
export interface RegisteringFunction<Args extends readonly z.ZodType[]> extends Common<Args> {
  /** Functions that give the same `what`, a plural noun such as "timers", share one quota. */
  registers: { what: string; max: number };
  handler(mod: Mod, ...args: Outputs<Args>): Dispose;
}

/** Any function's declaration, with its types forgotten. */
export interface FunctionDeclaration extends Common<readonly z.ZodType[]> {
  returns?: z.ZodType;
  async?: boolean;
  registers?: { what: string; max: number };
  handler(mod: Mod, ...args: never[]): unknown;
}

export interface Capability<
  Functions extends Record<string, FunctionDeclaration> = Record<string, FunctionDeclaration>,
> {
  /** What mods import from "modyard/mod", and the permission that they ask for. */
  name: string;
  /** The sentence of the permission prompt, such as "Change the weather". */
  description: string;
  /** False where mods need no permission. */
  permission?: false;
  /** Further permissions with their sentences, named like "weather.storms". */
  permissions?: Record<string, string>;
  functions: Functions;
}

/** Declares one function of a capability, inferring its handler's types from its schemas. */
export function defineFunction<const Args extends readonly z.ZodType[]>(
  declaration: RegisteringFunction<Args>,
): RegisteringFunction<Args>;
export function defineFunction<
  const Args extends readonly z.ZodType[],
  Returns extends z.ZodType = z.ZodVoid,
>(declaration: AsyncFunction<Args, Returns>): AsyncFunction<Args, Returns>;
export function defineFunction<
  const Args extends readonly z.ZodType[],
  Returns extends z.ZodType = z.ZodVoid,
>(declaration: SyncFunction<Args, Returns>): SyncFunction<Args, Returns>;
export function defineFunction(declaration: FunctionDeclaration): FunctionDeclaration {
  return declaration;
}

/** Declares what mods may do. Validation, the mod's stubs, its types and the reference all come from this. */
export function defineCapability<Functions extends Record<string, FunctionDeclaration>>(
  capability: Capability<Functions>,
): Capability<Functions> {
  return capability;
}

type Inputs<Schemas extends readonly unknown[]> = Schemas extends readonly [
  ...infer Rest,
  infer Last extends z.ZodType,
]
  ? undefined extends z.input<Last>
    ? [...Inputs<Rest>, z.input<Last>?]
    : { -readonly [I in keyof Schemas]: z.input<Schemas[I]> }
  : [];

/** A capability as mods see it. */
export type ModApi<Declared extends Capability> = {
  [Name in keyof Declared["functions"]]: (
    ...args: Extract<Inputs<Declared["functions"][Name]["args"]>, unknown[]>
  ) => ReturnType<Declared["functions"][Name]["handler"]>;
};
