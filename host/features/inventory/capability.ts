import * as z from "zod";
import {
  type Capability,
  defineFunction,
  type FunctionDeclaration,
  type Mod,
} from "../../../sandbox/capability.js";
import { anyValue, callback } from "../../../sandbox/schemas.js";
import { fail } from "../../errors.js";
import { formatDiagnostic, quote } from "../../kernel/text/index.js";
import { type Call, call, type Parts } from "./api/calls.js";
import { fullName, plainName } from "./model/names.js";
import { makeRoom, tidy } from "./changes/packing.js";
import { storedId } from "./persistence/remote.js";
import { READ_OTHERS, type Scope, WRITE_OTHERS } from "./ledger/scope.js";
import { inventorySettings, reference } from "./model/settings.js";
import * as shapes from "./model/shapes.js";
import { arg } from "./api/steps.js";
import { onUse } from "./changes/using.js";
import { loadOptions } from "./catalog/dialects.js";

const diagnostic = z.object({
  severity: z.enum(["error", "warning"]),
  code: z.string(),
  message: z.string(),
  line: z.number(),
  column: z.number(),
});

/** The calls whose form differs from the game's: a mod's own inventories are always loaded. */
function modCalls({ ledger, residence, definitions }: Parts): Record<string, Call> {
  const packing = shapes.packingOptions.optional().describe("options");
  const loadItems = (scope: Scope, path: string, options?: z.output<typeof loadOptions>): unknown => {
    const mod = ledger.kernel.full(scope.mod!);
    const file = path.replace(/^\.\//, "");
    const bytes = mod.files.get(file) ?? fail("file-not-found", `The mod has no file ${quote(path)}.`);
    const result = definitions.file(scope, bytes, options?.dialect);
    for (const found of result.diagnostics) {
      const { code, line, column } = found;
      ledger.kernel.warn({
        mod: mod.id,
        code,
        message: formatDiagnostic(found, { file }),
        file,
        line,
        column,
      });
    }
    return result;
  };
  return {
    create: call({
      description: "Makes an inventory, or opens it if it is stored.",
      args: [plainName.describe("id"), inventorySettings.optional().describe("settings")],
      returns: shapes.result({ created: z.boolean().describe("False if it was there already.") }),
      run: (scope, id, settings) => residence.declare(scope, scope.own(id), settings),
    }),
    load: call({
      description: "Loads a stored inventory of the game or of another mod, until it is idle.",
      args: [fullName.describe("id")],
      returns: shapes.result(),
      async: true,
      run(scope, name) {
        const id = storedId(ledger, scope, name);
        scope.require("read", id);
        scope.mod!.charge(20_000);
        return residence.open(scope, id, undefined, false);
      },
    }),
    loadItems: call({
      description: "Defines the items of one of the mod's JSON files: a list, or an object by name.",
      args: [reference.describe("path"), loadOptions],
      returns: z.object({ defined: z.number(), diagnostics: z.array(diagnostic) }),
      run: loadItems,
    }),
    tidy: call({
      description: "Merges equal stacks and packs them, unless the inventory changes meanwhile.",
      args: [arg.id, packing],
      returns: shapes.result(),
      async: true,
      run: (scope, id, options) => tidy(ledger, scope, (draft) => draft.open(id), options),
    }),
    makeRoom: call({
      description: "Rearranges an inventory so that one more stack of an item fits.",
      args: [arg.id, arg.item, packing],
      returns: shapes.result({
        at: shapes.position,
        bag: z.string().optional().describe("If the only room is in a bag: its id."),
      }),
      async: true,
      run: (scope, id, item, options) => makeRoom(ledger, scope, id, item, options),
    }),
  };
}

export function inventoryCapability(parts: Parts, shared: Record<string, Call>): Capability {
  const { ledger } = parts;
  const functions: Record<string, FunctionDeclaration> = {};
  for (const [name, { run, ...declaration }] of Object.entries({ ...shared, ...modCalls(parts) })) {
    functions[name] = { ...declaration, handler: (mod: Mod, ...args) => run(ledger.scopeOf(mod), ...args) };
  }
  functions.onUse = defineFunction({
    description: "Says what using an item, or one based on it, does. Return false or a sentence to refuse.",
    args: [arg.item, callback([shapes.itemUse.describe("use")], anyValue).describe("handler")],
    registers: { what: "use handlers", max: ledger.limits.itemDefinitionsPerMod },
    handler: (mod, item, handler) =>
      onUse(ledger, ledger.scopeOf(mod), item, (use) => ledger.kernel.request(handler, use)),
  });
  return {
    name: "inventory",
    description: "Add its own items, and keep its own inventories",
    permissions: {
      [READ_OTHERS]: "Look into all inventories, players' too",
      [WRITE_OTHERS]: "Change all inventories, players' too, and make any item",
    },
    functions,
  };
}
