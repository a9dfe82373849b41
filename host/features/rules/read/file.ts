import type { Language } from "../language/language.js";
import { ExpressionReader } from "./expressions.js";
import { ModuleReader } from "./modules.js";
import { type ReadLimits, Report, type RuleSource } from "./report.js";
import { fieldsOf, type Group, type RuleFile, type Shape } from "./shapes.js";

import { readVariables } from "./variables.js";

/** Reads and checks a rule file. It never throws for what the file holds: problems go in its report. */
export function readRuleFile(source: RuleSource, language: Language, limits: ReadLimits): RuleFile {
  const report = new Report(source, "A rule file", limits);
  const expressions = new ExpressionReader(language, report);
  const reader = new ModuleReader(expressions);
  const members = report.root ? report.members(report.root, report.top) : [];
  const declarations = members.find(({ folded }) => folded === "vars");
  const vars = declarations && readVariables(reader, declarations);

  const seen = new Map<string, string>();
  const modules = members.map((member): Group["members"][number] => {
    const { key, node, place } = member;
    if (member === declarations) return { key, name: "Vars", shape: vars!.shape };
    if (key === "$schema") return { key, name: key, shape: { kind: "raw", value: node.value } };
    const module = reader.member(member, [], language.modules);
    if (seen.has(module.name))
      report.warnKey(
        place,
        "game-differs",
        `The game takes "${seen.get(module.name)}" or "${key}", not both.`,
      );
    seen.set(module.name, key);
    return module;
  });
  const shape: Shape | undefined = report.root && { kind: "group", members: modules };
  const { fields, emitters } = reader;
  // An output with errors is left out, so the value of an earlier file or the default stays in force.
  const outputs = reader.outputs.filter(
    (output) => output.type === "pool" || fieldsOf(output.shape).every(({ expression }) => expression),
  );
  return {
    report,
    shape,
    fields,
    outputs,
    emitters,
    variables: vars?.variables ?? new Map(),
    names: expressions.names,
  };
}
