import { ModyardError } from "../../../errors.js";
import { type Diagnostic, type JsonNode, quote } from "../../../kernel/text/index.js";
import type { Place } from "../read/place.js";
import type { Fact } from "../language/facts.js";
import type { Language } from "../language/language.js";
import { itemPlace, type Member, type ReadLimits, Report, type RuleSource } from "../read/report.js";
import { FactStore } from "../run/fact-store.js";
import { unknownOption } from "../run/fact-values.js";

export type Change =
  | { kind: "set" | "add"; fact: Fact; value: unknown }
  | { kind: "kill"; fact: Fact; value: unknown; killed: Fact | undefined }
  | { kind: "ramp"; fact: Fact; from: number; to: number };

export interface ScenarioEvent {
  at: number;
  every?: number;
  until?: number;
  changes: Change[];
}

/** What happens in a mission, apart from the rules. */
export interface Scenario {
  readonly report: Report;
  name?: string;
  seconds?: number;
  readonly facts: Change[];
  readonly events: ScenarioEvent[];
  /** The names that it gives keyed facts. */
  readonly names: string[];
}

export const MOST_SECONDS = 1_000_000;
/** Each of these is looked at in every step. */
const MOST_LASTING_EVENTS = 1000;
const SCENARIO_FIELDS = ["name", "description", "seconds", "facts", "events"];
const EVENT_FIELDS = ["at", "every", "until", "set", "add", "ramp", "spawn", "kill"];

class ScenarioReader {
  readonly scenario: Scenario;
  /** Takes each value first, so that playing the scenario cannot fail. */
  private readonly trial: FactStore;
  private lasting = 0;

  constructor(
    private readonly report: Report,
    private readonly language: Language,
  ) {
    this.scenario = { report, facts: [], events: [], names: [] };
    this.trial = new FactStore(language.facts);
    for (const member of report.root ? report.members(report.root, report.top) : []) this.field(member);
    this.scenario.events.sort((a, b) => a.at - b.at);
  }

  private field(member: Member): void {
    const { scenario, report } = this;
    const { folded, node, place } = member;
    if (folded === "name") scenario.name = node.type === "string" ? node.value : undefined;
    else if (folded === "seconds") scenario.seconds = this.seconds(member, MOST_SECONDS);
    else if (folded === "facts")
      for (const change of this.changes("set", member)) scenario.facts.push(change);
    else if (folded === "events" && node.type === "array")
      node.items.forEach((item, i) => this.event(item, itemPlace(place, i, item)));
    else if (folded === "events" && node.type !== "null") report.mismatch(place, "an array of events", node);
    else if (!SCENARIO_FIELDS.includes(folded) && folded !== "$schema")
      this.unknown("A scenario", member, SCENARIO_FIELDS, "facts");
  }

  private unknown(what: string, { key, place }: Member, fields: string[], factsGo: string): void {
    const hint = this.language.facts.find(key)
      ? ` Facts go under "${factsGo}".`
      : this.report.hint(key, fields);
    this.report.warnKey(place, "unknown-field", `${what} has no field ${quote(key)}.${hint}`);
  }

  private seconds({ node, place }: Member, most = Number.MAX_SAFE_INTEGER): number | undefined {
    if (node.type !== "number") this.report.mismatch(place, "a number of seconds", node);
    else if (node.value >= 0 && node.value <= most) return node.value;
    else this.report.error(place, "invalid-value", `Expected from 0 to ${most} seconds.`);
    return undefined;
  }

  private event(node: JsonNode, place: Place): void {
    const { report } = this;
    if (node.type !== "object") return report.mismatch(place, 'an event such as {"at": 30, "set": {}}', node);
    const members = report.members(node, place);
    const event: ScenarioEvent = { at: 0, changes: [] };
    for (const member of members) {
      const { folded } = member;
      if (folded === "at" || folded === "every" || folded === "until")
        event[folded] = this.seconds(member) ?? 0;
      else if (folded === "set" || folded === "add" || folded === "ramp")
        event.changes = event.changes.concat(this.changes(folded, member));
      else if (folded === "spawn" || folded === "kill") event.changes.push(...this.population(member));
      else this.unknown("An event", member, EVENT_FIELDS, "set");
    }
    const ramps = event.changes.some(({ kind }) => kind === "ramp");
    if (!members.some(({ folded }) => folded === "at"))
      report.error(place, "missing-field", 'An event needs "at", its time in seconds.');
    else if (event.every !== undefined && event.every < 0.001)
      report.error(place, "invalid-value", '"every" must be at least 0.001.');
    else if (ramps && event.until === undefined)
      report.error(place, "missing-field", 'An event with "ramp" needs "until".');
    else if (event.until !== undefined && event.until < event.at)
      report.error(place, "invalid-value", '"until" lies before "at".');
    else if ((ramps || event.every) && ++this.lasting > MOST_LASTING_EVENTS) {
      report.error(place, "invalid-value", `At most ${MOST_LASTING_EVENTS} events may repeat or ramp.`);
    } else this.scenario.events.push(event);
  }

