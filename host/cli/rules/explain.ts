import type { Command } from "commander";
import { localCore } from "../../kernel/wasm-core/load.js";
import { fail } from "../../errors.js";
import { defaultLimits } from "../../limits.js";
import { compileSource } from "../../features/rules/check.js";
import { stepUpTo, timeOf } from "../../features/rules/run/decimal.js";
import { type Explanation, fieldsAt, Tracer } from "../../features/rules/simulate/explain.js";
import { MOST_SECONDS } from "../../features/rules/simulate/scenario.js";
import { MOST_STEPS } from "../../features/rules/simulate/simulator.js";
import { formatPath, hasErrors, quote } from "../../kernel/text/index.js";
import { decimalNumber } from "../options.js";
import { paint, print, printJson } from "../output.js";
import { languageFor, readRules, withWorld, type WorldOptions } from "./inputs.js";
import { missionFor } from "./mission.js";
import { diagnosticsOf, reportAside } from "./problems.js";
import { showValue } from "./words.js";

function linesOf(
  { path, line, mutator, variable, value, parts = [] }: Explanation,
  own = "",
  beneath = "",
): string[] {
  const [key] = path;
  const name = path.length === 1 && typeof key === "string" && /^[<=>]+$/.test(key) ? key : formatPath(path);
  const what = mutator ?? (variable === undefined ? "" : `Var ${quote(variable)}`);
  const label = what ? `${name}: ${what}` : name;
  const text =
    value === undefined
      ? paint("dim", `${label} (not chosen)`)
      : `${label} = ${paint("cyan", showValue(value, 200))}`;
  const children = parts.flatMap((part, i) =>
    i < parts.length - 1
      ? linesOf(part, `${beneath}├ `, `${beneath}│ `)
      : linesOf(part, `${beneath}└ `, `${beneath}  `),
  );
  return [`${own}${text}${what && value !== undefined ? paint("dim", `  line ${line}`) : ""}`, ...children];
}

async function explain(file: string, path: string, options: WorldOptions & { at: number }): Promise<void> {
  const { at, step: stepSeconds, seed } = options;
  const language = languageFor(options);
  const source = readRules(file);
  const { scenario, sources, about } = missionFor(options, language);
  const steps = stepUpTo(at, stepSeconds) + 1;
  if (steps > MOST_STEPS)
    fail("bad-option", `That is more than ${MOST_STEPS} steps away. Take longer steps.`);
  const tracer = new Tracer();
  const { compiled, file: read } = compileSource(source, language, defaultLimits, {
    stepSeconds,
    names: scenario.names,
    ...tracer.options,
  });
  sources.unshift({ file, report: read.report });
  if (!options.json) reportAside(sources);
  const usable = compiled && !hasErrors(scenario.report.diagnostics);
  const trees = usable
    ? tracer.explain(await localCore(), { language, compiled, scenario, seed, steps }, fieldsAt(read, path))
    : [];
  const time = timeOf(steps - 1, stepSeconds);
  if (options.json) printJson({ diagnostics: diagnosticsOf(sources), time, trees });
  else if (usable)
    print(
      paint("dim", `At ${time} s, with seed ${seed}. ${about}`),
      trees.flatMap((tree) => linesOf(tree)).join("\n"),
    );
}

export function addExplainCommand(rules: Command): void {
  withWorld(rules.command("explain").description("show how a value comes about, node by node"))
    .argument("<file>")
    .argument("<path>", "such as Resupply.Cost or WaveSpawners[0].Enabled")
    .option("--at <seconds>", "the time in the mission", decimalNumber(0, MOST_SECONDS), 0)
    .action(explain);
}
