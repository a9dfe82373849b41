import * as z from "zod";
import { anyValue, type Outputs } from "../../../../sandbox/schemas.js";
import { fail } from "../../../errors.js";
import { missing, room } from "../changes/add-remove.js";
import { where } from "../changes/locating.js";
import type { Definitions } from "../catalog/defining.js";
import { itemDefinition, itemType } from "../catalog/definition.js";
import { describeInventory, describeItem, describeType } from "./describe.js";
import type { Draft } from "../ledger/draft.js";
import type { Ledger } from "../ledger/ledger.js";
import { ANY_ITEM, definedName, fullName, plainName } from "../model/names.js";
import { refusalFrom } from "../refusals.js";
import { list, rename, send } from "../persistence/remote.js";
import type { Residence } from "../persistence/residence.js";
import { describeSettings, type Scope } from "../ledger/scope.js";
import { select, total } from "../ledger/select.js";
import { inventorySettings, kindSettings, reference } from "../model/settings.js";
import * as shapes from "../model/shapes.js";
import { type Container, fromUnits } from "../model/stack.js";
import { arg, planSteps, type StepDeclaration, stepList, steps } from "./steps.js";
import { outermost } from "../model/tree.js";
import { use } from "../changes/using.js";
import type { Viewers } from "../players/viewers.js";

export interface Parts {
  ledger: Ledger;
  definitions: Definitions;
  residence: Residence;
  viewers: Viewers;
}

/** One function of the API. The game's and the mods' are both made from it. */
export interface Call {
  description: string;
  args: readonly z.ZodType[];
  returns?: z.ZodType;
  async?: boolean;
  run(scope: Scope, ...args: never[]): unknown;
}

export function call<const Args extends readonly z.ZodType[]>(
  declaration: Partial<Omit<Call, "args" | "run">> & {
    args: Args;
    run(scope: Scope, ...args: Outputs<Args>): unknown;
  },
): Call {
  return { description: "", ...declaration } as Call;
}

function changes({ ledger }: Parts): Record<string, Call> {
  const single = (
    name: string,
    { description, args, gives, plan }: StepDeclaration,
    dryRun = false,
  ): Call => ({
    description,
    args,
    returns: shapes.result(gives),
    run: (scope, ...given) => ledger.run(scope, name, (draft) => plan(draft, ...given), { dryRun }),
  });
  const transaction = (description: string, dryRun: boolean): Call =>
    call({
      description,
      args: [stepList],
      returns: shapes.result({ results: z.array(anyValue) }),
      run: (scope, list) => ledger.run(scope, "transact", (draft) => planSteps(draft, list), { dryRun }),
    });
  return {
    ...Object.fromEntries(Object.entries(steps).map(([name, step]) => [name, single(name, step)])),
    canAdd: single(
      "add",
      { ...steps.add, description: "Gives what `add` would, and changes nothing." },
      true,
    ),
    where: single(
      "add",
      {
        description: "The places that `add` would put items in. It changes nothing.",
        args: steps.add.args,
        gives: {
          places: z.array(z.object({ inventory: z.string(), at: shapes.position, count: z.number() })),
        },
        plan: where,
      },
      true,
    ),
    transact: transaction('Makes several changes, all or none: `[["remove", "bag", "ore", 2], ...]`.', false),
    check: transaction("Gives what `transact` would, and changes nothing.", true),
    use: call({
      description: "Uses an item: runs its handler, and consumes or wears it unless that refuses.",
      args: [arg.id, arg.item, reference.optional().describe("player")],
      returns: shapes.result(),
      run: (scope, id, item, player) => use(ledger, scope.forPlayer(player), id, item),
    }),
  };
}

