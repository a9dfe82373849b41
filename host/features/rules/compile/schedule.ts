// Which values a program needs, and in what order it makes them.
import { CELL, CONSTANT, type Graph, type Value } from "./graph.js";

/** What a program will run on: one world, tiles of worlds with their own facts, or one tile with the same facts. */
export type Mode = "world" | "batch" | "missions";

export interface Schedule {
  /** In the order that they were made. */
  readonly needed: readonly Value[];
  /** The instructions whose result is alike in all worlds, and which run once for them all; then the others. */
  readonly once: readonly Value[];
  readonly each: readonly Value[];
  /** What the first kind leaves in one lane and the second kind reads. */
  readonly spread: readonly Value[];
  varies(value: Value): boolean;
}

const nextOf = (graph: Graph, value: Value): Value | undefined =>
  value.op === CELL ? graph.cells.get(value)!.next : undefined;
const isInstruction = ({ op }: Value): boolean => op >= 0;

function reach(
  graph: Graph,
  from: readonly Value[],
  onward: (value: Value, visit: (other: Value) => void) => void,
): Uint8Array {
  const reached = new Uint8Array(graph.values.length);
  const pending: Value[] = [];
  const visit = (value: Value): void => {
    if (!reached[value.id]) pending.push(value);
    reached[value.id] = 1;
  };
  from.forEach(visit);
  for (let value = pending.pop(); value; value = pending.pop()) onward(value, visit);
  return reached;
}

/** Where all worlds have the same facts, only what chance touches can differ between them. */
function touchedByChance(graph: Graph, needed: readonly Value[]): Uint8Array {
  const readers: Value[][] = [];
  for (const value of needed) {
    const next = nextOf(graph, value);
    for (const { id } of next ? [next] : value.operands) (readers[id] ??= []).push(value);
  }
  const isBlock = (value: Value): boolean => value.op === CELL && !nextOf(graph, value);
  // A block cannot be spread, so one that a recipe reads is kept for each world.
  const recipeBlocks = needed.flatMap(({ op, operands }) =>
    op === CONSTANT ? operands.filter(isBlock) : [],
  );
  return reach(graph, [graph.seed, ...recipeBlocks], (value, visit) => {
    readers[value.id]?.forEach(visit);
    for (const operand of value.operands) if (isBlock(operand)) visit(operand);
  });
}

/**
 * In one lane an instruction costs less than a mispredicted jump to it, so those that are ready together run by
 * kind. Tiles keep the file's order, in which far fewer registers are in use at once.
 */
function byKind(graph: Graph, needed: readonly Value[], instructions: Value[]): Value[] {
  const depths = new Int32Array(graph.values.length);
  for (const { id, operands } of needed)
    for (const operand of operands) depths[id] = Math.max(depths[id]!, depths[operand.id]! + 1);
  return instructions.sort((a, b) => depths[a.id]! - depths[b.id]! || a.op - b.op);
}

export function schedule(graph: Graph, results: readonly Value[], mode: Mode): Schedule {
  const isNeeded = reach(graph, results, (value, visit) => {
    const next = nextOf(graph, value);
    if (next) visit(next);
    value.operands.forEach(visit);
  });
  const needed = graph.values.filter(({ id }) => isNeeded[id]);
  const instructions = needed.filter(isInstruction);
  if (mode !== "missions") {
    const each = mode === "world" ? byKind(graph, needed, instructions) : instructions;
    return { needed, once: [], each, spread: [], varies: () => true };
  }

  const touched = touchedByChance(graph, needed);
  const varies = ({ id }: Value): boolean => touched[id] === 1;
  const readInEach = new Set(
    needed.flatMap((value) => (varies(value) || value.op === CONSTANT ? value.operands : [])),
  );
  return {
    needed,
    once: byKind(
      graph,
      needed,
      instructions.filter((value) => !varies(value)),
    ),
    each: instructions.filter(varies),
    spread: [...readInEach].filter((value) => !varies(value) && (isInstruction(value) || value.op === CELL)),
    varies,
  };
}
