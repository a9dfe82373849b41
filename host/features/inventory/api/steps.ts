import * as z from "zod";
import type { Outputs } from "../../../../sandbox/schemas.js";
import { clear, craft, deleteInventory, give, remove, replace } from "../changes/add-remove.js";
import type { Draft } from "../ledger/draft.js";
import { move, transfer, transferAll, update } from "../changes/moving.js";
import { drop } from "../changes/dropping.js";
import { configure } from "../changes/refit.js";
import { reference, settingsChange } from "../model/settings.js";
import * as shapes from "../model/shapes.js";
import { buy, sell } from "../changes/shop.js";

/** A change that can be called by itself or be one step of a transaction. */
export interface StepDeclaration {
  description: string;
  args: readonly z.ZodType[];
  gives?: z.ZodRawShape;
  plan(draft: Draft, ...args: never[]): object | void;
}

function step<const Args extends readonly z.ZodType[]>(declaration: {
  description: string;
  args: Args;
  gives?: z.ZodRawShape;
  plan(draft: Draft, ...args: Outputs<Args>): object | void;
}): StepDeclaration {
  return declaration as StepDeclaration;
}

export const arg = {
  id: reference.describe("id"),
  from: reference.describe("from"),
  to: reference.describe("to"),
  shop: reference.describe("shop"),
  item: reference.describe("item"),
  anyItem: reference.optional().describe("item"),
  player: reference.describe("player"),
  count: shapes.count.describe("count"),
  filter: shapes.itemFilter.optional().describe("filter"),
  addOptions: shapes.addOptions.optional().describe("options"),
  transferOptions: shapes.transferOptions.optional().describe("options"),
};

const ids = z.array(z.string()).describe("The stacks that the items are in now.");
const count = z.number();
const price = z.number().describe("For all of them.");

export const steps = {
  add: step({
    description: "Makes items, all or none. They top up equal stacks first, and go into bags if need be.",
    args: [arg.id, arg.item, arg.count, arg.addOptions],
    gives: { ids },
    plan: give,
  }),
  remove: step({
    description: 'Destroys items, all or none. `item` is a name, a stack\'s id, or "*" for any.',
    args: [arg.id, arg.item, arg.count, arg.filter],
    plan: remove,
  }),
  transfer: step({
    description: "Moves items to another inventory or bag, all or none.",
    args: [arg.from, arg.to, arg.item, arg.count, arg.transferOptions],
    plan: transfer,
  }),
  transferAll: step({
    description:
      "Moves every stack that matches, each to the same place if that is free: to confiscate and return.",
    args: [arg.from, arg.to, arg.anyItem, arg.transferOptions],
    gives: { count },
    plan: transferAll,
  }),
  drop: step({
    description:
      "Moves items to a pile on the ground. A stack that is named by its id goes whole by default.",
    args: [arg.id, arg.item, arg.count, shapes.dropOptions.optional().describe("options")],
    gives: { pile: z.string().describe("The pile's id. To pick items up, transfer them from it.") },
    plan: drop,
  }),
  move: step({
    description: "Moves, rotates, equips, splits, merges or swaps one stack.",
    args: [arg.id, arg.item, shapes.moveOptions.optional().describe("options")],
    gives: { count, ids },
    plan: move,
  }),
  update: step({
    description: "Changes one stack's metadata, quality or lock.",
    args: [arg.id, arg.item, shapes.itemUpdate.describe("change")],
    gives: { ids },
    plan: update,
  }),
  clear: step({
    description: "Destroys every stack that matches, and bags with their contents.",
    args: [arg.id, arg.anyItem, arg.filter],
    gives: { count },
    plan: clear,
  }),
  replace: step({
    description: "Replaces all that an inventory holds.",
    args: [arg.id, z.array(shapes.newItem).describe("items")],
    gives: { ids },
    plan: replace,
  }),
  craft: step({
    description: "Uses up a recipe's ingredients and adds its products, as one change.",
    args: [arg.id, shapes.recipe.describe("recipe")],
    gives: { ids },
    plan: craft,
  }),
  buy: step({
    description: "Buys from a shop, with the currency in the inventory.",
    args: [arg.shop, arg.id, arg.item, arg.count],
    gives: { price, ids },
    plan: buy,
  }),
  sell: step({
    description: "Sells to a shop.",
    args: [arg.shop, arg.id, arg.item, arg.count],
    gives: { price },
    plan: sell,
  }),
  configure: step({
    description: "Changes settings for good. A new size repacks, and what is left over goes to the overflow.",
    args: [arg.id, settingsChange.describe("settings")],
    plan: configure,
  }),
  delete: step({
    description: "Destroys an inventory and all that it holds, in the store too.",
    args: [arg.id],
    plan: deleteInventory,
  }),
};

/** For finding which of the steps' schemas fits. */
const STEP_FUEL = 3_000;
const MAX_STEPS = 256;

type Step = [name: keyof typeof steps, ...args: unknown[]];

const stepSchemas = new Map<unknown, z.ZodType>(
  Object.entries(steps).map(([name, { args }]) => [name, z.tuple([z.literal(name), ...args])]),
);
const unknownStep = z.tuple([z.enum(Object.keys(steps))], z.unknown());

/** A union tries every schema on every step, and says little of what is wrong. So the first bad step is found first. */
function findBadStep(list: unknown, { issues }: z.RefinementCtx): unknown {
  if (!Array.isArray(list)) return list;
  if (list.length > MAX_STEPS)
    issues.push({ code: "custom", input: list, message: `at most ${MAX_STEPS} are allowed` });
  for (let index = 0; index < list.length && issues.length === 0; index++) {
    const { error } = (stepSchemas.get(list[index]?.[0]) ?? unknownStep).safeParse(list[index]);
    for (const issue of error?.issues ?? [])
      issues.push({ ...issue, input: list, path: [index, ...issue.path] } as never);
  }
  return list;
}

/** Each step is the name of a call and then its arguments. */
export const stepList = z
  .preprocess(findBadStep, z.array(z.union([...stepSchemas.values()])))
  .describe("steps") as z.ZodType as z.ZodType<Step[]>;

export function planSteps(draft: Draft, list: readonly Step[]): { results: object[] } {
  const results = list.map(([name, ...args], index) => {
    draft.step = index;
    draft.spend(STEP_FUEL);
    draft.action = name;
    return steps[name].plan(draft, ...(args as never[])) ?? {};
  });
  return { results };
}
