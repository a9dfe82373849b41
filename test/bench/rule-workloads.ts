import { Generator } from "../features/rules/generate.js";

export const FACTS = 32;
export const factName = (index: number) => `Fact${index}`;

const OPERATIONS = { Add: "+", Subtract: "-", Multiply: "*", Min: "min", Max: "max" };
const NODES_PER_RULE = 9;

/**
 * The same stateless rules as a rule file and as JsonLogic. A node is a mutator; literals are not counted. Facts
 * are small whole numbers and products have a literal side, so that 32-bit and 64-bit floats give equal answers.
 */
export function statelessRules(count: number, random: () => number) {
  const below = (limit: number) => Math.floor(random() * limit);
  const pick = <Item>(items: Item[]) => items[below(items.length)];

  /** Shares nodes out among some operands. */
  function operands(nodes: number, parts: number) {
    const sizes = Array.from({ length: parts }, (_, i) => (i === 0 && nodes > 0 ? 1 : 0));
    for (let left = nodes - sizes[0]; left > 0; left--) sizes[below(parts)]++;
    const made = sizes.map(number);
    return [made.map(([rule]) => rule), made.map(([, logic]) => logic)];
  }

  function number(nodes: number): [rule: unknown, logic: unknown] {
    const literal = (1 + below(40)) / 2;
    if (nodes === 0) return [literal, literal];
    const fact = factName(below(FACTS));
    if (nodes === 1) return [{ Mutate: fact }, { var: fact }];
    if (random() < 0.4) {
      const [[Value, bound, Then, Else], [a, b, then, otherwise]] = operands(nodes - 1, 4);
      const sign = pick(["<", "<=", ">", ">="]);
      return [
        { Mutate: "IfFloat", Value, [sign]: bound, Then, Else },
        { if: [{ [sign]: [a, b] }, then, otherwise] },
      ];
    }
    const [name, sign] = pick(Object.entries(OPERATIONS));
    const [[A, B = literal], [a, b = literal]] = operands(nodes - 1, name === "Multiply" ? 1 : 2);
    return [{ Mutate: name, A, B }, { [sign]: [a, b] }];
  }

  const rules = Array.from({ length: count }, () => number(NODES_PER_RULE));
  const names = rules.map((_, i) => `Rule${i}`);
  return {
    names,
    source: JSON.stringify(Object.fromEntries(rules.map(([rule], i) => [names[i], rule]))),
    logic: rules.map(([, logic]) => logic),
    vocabulary: {
      facts: Object.fromEntries(
        Array.from({ length: FACTS }, (_, i) => [factName(i), { type: "number" as const }]),
      ),
      outputs: Object.fromEntries(names.map((name) => [name, "number" as const])),
    },
  };
}

/** About the mix of real difficulty files, but with a fifth of the nodes holding state or drawing chances. */
const MISSION_MIX = {
  ...{
    IfFloat: 22,
    If: 18,
    ByMissionType: 8,
    ByPlayerCount: 8,
    EnemyCooldown: 6,
    ByEscortPhase: 3,
    ByDNA: 2,
    RandomChoice: 4,
    Sequence: 1,
  },
  ...{
    EnemyCount: 50,
    Add: 8,
    Multiply: 8,
    Clamp: 2,
    DwarvesDown: 4,
    ResuppliesCalled: 2,
    ByTime: 2,
    Random: 6,
  },
  ...{ Accumulate: 6, Delta: 2, Countdown: 2, LockFloat: 2, StopWatch: 1 },
  ...{
    DuringDefend: 20,
    DuringMission: 12,
    DuringExtraction: 10,
    Or: 12,
    And: 4,
    Not: 3,
    TriggerOnChange: 12,
    TriggerFixedDuration: 10,
  },
  ...{
    TriggerSometimes: 4,
    TriggerDelay: 3,
    TriggerTimer: 4,
    TriggerCooldown: 2,
    TriggerSustain: 2,
    TriggerOnce: 2,
  },
};

/** A stateful file, and a scenario in which some fact changes at every step. */
export function statefulMission(nodes: number, steps: number, random: () => number) {
  const generator = new Generator(random, MISSION_MIX, 0.5);
  const { json, fields } = generator.file(nodes, 4, ["number", "number", "boolean"]);
  const events = Array.from({ length: steps - 1 }, (_, step) => ({
    at: step + 1,
    set: generator.facts(0.02),
  }));
  return {
    json,
    fields,
    source: JSON.stringify(json),
    scenario: { seconds: steps - 1, facts: generator.facts(1), events },
  };
}