function queries({ ledger, viewers }: Parts): Record<string, Call> {
  /** An inventory that is not loaded holds nothing, and a filter that is not valid matches nothing. */
  function about<Answer>(
    scope: Scope,
    id: string,
    none: Answer,
    ask: (draft: Draft, it: Container) => Answer,
  ): Answer {
    return ledger.read(scope, (draft) => {
      try {
        const container = draft.find(id, "read");
        return container ? ask(draft, container) : none;
      } catch (thrown) {
        if (refusalFrom(thrown).reason !== "too-large") return none;
        fail("over-quota", "This query is more work than one call may be (transactionFuel). Narrow it.");
      }
    });
  }
  return {
    get: call({
      description: "Describes an inventory or a bag, if it is loaded.",
      args: [arg.id],
      returns: shapes.inventoryInfo.optional(),
      run: (scope, id) =>
        about(scope, id, undefined, (draft, it) =>
          describeInventory(draft, it, viewers.of(outermost(draft, it).id)),
        ),
    }),
    items: call({
      description: "The stacks that match, by position, and then those in bags.",
      args: [arg.id, arg.anyItem, arg.filter],
      returns: z.array(shapes.item),
      run: (scope, id, item = ANY_ITEM, filter) =>
        about(scope, id, [], (draft, it) =>
          select(draft, it, item, filter).map(({ id, stack }) => describeItem(draft, id, stack)),
        ),
    }),
    count: call({
      description: "How many items match, with those in bags.",
      args: [arg.id, arg.anyItem, arg.filter],
      returns: z.number(),
      run: (scope, id, item = ANY_ITEM, filter) =>
        about(scope, id, 0, (draft, it) => total(select(draft, it, item, filter))),
    }),
    weight: call({
      description: "The weight of all that an inventory holds.",
      args: [arg.id],
      returns: z.number(),
      run: (scope, id) => about(scope, id, 0, (_draft, { weight }) => fromUnits(weight)),
    }),
    room: call({
      description: "How many more of an item would fit.",
      args: [arg.id, arg.item, shapes.roomOptions.optional().describe("options")],
      returns: z.number(),
      run: (scope, id, item, options) =>
        about(scope, id, 0, (draft, it) => room(draft, it.id, item, options)),
    }),
    missing: call({
      description: "How many of each item are lacking. Spoiled and broken ones do not count.",
      args: [arg.id, z.record(reference, z.number()).describe("needs")],
      returns: z.record(z.string(), z.number()),
      run: (scope, id, needs) => about(scope, id, needs, (draft, it) => missing(draft, it.id, needs)),
    }),
  };
}

function catalog({ ledger, definitions }: Parts): Record<string, Call> {
  const { items, kinds } = ledger.catalog;
  const shown = (scope: Scope, names: string[], show: (name: string) => string): string[] => {
    scope.mod?.charge(names.length * 30);
    return names.map(show);
  };
  return {
    defineItem: call({
      description: "Defines an item, or defines it anew.",
      args: [itemDefinition.describe("definition")],
      run: (scope, definition) => definitions.item(scope, definition),
    }),
    defineKind: call({
      description: 'Names a set of settings, such as "locker", for `create` and for bags.',
      args: [definedName.describe("name"), kindSettings.describe("settings")],
      run: (scope, name, settings) => definitions.kind(scope, name, settings),
    }),
    definition: call({
      description: "An item's definition, with its base and defaults filled in.",
      args: [arg.item],
      returns: itemType.optional(),
      run(scope, item) {
        const type = items.get(scope.item(item));
        return type && describeType(scope, type);
      },
    }),
    kind: call({
      description: "A kind's settings.",
      args: [reference.describe("name")],
      returns: inventorySettings.optional(),
      run(scope, name) {
        const settings = kinds.get(scope.kind(name));
        return settings && describeSettings(scope, settings);
      },
    }),
    defined: call({
      description: "The names of all items and kinds.",
      args: [],
      returns: z.object({ items: z.array(z.string()), kinds: z.array(z.string()) }),
      run: (scope) => ({
        items: shown(scope, items.names(), (name) => scope.showItem(name)),
        kinds: shown(scope, kinds.names(), (name) => scope.showKind(name)),
      }),
    }),
  };
}

function reach({ ledger, residence, viewers }: Parts): Record<string, Call> {
  return {
    open: call({
      description: "Shows an inventory and its bags to a player, who may then change them.",
      args: [arg.player, arg.id, shapes.openOptions.optional().describe("options")],
      returns: shapes.result(),
      run: (scope, player, id, options) => viewers.open(scope, player, id, options),
    }),
    close: call({
      description: "Closes one inventory for a player, or all.",
      args: [arg.player, reference.optional().describe("id")],
      run: (scope, player, id) => viewers.close(scope, player, id),
    }),
    list: call({
      description: "The ids, loaded or stored, that start with a prefix.",
      args: [
        z.string().max(128).optional().describe("prefix"),
        z
          .strictObject({ owner: reference.optional().describe("Only this player's.") })
          .optional()
          .describe("filter"),
      ],
      returns: z.array(z.string()),
      async: true,
      run: (scope, prefix, filter) => list(ledger, residence, scope, prefix, filter?.owner),
    }),
    rename: call({
      description: "Gives a loaded inventory another id.",
      args: [arg.id, plainName.describe("newId")],
      returns: shapes.result(),
      async: true,
      run: (scope, id, name) => rename(ledger, residence, scope, id, name),
    }),
    send: call({
      description:
        "Like `transfer`, to an inventory that may be unloaded or on another server. It arrives once.",
      args: [
        arg.from,
        z.union([fullName, reference.startsWith("#")]).describe("to"),
        arg.item,
        arg.count,
        arg.transferOptions,
      ],
      returns: shapes.result({ delivered: z.boolean().describe("False if the items are on their way.") }),
      async: true,
      run: (scope, ...args) => send(ledger, residence, scope, args),
    }),
  };
}

/** The calls that are alike for the game and for mods. */
export function sharedCalls(parts: Parts): Record<string, Call> {
  return { ...catalog(parts), ...changes(parts), ...queries(parts), ...reach(parts) };
}
