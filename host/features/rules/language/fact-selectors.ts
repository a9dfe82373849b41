// Mutators that choose among options by the game's facts.
import { foldCase } from "../../../kernel/wasm-core/rules/program.js";
import { type JsonObject, quote } from "../../../kernel/text/index.js";
import type { Option } from "../compile/site.js";
import type { Report } from "../read/report.js";
import type { Call, Expression } from "./expression.js";
import { isOn, isOption, type Maker } from "./fact-readers.js";
import { arrayOf, expected, type Mutator, optional, required } from "./mutator.js";
import { chooseEntry } from "./selectors.js";

const keyOf = (option: Expression): string => String(option.place.key);

function byFoldedKey(entries: Iterable<readonly [string, string]>): Map<string, string> {
  return new Map([...entries].map(([key, option]) => [foldCase(key), option]));
}

/** The options by what their keys mean. Of two that mean the same, the later wins. */
function distinct(call: Call, meaningOf: (key: string) => string, report?: Report): Map<string, Expression> {
  const options = new Map<string, Expression>();
  for (const option of call.others) {
    const meaning = meaningOf(keyOf(option));
    const earlier = options.get(meaning);
    const message = `${quote(keyOf(option))} means the same as ${quote(keyOf(earlier ?? option))}. The last one wins.`;
    if (earlier) report?.warnKey(option.place, "duplicate-key", message);
    options.set(meaning, option);
  }
  return options;
}

function written(node: JsonObject, option: Expression | undefined): string | undefined {
  return option && JSON.stringify(node.value[keyOf(option)]);
}

export const condition: Maker<"if"> = (declared, facts) => {
  const fact = facts.expect(declared.fact, "boolean", "event");
  return {
    result: "slot",
    fields: { Then: required("slot"), Else: required("slot") },
    lower: (site, g) => site.branch(isOn(g, fact), "Then", "Else"),
  };
};

export const select: Maker<"select"> = (declared, facts) => {
  const { fallback, withoutDefault, onlyIn, confuses, prefix, synonyms = {} } = declared;
  const fact = facts.expect(declared.fact, "choice", "set");
  const scope = onlyIn && facts.expect(onlyIn.fact, "choice");
  const names = declared.options ?? fact.options;
  const official = byFoldedKey([...names.map((name) => [name, name] as const), ...Object.entries(synonyms)]);
  const unofficial = byFoldedKey(Object.entries(declared.unofficial ?? {}));
  const meaningOf = (key: string): string =>
    fact.type === "set" ? fact.keyOf(key) : (official.get(foldCase(key)) ?? unofficial.get(foldCase(key))!);
  return {
    result: "slot",
    fields: { Default: fallback || withoutDefault ? optional("slot") : required("slot") },
    ignored: declared.ignored,
    others: {
      role: "options",
      type: "slot",
      keys: [...names, ...Object.keys(synonyms)],
      accepts(place, report) {
        const key = foldCase(String(place.key));
        const meant = unofficial.get(key);
        if (meant)
          report.warnKey(place, "game-differs", `The game does not take this spelling. Write "${meant}".`);
        const isFree = prefix === undefined ? names.length === 0 : key.startsWith(foldCase(prefix));
        const isListed = names.some((name) => fact.keyOf(name) === fact.keyOf(key));
        const hint = isFree && !isListed ? report.hint(String(place.key), names) : "";
        if (hint)
          report.warnKey(place, "unknown-field", `${quote(String(place.key))} is not a known option.${hint}`);
        return meant !== undefined || official.has(key) || isFree;
      },
    },
    check(call, report, node) {
      const { name } = call.mutator;
      const options = distinct(call, meaningOf, report);
      const mistaken = confuses && options.get(confuses.option);
      if (
        mistaken &&
        written(node, mistaken) !== written(node, options.get(confuses.gets) ?? call.fields.get("Default"))
      ) {
        report.warnKey(
          mistaken.place,
          "game-differs",
          `The game uses "${confuses.gets}" in place of "${confuses.option}".`,
        );
      }
      if (call.fields.has("Default")) return;
      if (withoutDefault) report.warn(call.place, "game-differs", withoutDefault);
      else if (fallback && options.size < fallback.given) {
        report.error(
          call.place,
          "missing-field",
          `${name} needs "Default", unless it has ${fallback.given} options.`,
        );
      }
    },
    lower(site, g) {
      const options = distinct(site.call, meaningOf);
      const applies = scope
        ? g.or(isOption(g, scope, onlyIn.option), g.equal(g.input(scope), g.zero))
        : g.yes;
      const cases = [...options].map(([meaning, option]): Option => {
        const holds = fact.type === "set" ? g.nonZero(g.input(fact, meaning)) : isOption(g, fact, meaning);
        return [g.and(applies, holds), option];
      });
      return site.choose(
        cases,
        site.call.fields.get("Default") ?? (fallback && options.get(fallback.option)),
      );
    },
  };
};

