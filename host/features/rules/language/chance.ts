import type { Option } from "../compile/site.js";
import { arrayOf, defaulting, expected, type Mutator, optional } from "./mutator.js";

/** The key of the one draw that all `RandomChoicePerMission` nodes share. */
const MISSION_KEY = 0;

function uniform(name: string, everyStep: boolean, summary: string, inferred?: string): Mutator {
  return {
    name,
    summary,
    inferred,
    result: "number",
    fields: { Min: defaulting(0), Max: defaulting(1) },
    lower(site, g) {
      const min = site.get("Min");
      return g.add(min, g.multiply(g.random(site.key, everyStep), g.subtract(site.get("Max"), min)));
    },
  };
}

function choice(name: string, everyStep: boolean, summary: string, inferred: string): Mutator {
  return {
    name,
    summary,
    inferred,
    result: "slot",
    fields: { Choices: arrayOf(expected("slot")), Weights: arrayOf(optional("number")) },
    check({ arrays, place }, report) {
      const [choices, weights] = [arrays.get("Choices")?.length ?? 0, arrays.get("Weights")?.length];
      if (weights === undefined || weights === choices) return;
      report.error(
        place,
        "invalid-value",
        `${name} needs a weight for each choice, but has ${weights} for ${choices}.`,
      );
    },
    lower(site, g) {
      const [choices, weights] = [site.entries("Choices"), site.entries("Weights")];
      let total = g.zero;
      const reached = choices.map((_, i) => {
        const weight = weights[i] ? g.max(g.zero, site.value(weights[i])) : g.one;
        return (total = g.add(total, weight));
      });
      const drawn = g.multiply(g.random(everyStep ? site.key : MISSION_KEY, everyStep), total);
      const options = choices.map((entry, i): Option => [g.less(drawn, reached[i]!), entry]);
      return site.choose(options, choices[0]);
    },
  };
}

export const chance: readonly Mutator[] = [
  uniform("Random", true, "A number from `Min` up to `Max`, drawn anew at each evaluation."),
  uniform(
    "RandomPerMission",
    false,
    "A number from `Min` up to `Max`, fixed by the seed and its place in the file.",
    "All of it: it is undocumented.",
  ),
  choice(
    "RandomChoice",
    true,
    "One of `Choices`, evenly or by `Weights`.",
    "It draws anew at each evaluation. A negative weight is 0, and if all are 0 it gives the first choice.",
  ),
  choice(
    "RandomChoicePerMission",
    false,
    "One of `Choices`, evenly or by `Weights`, fixed by the seed.",
    "All such nodes share one draw, so those with the same weights give the same index.",
  ),
];
