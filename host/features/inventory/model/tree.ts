import type { Container } from "./stack.js";

/** Containers by id: those that are live, or those of a draft. */
export interface Tree {
  get(id: string): Container | undefined;
}

/** The container and each that holds it, from the inside out. */
export function holders(tree: Tree, container: Container): Container[] {
  const chain = [container];
  while (container.parent !== undefined) chain.push((container = tree.get(container.parent)!));
  return chain;
}

export function outermost(tree: Tree, container: Container): Container {
  while (container.parent !== undefined) container = tree.get(container.parent)!;
  return container;
}

/** The container and its bags at any depth, shallowest first, without those that `enter` turns down. */
export function withBags(tree: Tree, container: Container, enter?: (bag: Container) => boolean): Container[] {
  const found = [container];
  for (const { stacks, stackCount } of found) {
    if (stackCount === 0) continue;
    for (const stack of stacks) {
      const bag = stack.bag ? tree.get(stack.id)! : undefined;
      if (bag && (!enter || enter(bag))) found.push(bag);
    }
  }
  return found;
}

export const isUnsealed = (bag: Container): boolean => !bag.settings.sealed;

/** How many of each item a container holds, with its bags but not what is sealed in. */
export function tally(tree: Tree, container: Container | undefined): Map<string, number> {
  const counts = new Map<string, number>();
  for (const { stacks } of container ? withBags(tree, container, isUnsealed) : []) {
    for (const { name, count } of stacks) counts.set(name, (counts.get(name) ?? 0) + count);
  }
  return counts;
}
