import type { Hook, HookKind } from "../../kernel/hooks/hook.js";
import { block, braces, documented, propertyName } from "./layout.js";
import { type Context, membersOf, textOf } from "./schema-types.js";

/** The names that `handlerTypes` and `eventTypes` declare. */
export const HOOK_TYPE_NAMES = [
  "HookEvents",
  "HookName",
  "HookHandler",
  "HookChain",
  "ModifyHook",
  "VetoHook",
];

const KINDS: Record<HookKind, string> = { notify: "Notify hook", modify: "Modify hook", veto: "Veto hook" };

/** What the schemas of the `hooks` capability cannot say: the hook's name decides its handler's type. */
export const HOOK_SIGNATURES: Record<string, { generics: string; leading: string[] }> = {
  "hooks.on": { generics: "<Name extends HookName>", leading: ["name: Name", "handler: HookHandler<Name>"] },
  "hooks.observe": {
    generics: "<Name extends HookName>",
    leading: ["name: Name", "handler: (event: Readonly<HookEvents[Name]>) => unknown"],
  },
};

export function needs(permission: string | false | undefined): string | false {
  return typeof permission === "string" && `Needs the permission "${permission}".`;
}

export function eventTypes(hooks: readonly Hook[], context: Context): string {
  const events = hooks.map(({ name, kind, description, event, writable, permission }) => {
    const isFixed = (key: string): boolean =>
      kind === "modify" && writable !== undefined && !writable.includes(key);
    const fields = braces(membersOf(event, "output", context, isFixed));
    const about = [`${KINDS[kind]}.`, description, needs(permission)].filter(Boolean).join(" ");
    return documented(`${propertyName(name)}: ${fields};`, about);
  });
  const others = documented(
    "[name: `${string}:${string}`]: any;",
    'A hook that a mod defines, as "id:name".',
  );
  return documented(`export interface HookEvents ${block([...events, others])}`, "Each hook's event.");
}

export function handlerTypes(hooks: readonly Hook[]): string {
  const namesOf = (kind: HookKind): string =>
    textOf(hooks.flatMap((hook) => (hook.kind === kind ? [JSON.stringify(hook.name)] : [])));
  return `export type HookName = keyof HookEvents;

/** A handler changes the event or returns another. */
export type ModifyHook = ${namesOf("modify")};

/** A handler refuses by returning false or a reason. */
export type VetoHook = ${namesOf("veto")};

export interface HookChain {
  /** Ends a modify hook's chain after this handler. Observers still run. */
  stop(): void;
}

export type HookHandler<Name extends HookName> = Name extends ModifyHook
  ? (event: HookEvents[Name], chain: HookChain) => HookEvents[Name] | void
  : Name extends VetoHook
    ? (event: Readonly<HookEvents[Name]>) => boolean | string | void
    : Name extends \`\${string}:\${string}\`
      ? (event: HookEvents[Name], chain: HookChain) => unknown
      : (event: Readonly<HookEvents[Name]>) => unknown;`;
}
