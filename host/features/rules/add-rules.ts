import {
  type Fault,
  type BaseHost,
  type Kernel,
  kernelOf,
  type RunningMod,
} from "../../kernel/mods/index.js";
import { type Diagnostic, formatPath, quote } from "../../kernel/text/index.js";
import { rulesCapability } from "./capability.js";
import { firstError, NO_VOCABULARY } from "./check.js";
import type { Compiled } from "./compile/compile.js";
import { ruleMessageHook, ruleWaveHook } from "./hooks.js";
import { languageOf } from "./language/language.js";
import { compileModRules, type ModRules } from "./mod-files.js";
import type { RuleOptions, Rules } from "./rules.js";
import { Engine } from "./run/engine.js";
import type { Layer } from "./run/layers.js";
import type { RuleVocabulary } from "./vocabulary.js";

const FUEL = { perByte: 10, perCompiledOperation: 100, perOperation: 0.5, perValue: 50, perEvent: 1000 };
/** Of each kind, for one mod. `modyard check` lists them all. */
const PROBLEMS_REPORTED = 10;

const engines = new WeakMap<BaseHost, Engine>();

function faultOf({ code, message, line, column }: Diagnostic, file: string): Fault {
  return { code, message, file, line, column };
}

function reportOverrides(engine: Engine, kernel: Kernel, mod: RunningMod): void {
  const overrides = engine
    .overrides()
    .filter(
      ({ winner, loser }) =>
        loser.mod && loser.mod !== winner.mod && [winner.mod, loser.mod].includes(mod.id),
    );
  overrides.slice(0, PROBLEMS_REPORTED).forEach(({ path, winner, loser }, i, shown) => {
    const more =
      i === shown.length - 1 && overrides.length > shown.length
        ? ` So are ${overrides.length - shown.length} more values.`
        : "";
    const message = `${formatPath(path)} is also set by ${quote(loser.mod!)}, in ${quote(loser.file)}. This later value wins.${more}`;
    kernel.warn({ code: "rule-override", message, ...winner });
  });
}

/** Charges a mod for its files' steps, and holds its events to their quota. */
function meterFor(
  mod: RunningMod,
  engine: Engine,
  mostEvents: number,
  floods: Set<RunningMod>,
): (compiled: Compiled) => Layer["meter"] {
  let [step, left] = [-1, 0];
  return (compiled) => (events) => {
    if (step !== engine.store.now) [step, left] = [engine.store.now, mostEvents];
    const allowed = Math.min(events, left);
    left -= allowed;
    if (allowed < events) floods.add(mod);
    mod.charge(
      compiled.operations * FUEL.perOperation + compiled.changing * FUEL.perValue + allowed * FUEL.perEvent,
    );
    return allowed;
  };
}

function loadFiles(mod: RunningMod, host: BaseHost, engine: Engine, floods: Set<RunningMod>): void {
  const kernel = kernelOf(host);
  const files = compileModRules(mod, engine.language, host.limits, engine.stepSeconds);
  const unusable = files.find(({ compiled }) => !compiled);
  if (unusable) return mod.stop(faultOf(firstError(unusable.diagnostics)!, unusable.name));

  const meter = meterFor(mod, engine, host.limits.modRuleEventsPerStep, floods);
  for (const { name, bytes, compiled } of files) {
    if (!mod.alive) return;
    const origin = { mod: mod.id, file: name };
    mod.charge(bytes * FUEL.perByte + compiled!.spent * FUEL.perCompiledOperation);
    mod.own(() => engine.remove(origin));
    engine.add(compiled!, origin, mod.rank, meter(compiled!));
  }
  const problems = (severity: string): Fault[] =>
    files
      .flatMap(({ name, diagnostics }) =>
        diagnostics.filter((one) => one.severity === severity).map((one) => faultOf(one, name)),
      )
      .slice(0, PROBLEMS_REPORTED);
  for (const warning of problems("warning")) kernel.warn({ ...warning, mod: mod.id });
  for (const error of problems("error")) mod.report(error);
  reportOverrides(engine, kernel, mod);
}

/** The problems that the host would find in a mod's rule files; none if it has no rules. */
export function checkModRules(host: BaseHost, mod: ModRules): (Diagnostic & { file: string })[] {
  const engine = engines.get(host);
  const files = engine ? compileModRules(mod, engine.language, host.limits, engine.stepSeconds) : [];
  return files.flatMap(({ name, diagnostics }) =>
    diagnostics.map((diagnostic) => ({ ...diagnostic, file: name })),
  );
}

/** Runs the game's and mods' rule files as the host ticks, and offers mods the `rules` capability. */
export function addRules<const Vocabulary extends RuleVocabulary = RuleVocabulary>(
  host: BaseHost,
  vocabulary?: Vocabulary,
  options: RuleOptions = {},
): Rules<Vocabulary> {
  const kernel = kernelOf(host);
  const { limits } = host;
  const engine = new Engine(kernel.core.local, languageOf(vocabulary ?? NO_VOCABULARY), limits, {
    ...options,
    seed: options.seed ?? kernel.seed,
  });
  const floods = new Set<RunningMod>();
  host.offer(rulesCapability(engine, kernel, limits.publishedFactsPerMod));
  engines.set(host, engine);
  host.define(ruleWaveHook);
  host.define(ruleMessageHook);
  engine.watch("wave", (wave) => host.fire(ruleWaveHook, wave));
  engine.watch("message", (message) => host.fire(ruleMessageHook, message));
  kernel.extend({
    prepare(mod) {
      if (mod.manifest.rules.length > 0) loadFiles(mod, host, engine, floods);
    },
    tick(deltaMs) {
      engine.advance(deltaMs / 1000, limits.ruleStepsPerTick);
      for (const mod of floods) {
        floods.delete(mod);
        const message = `Its rules set off more than ${limits.modRuleEventsPerStep} events in one step (modRuleEventsPerStep). The rest were dropped.`;
        mod.report({ code: "over-quota", message });
      }
    },
    close: () => engine.close(),
  });
  return engine as Rules<Vocabulary>;
}