  private population({ folded, node, place }: Member): Change[] {
    const { facts, vocabulary } = this.language;
    if (!vocabulary.population) {
      this.report.errorKey(
        place,
        "unknown-field",
        `This vocabulary declares no population to ${folded}. Use "add".`,
      );
      return [];
    }
    const fact = facts.expect(vocabulary.population.alive, "table");
    const killed =
      vocabulary.population.killed === undefined
        ? undefined
        : facts.expect(vocabulary.population.killed, "table");
    return this.tried(
      folded === "kill"
        ? { kind: "kill", fact, value: node.value, killed }
        : { kind: "add", fact, value: node.value },
      node,
      place,
    );
  }

  private changes(kind: "set" | "add" | "ramp", { node: given, place: parent }: Member): Change[] {
    const { report, language } = this;
    if (given.type !== "object" && given.type !== "null")
      report.mismatch(parent, "an object of facts", given);
    return (given.type === "object" ? report.members(given, parent) : []).flatMap(
      ({ key, node, place }): Change[] => {
        const fact = language.facts.find(key);
        if (!fact)
          report.warnKey(
            place,
            "unknown-fact",
            `There is no fact ${quote(key)}.${report.hint(key, language.facts.names)}`,
          );
        else if (kind === "set") return this.setting(fact, node, place);
        else if (fact.type !== "number" && (kind === "ramp" || fact.type !== "table")) {
          report.errorKey(
            place,
            "wrong-type",
            `"${kind}" does not work on the ${fact.type} ${quote(fact.name)}.`,
          );
        } else if (kind === "add") return this.tried({ kind, fact, value: node.value }, node, place);
        else if (node.type === "array" && node.items.length === 2 && node.value.every(Number.isFinite)) {
          return [{ kind, fact, from: node.value[0] as number, to: node.value[1] as number }];
        } else report.mismatch(place, "two numbers, [from, to]", node);
        return [];
      },
    );
  }

  /** The game can be in a state that the vocabulary has no name for, and selectors have a default for that. */
  private setting(fact: Fact, node: JsonNode, place: Place): Change[] {
    const problem = unknownOption(fact, node.value);
    if (problem) this.report.warn(place, "invalid-value", `${problem} It counts as none.`);
    return this.tried({ kind: "set", fact, value: problem ? null : node.value }, node, place);
  }

  private tried(change: Change & { value: unknown }, node: JsonNode, place: Place): Change[] {
    try {
      this.trial.set(change.fact, change.value);
    } catch (error) {
      if (!(error instanceof ModyardError)) throw error;
      this.report.error(place, "bad-fact", error.message);
      return [];
    }
    if (change.fact.type === "number" && node.type === "boolean")
      this.report.warn(
        place,
        "wrong-type",
        `Expected a number, not a boolean. It counts as ${Number(node.value)}.`,
      );
    const names = node.type === "object" ? Object.keys(node.value) : [node.value].flat();
    for (const name of names)
      if (change.fact.keyed && typeof name === "string") this.scenario.names.push(name);
    return [change];
  }
}

/** It never throws for what the file holds: problems go in its report. */
export function readScenario(source: RuleSource, language: Language, limits: ReadLimits): Scenario {
  return new ScenarioReader(new Report(source, "A scenario", limits), language).scenario;
}

/** For a list that also has a rule file's problems. */
export function inScenario(diagnostic: Diagnostic): Diagnostic {
  return { ...diagnostic, message: `In the scenario: ${diagnostic.message}` };
}
