import type { Capability } from "../../../sandbox/capability.js";
import { type Offered, permissionFor } from "../type-writer/index.js";
import type { Fault, ModPackage } from "../../kernel/mods/index.js";
import { decodeText, didYouMean, Lines, MAX_DIAGNOSTICS, quote } from "../../kernel/text/index.js";
import { type ApiUse, apiUses } from "./api-uses.js";

/** What a use asks of the manifest, or why it cannot work at all. */
type Demand = { what: string; permission: string | false | undefined } | Fault;

function hookDemand(name: string, { hooks }: Offered): Demand {
  const hook = hooks.find((defined) => defined.name === name);
  if (hook || name.includes(":")) return { what: `The hook ${quote(name)}`, permission: hook?.permission };
  const names = hooks.map((defined) => defined.name);
  return {
    code: "unknown-hook",
    message: `This game defines no hook ${quote(name)}.${didYouMean(name, names)}`,
  };
}

function functionDemand(capability: Capability, { member, called }: ApiUse): Demand {
  const { name, functions } = capability;
  if (member === undefined) {
    const needed = new Set(
      Object.values(functions).map((declaration) => permissionFor(capability, declaration)),
    );
    return { what: `Using ${name}`, permission: needed.size === 1 && [...needed][0] };
  }
  const what = `${name}.${member}`;
  if (Object.hasOwn(functions, member))
    return { what, permission: permissionFor(capability, functions[member]!) };
  // A mod may test whether a function exists.
  if (!called || member in Object.prototype) return { what, permission: false };
  const hint = didYouMean(member, Object.keys(functions));
  return { code: "unknown-function", message: `${name} has no function ${quote(member)}.${hint}` };
}

function demandOf(use: ApiUse, offered: Offered): Demand | undefined {
  const subscribes = use.capability === "hooks" && (use.member === "on" || use.member === "observe");
  if (subscribes && use.literal !== undefined) return hookDemand(use.literal, offered);
  const capability = offered.capabilities.find(({ name }) => name === use.capability);
  return capability && functionDemand(capability, use);
}

/** Unknown functions and hooks in one script, and its first use of each permission that the mod does not ask for. */
export function useFaults({ files, manifest }: ModPackage, file: string, offered: Offered): Fault[] {
  const lines = new Lines(decodeText(files.get(file)!).text);
  const settled = new Set(manifest!.permissions);
  const faults: Fault[] = [];
  for (const use of apiUses(lines.text, file)) {
    if (faults.length >= MAX_DIAGNOSTICS) break;
    const demand = demandOf(use, offered);
    if (!demand) continue;
    const place = { file, ...lines.positionAt(use.offset) };
    if ("code" in demand) faults.push({ ...demand, ...place });
    else if (demand.permission && !settled.has(demand.permission)) {
      settled.add(demand.permission);
      const message = `${demand.what} needs the permission "${demand.permission}". Add it to "permissions" in mod.json.`;
      faults.push({ code: "not-permitted", message, ...place });
    }
  }
  return faults;
}
