import { LogicEngine } from "json-logic-engine";
import { createRuleBatch, createRules } from "modyard";
import type { Context, RatioRow } from "../row.js";
import { factName, FACTS, statelessRules } from "../rule-workloads.js";

const RULES = 50;
const WORLDS = 1024;
/** Sets of inputs to take in turn. */
const TURNS = 4;
const BASELINE = "json-logic-engine, compiled";

/** JsonLogic as JavaScript, in which each fact is a variable. */
function expressionOf(logic): string {
  if (typeof logic === "number") return String(logic);
  const [[operator, operands]] = Object.entries<unknown[]>(logic);
  if (operator === "var") return String(operands);
  const [a, b, c] = operands.map(expressionOf);
  if (operator === "if") return `(${a} ? ${b} : ${c})`;
  return /^m/.test(operator) ? `Math.${operator}(${a}, ${b})` : `(${a} ${operator} ${b})`;
}

const readFacts = (from: (fact: number) => string) =>
  Array.from({ length: FACTS }, (_, fact) => `const ${factName(fact)} = ${from(fact)};`).join("");

function workload(scale: number, random: () => number, worlds: number) {
  const { logic, ...rules } = statelessRules(RULES * scale, random);
  const engine = new LogicEngine();
  const inputs = Array.from({ length: worlds }, () =>
    Float32Array.from({ length: FACTS }, () => Math.floor(random() * 20)),
  );
  return {
    ...rules,
    inputs,
    expressions: logic.map(expressionOf),
    compiled: logic.map((rule) => engine.build(rule)),
    // The baseline is handed finished objects, so it pays nothing for writing inputs.
    objects: inputs.map((facts) =>
      JSON.parse(JSON.stringify(Object.fromEntries([...facts].map((value, i) => [factName(i), value])))),
    ),
  };
}

const step: RatioRow = {
  name: "rules.step",
  work: "50 stateless rules, 450 nodes, 32 facts, one world",
  baseline: BASELINE,
  target: 4,
  browser: true,
  scales: true,
  async setUp({ random, scale, generated }) {
    const { source, vocabulary, names, inputs, objects, compiled, expressions } = workload(
      scale,
      random,
      WORLDS,
    );
    const rules = await createRules(vocabulary);
    rules.load("rules.json", source);
    const facts = Object.keys(vocabulary.facts).map((name) => rules.fact(name));
    const outputs = names.map((name) => rules.output(name));
    const results = new Float32Array(names.length);

    function ours(turn: number) {
      const values = inputs[turn % WORLDS];
      for (let i = 0; i < FACTS; i++) facts[i].set(values[i]);
      rules.step();
      for (let i = 0; i < outputs.length; i++) results[i] = outputs[i].value!;
    }
    const all = new Function(
      "facts",
      "results",
      readFacts((i) => `facts[${i}]`) + expressions.map((code, i) => `results[${i}] = ${code};`).join(""),
    );
    const theirs = generated ? (turn: number) => all(inputs[turn % WORLDS], results) : interpreted;
    function interpreted(turn: number) {
      const values = objects[turn % WORLDS];
      for (let i = 0; i < compiled.length; i++) results[i] = compiled[i](values);
    }
    const answers = (side: typeof ours) => inputs.map((_, turn) => (side(turn), results.slice()));
    let turn = 0;
    return {
      answers: () => ({ modyard: answers(ours), baseline: answers(theirs) }),
      modyard(count) {
        for (let i = 0; i < count; i++) ours(turn++);
        return results[0];
      },
      baseline(count) {
        for (let i = 0; i < count; i++) theirs(turn++);
        return results[0];
      },
      close: () => rules.close(),
    };
  },
};

const batch: RatioRow = {
  name: "rules.batch",
  work: "the same rules over 1,024 worlds, one thread",
  baseline: BASELINE,
  target: 25,
  browser: true,
  scales: true,
  async setUp({ random, scale, generated }) {
    const { source, vocabulary, names, inputs, objects, compiled, expressions } = workload(
      scale,
      random,
      WORLDS * TURNS,
    );
    const worlds = await createRuleBatch(source, vocabulary, { worlds: WORLDS });
    const facts = Object.keys(vocabulary.facts).map((name) => worlds.fact(name));
    const outputs = names.map((name) => worlds.output(name));
    const columns = Array.from({ length: TURNS }, (_, turn) =>
      facts.map((_, fact) =>
        Float32Array.from({ length: WORLDS }, (_, world) => inputs[turn * WORLDS + world][fact]),
      ),
    );
    const results = names.map(() => new Float32Array(WORLDS));

    function ours(turn: number) {
      for (let i = 0; i < FACTS; i++) facts[i].set(columns[turn % TURNS][i]);
      worlds.step();
      for (let i = 0; i < outputs.length; i++) outputs[i].read(results[i]);
    }
    // Each is a loop over the columns of the facts that its rule reads.
    const loops = expressions.map((code) => {
      const used = [...new Set(code.match(/Fact\d+/g))].map(
        (name) => `const ${name} = facts[${name.slice(4)}];`,
      );
      return new Function(
        "facts",
        "out",
        `${used.join("")} for (let w = 0; w < ${WORLDS}; w++) out[w] = ${code.replace(/Fact\d+/g, "$&[w]")};`,
      );
    });
    const theirs = generated
      ? (turn: number) => loops.forEach((loop, i) => loop(columns[turn % TURNS], results[i]))
      : interpreted;
    // A rule at a time over all worlds, which is the quicker order for it.
    function interpreted(turn: number) {
      const first = (turn % TURNS) * WORLDS;
      compiled.forEach((rule, i) => {
        const column = results[i];
        for (let world = 0; world < WORLDS; world++) column[world] = rule(objects[first + world]);
      });
    }
    const answers = (side: typeof ours) =>
      columns.map((_, turn) => (side(turn), results.map((column) => column.slice())));
    let turn = 0;
    const repeating = (side: typeof ours) => (count: number) => {
      for (let i = 0; i < count; i++) side(turn++);
      return results[0][0];
    };
    return {
      answers: () => ({ modyard: answers(ours), baseline: answers(theirs) }),
      modyard: repeating(ours),
      baseline: repeating(theirs),
      close: () => worlds.close(),
    };
  },
};

/** The same contest, against one function that holds every rule as an expression. */
const generated = (row: RatioRow): RatioRow => ({
  name: `${row.name}.generated`,
  work: row.work,
  baseline: "JavaScript generated from the same rules",
  browser: true,
  setUp: (context) => row.setUp({ ...context, generated: true } as Context),
});

export default [step, batch, generated(step), generated(batch)];
