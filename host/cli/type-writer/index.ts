/** Modders' types, written from the declarations of capabilities and hooks. */
import type { Capability, FunctionDeclaration } from "../../../sandbox/capability.js";
import { API_MODULE } from "../../../sandbox/mailbox.js";
import { argumentName } from "../../../sandbox/schemas.js";
import type { HostContent } from "../../features/content/index.js";
import { panelCapabilities } from "../../features/panels/index.js";
import type { Kernel } from "../../kernel/mods/index.js";
import { GLOBALS } from "./globals.js";
import { eventTypes, handlerTypes, HOOK_SIGNATURES, HOOK_TYPE_NAMES, needs } from "./hook-types.js";
import { block, documented, indent, propertyName } from "./layout.js";
import { NamedTypes } from "./named-types.js";
import { JSX_GLOBALS, PANEL_SIGNATURES, PANEL_TYPE_NAMES, panelTypes } from "./panel-types.js";
import { type Context, descriptionOf, parameters, textOf } from "./schema-types.js";
import { TABLE_SIGNATURES, TABLE_TYPE_NAMES, tableTypes } from "./table-types.js";

export type Offered = ReturnType<Kernel["offered"]> & { content?: HostContent | undefined };

/** The parts of "modyard/mod" as TypeScript. */
export interface ApiText {
  capabilities: Map<string, string>;
  events: string;
  handlers: string;
  /** Empty for a game without tables. */
  tables: string;
  named: string[];
}

const TAKEN_NAMES = [...HOOK_TYPE_NAMES, "Promise", "Readonly"];

/** What a mod needs in order to call a function. */
export function permissionFor(capability: Capability, declaration: FunctionDeclaration): string | false {
  return declaration.permission ?? capability.permission ?? capability.name;
}

/** Every permission that a mod can ask for, with its sentence. */
export function permissionsOf({ capabilities }: Offered): [name: string, sentence: string][] {
  return capabilities.flatMap(({ name, description, permission, permissions }) =>
    Object.entries({ ...(permission !== false && { [name]: description }), ...permissions }),
  );
}

function resultOf({ registers, returns, async }: FunctionDeclaration, context: Context): string {
  if (registers) return "() => void";
  const result = returns ? textOf(context.typeOf(returns, "output")) : "void";
  return async ? `Promise<${result}>` : result;
}

/** An argument described as "name: sentence" is documented too. */
function argumentNotes({ args }: FunctionDeclaration): string[] {
  return args.flatMap((arg, i) => {
    const name = argumentName(arg, i);
    const note = descriptionOf(arg)?.replace(new RegExp(`^${name}(:\\s*|$)`), "");
    return note ? [`@param ${name} ${note}`] : [];
  });
}

function capabilityText(capability: Capability, context: Context, hasTables: boolean): string {
  const usual = capability.permission ?? capability.name;
  const methods = Object.entries(capability.functions).map(([key, declaration]) => {
    const typed = hasTables ? TABLE_SIGNATURES[key] : undefined;
    const special = panelCapabilities.has(capability)
      ? PANEL_SIGNATURES[key]
      : HOOK_SIGNATURES[`${capability.name}.${key}`];
    const { generics = "", leading = [] } = typed ?? special ?? {};
    const list = parameters(declaration.args, "input", context).map((text, i) => leading[i] ?? text);
    const permission = permissionFor(capability, declaration);
    return documented(
      `${propertyName(key)}${generics}(${list.join(", ")}): ${typed?.result ?? resultOf(declaration, context)};`,
      declaration.description,
      permission !== usual && (needs(permission) || "Needs no permission."),
      ...argumentNotes(declaration),
      declaration.registers && "@returns A function that undoes this.",
    );
  });
  const about = `${capability.description.replace(/\.$/, "")}. ${needs(usual) || "Needs no permission."}`;
  return documented(`export const ${capability.name}: ${block(methods)};`, about);
}

const hasPanels = (capabilities: readonly Capability[]): boolean =>
  capabilities.some((one) => panelCapabilities.has(one));

export function describeApi({ capabilities, hooks, content }: Offered): ApiText {
  const tables = content?.tables.length ? content.tables : undefined;
  const panels = hasPanels(capabilities);
  const taken = [
    ...TAKEN_NAMES,
    ...(tables ? [...TABLE_TYPE_NAMES, "Record"] : []),
    ...(panels ? PANEL_TYPE_NAMES : []),
  ];
  const write = (types: NamedTypes): ApiText => ({
    capabilities: new Map(
      capabilities.map((capability) => [
        capability.name,
        capabilityText(capability, types, !!tables && capability.name === content?.name),
      ]),
    ),
    events: eventTypes(hooks, types),
    handlers: handlerTypes(hooks),
    tables: tables ? tableTypes(tables, types) : "",
    named: [...(panels ? [panelTypes(types)] : []), ...types.declarations()],
  });
  // A first draft shows which named types pass both ways.
  const draft = new NamedTypes(taken);
  write(draft);
  return write(new NamedTypes(taken, draft.bothWays()));
}

function exportsOf(offered: Offered): string {
  const { capabilities, events, handlers, tables, named } = describeApi(offered);
  return [...capabilities.values(), events, handlers, tables, ...named].filter(Boolean).join("\n\n");
}

const globalsOf = ({ capabilities }: Offered, keyword: string): string =>
  [GLOBALS, ...(hasPanels(capabilities) ? [JSX_GLOBALS] : [])]
    .map((text) => `${keyword} ${text}`)
    .join("\n\n");

/** The package's own declaration file for "modyard/mod". */
export function moduleDeclarations(offered: Offered): string {
  return `${exportsOf(offered)}\n\n${globalsOf(offered, "declare global")}\n`;
}

/** A declaration file that takes the place of the package's, in any project that includes it. */
export function ambientDeclarations(offered: Offered): string {
  const body = indent(`${exportsOf(offered)}\n\n${globalsOf(offered, "global")}`);
  return `// Written by "modyard types". Changes will be lost.\ndeclare module "${API_MODULE}" {\n${body}\n}\n`;
}