export const match: Maker<"match"> = ({ fact: name, numbers, highest }, facts) => {
  const parts = [facts.expect(name, "choice"), ...numbers.map((number) => facts.expect(number, "number"))];
  const options = parts[0]!.options.map(foldCase);

  /** What each part of a key asks of its fact, 0 being anything; or undefined if the key is not one. */
  function parse(key: string): number[] | undefined {
    const given = foldCase(key).split(",");
    const wanted = parts.map((_, i) => {
      const part = given[i]?.trim() ?? "x";
      if (part === "x") return 0;
      if (i === 0) return options.indexOf(part) + 1 || NaN;
      return /^[1-9]\d*$/.test(part) && Number(part) <= highest ? Number(part) : NaN;
    });
    return given.length > parts.length || wanted.includes(NaN) ? undefined : wanted;
  }
  const meaningOf = (key: string): string => String(parse(key));
  /** More parts come first, and then earlier ones. */
  const rankOf = (wanted: number[]): number =>
    wanted.reduce((rank, part, i) => rank + (part ? 1 + 2 ** -(i + 1) : 0), 0);

  return {
    result: "slot",
    fields: { Default: required("slot") },
    others: {
      role: "options",
      type: "slot",
      keys: parts[0]!.options,
      accepts(place, report) {
        const wanted = parse(String(place.key));
        if (wanted && rankOf(wanted) === 0)
          report.warnKey(place, "no-effect", 'This key never matches. Use "Default".');
        return wanted !== undefined;
      },
    },
    check: (call, report) => void distinct(call, meaningOf, report),
    lower(site, g) {
      const cases = [...distinct(site.call, meaningOf).values()]
        .map((option) => ({ option, wanted: parse(keyOf(option))! }))
        .filter(({ wanted }) => rankOf(wanted) > 0)
        .sort((a, b) => rankOf(b.wanted) - rankOf(a.wanted))
        .map(({ option, wanted }): Option => {
          const tests = wanted.map((part, i) => (part ? g.equal(g.input(parts[i]!), g.number(part)) : g.yes));
          return [tests.reduce((a, b) => g.and(a, b)), option];
        });
      return site.choose(cases, site.call.fields.get("Default"));
    },
  };
};

export const index: Maker<"index"> = ({ fact: name, from, count, lenient }, facts) => {
  const fact = facts.expect(name, "number");
  const check: Mutator["check"] = ({ arrays, place, mutator }, report) => {
    const length = arrays.get("Values")?.length;
    if (count !== undefined && length !== undefined && length !== count) {
      report.error(place, "invalid-value", `${mutator.name} needs exactly ${count} values, not ${length}.`);
    } else if (length === 0) {
      report.warn(
        place,
        "missing-field",
        "There are no values to choose from, so this gives 0, false or nothing.",
      );
    }
  };
  return {
    result: "slot",
    fields: { Values: arrayOf(count === undefined ? expected("slot") : required("slot")) },
    lenient,
    exactCase: count === undefined ? undefined : "Values",
    check,
    lower: (site, g) => chooseEntry(site, site.entries("Values"), g.input(fact), from),
  };
};
