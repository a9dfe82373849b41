import * as z from "zod";
import type { Capability, FunctionDeclaration } from "../../../../sandbox/capability.js";
import { carriesBytes } from "../../../../sandbox/declared-arrays.js";
import type { ApiOutline, FunctionKind, WrappedKind } from "../../../../sandbox/mailbox.js";
import { fail } from "../../../errors.js";
import { quote } from "../../text/index.js";
import type { HandOver } from "../running/answers.js";

/** What only Modyard's own functions can declare. */
export interface Traits {
  /** It waits for ticks, so `host.idle()` must not wait for it. */
  needsTicks?: boolean;
  /** The mod may give a `signal` in the last argument, and the handler gets an AbortSignal after its arguments. */
  abortable?: boolean;
  /** Its result reaches the mod in this way, rather than in one go at the next tick. */
  handOver?: HandOver;
  /** A script in the sandbox makes its argument from what the mod gives. */
  kind?: WrappedKind;
}

const traits = new WeakMap<FunctionDeclaration, Traits>();

export function withTraits<Declared extends FunctionDeclaration>(
  given: Traits,
  declaration: Declared,
): Declared {
  traits.set(declaration, given);
  return declaration;
}

export interface OfferedFunction extends Traits {
  /** "capability.function" */
  name: string;
  permission: string | false;
  declaration: FunctionDeclaration;
  /** The list of its arguments, if it has a typed array. */
  withBytes: z.ZodType | undefined;
}

const IDENTIFIER = /^[a-z][A-Za-z\d]*$/;
export const KEYWORDS = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public return
  static super switch this throw true try typeof var void while with yield`.split(/\s+/),
);

function kindOf(declaration: FunctionDeclaration): FunctionKind {
  const { async, registers } = declaration;
  if (traits.get(declaration)?.abortable) return "abortable";
  return traits.get(declaration)?.kind ?? (registers ? "registers" : async ? "async" : "sync");
}

export const namesOf = ({ name, permissions }: Capability): string[] => [
  name,
  ...Object.keys(permissions ?? {}),
];
const prefixed = (name: string): string => `modyard${name[0]!.toUpperCase()}${name.slice(1)}`;
/** A manifest may name a permission in any letter case. */
const isAmong = (name: string, names: readonly (string | undefined)[]): boolean =>
  names.some((other) => String(other).toLowerCase() === name.toLowerCase());

/** The capabilities that a host offers. Functions keep their numbers as more are added. */
export class Catalogue {
  readonly capabilities: Capability[] = [];
  readonly functions: OfferedFunction[] = [];
  /** Each permission's sentence. */
  readonly permissions = new Map<string, string>();

  /** The built-in capabilities whose names games were free to use. */
  private readonly defaults = new Set<Capability>();
  private outlined: ApiOutline | undefined;

  /** Offers a built-in capability. If the game has its name, now or later, "jobs" becomes "modyardJobs". */
  offerDefault(capability: Capability, hooksPermissions: readonly (string | undefined)[]): void {
    const taken = [...this.capabilities.flatMap(namesOf), ...hooksPermissions];
    if (isAmong(capability.name, taken)) capability.name = prefixed(capability.name);
    this.offer(capability);
    this.defaults.add(capability);
  }

  /** Renames the built-in capabilities that have any of these names, which the game wants. */
  makeWayFor(names: readonly (string | undefined)[]): void {
    for (const capability of this.defaults) {
      const old = capability.name;
      if (!isAmong(old, names)) continue;
      const name = (capability.name = prefixed(old));
      this.outlined = undefined;
      this.permissions.delete(old);
      this.permissions.set(name, capability.description);
      for (const offered of this.functions.filter((one) => one.name.startsWith(`${old}.`))) {
        offered.name = name + offered.name.slice(old.length);
        if (offered.permission === old) offered.permission = name;
      }
    }
  }

  offer(capability: Capability): void {
    const { name, functions } = capability;
    if (typeof name !== "string" || !IDENTIFIER.test(name) || KEYWORDS.has(name)) {
      fail(
        "bad-option",
        `Mods import a capability by its name, so ${quote(String(name))} must be one like "weather".`,
      );
    }
    if (this.capabilities.some((other) => other.name === name)) {
      fail("already-defined", `There is a capability "${name}" already.`);
    }
    this.capabilities.push(capability);
    this.outlined = undefined;
    if (capability.permission !== false) this.permissions.set(name, capability.description);
    for (const [permission, sentence] of Object.entries(capability.permissions ?? {})) {
      this.permissions.set(permission, sentence);
    }
    for (const [key, declaration] of Object.entries(functions)) {
      const permission = declaration.permission ?? capability.permission ?? name;
      const withBytes = declaration.args.some(carriesBytes)
        ? z.tuple(declaration.args as [z.ZodType])
        : undefined;
      this.functions.push({
        name: `${name}.${key}`,
        permission,
        declaration,
        withBytes,
        ...traits.get(declaration),
      });
    }
  }

  /** The same object until a capability is added or renamed. */
  outline(): ApiOutline {
    return (this.outlined ??= this.capabilities.map(({ name, functions }) => [
      name,
      Object.entries(functions).map(([key, declaration]) =>
        declaration.args.some(carriesBytes) ? [key, kindOf(declaration), 1] : [key, kindOf(declaration)],
      ),
    ]));
  }
}
