import { type Builders, f32, least, most, type Node, NOTHING } from "./node.js";
import { saltOf } from "./world.js";

const words = (text: string) => text.split(" ");
const each = (names: string, make) => Object.fromEntries(words(names).map((name) => [name, make(name)]));
const lower = (name: unknown) => String(name).toLowerCase();

export const READINGS =
  "DwarfCount DrillerCount EngineerCount GunnerCount ScoutCount DwarvesHealth DwarvesShield DwarvesAmmo DwarvesDown DwarvesDowns DwarvesRevives DwarvesDownTime IWsLeft ShieldsLeft ResuppliesCalled ResupplyUsesLeft ResupplyUsesConsumed DefenseProgress ElapsedExtraction MissionState";
export const EVENTS =
  "DuringMission DuringGenericSwarm DuringEggAmbush DuringDefend DuringDrillevator DuringExtraction DuringPECountdown";
const DREADS = words("tank_boss boss_heavy boss_twina boss_twinb").map((name) => `ed_spider_${name}`);
const BIOMES = {
  crystallinecaverns: "crystalcaves",
  biozone: "densebiozone",
  lushdownpour: "densebiozone",
  glacialstrata: "icecaves",
  magmacore: "magmacaves",
  radioactiveexclusionzone: "radioactivezone",
  rez: "radioactivezone",
  saltpits: "saltcaves",
  sandblasted: "sandblastedcorridors",
};
const DNA_ORDER = ["TLC", "TLx", "TxC", "xLC", "Txx", "xLx", "xxC"];

export function byIndex(entries, index: () => number, nothing: unknown) {
  return () =>
    entries.length > 0 ? entries[Math.max(0, Math.min(entries.length - 1, Math.floor(index())))]() : nothing;
}

/** Remembers the option for the last key, since a mission's facts seldom change. */
function cached(pick) {
  let [last, option]: unknown[] = [cached, undefined];
  return (key: unknown) => (key === last ? option : (option = pick((last = key))));
}

const indexed = (fact: string, from: number) => (node: Node, world) =>
  byIndex(node.array("Values"), () => (world.facts[fact] ?? 0) - from, NOTHING[node.type]);

const keyed =
  (fact: string, fallback = "Default", mission?: string) =>
  (node: Node, world) => {
    const proper = (name: unknown) => BIOMES[lower(name)] ?? lower(name);
    const options = new Map(node.others().map((key) => [proper(key), node.option(key)]));
    const otherwise = options.get("default") ?? options.get(lower(fallback))!;
    const pick = cached((value) => options.get(proper(value)) ?? otherwise);
    return () =>
      (mission && (world.facts.MissionType ?? mission) !== mission ? otherwise : pick(world.facts[fact]))();
  };

/** The distinct descriptors that a node names, in lower case; or undefined if it names none. */
function enemiesOf(node: Node) {
  const given = [node.raw("ED"), node.raw("EDs")].flat().filter((name) => name !== undefined);
  const rules = [node.maybe("ED", "list"), node.maybe("EDs", "list")].filter((rule) => rule !== undefined);
  if (rules.length === 0) return undefined;
  const names = () => [...new Set(rules.flatMap((rule) => rule()).map(lower))].sort();
  if (!given.every((name) => typeof name === "string")) return names;
  const fixed = names();
  return () => fixed;
}

const total = (table: string) => (node: Node, world) => {
  const [enemies, counts] = [enemiesOf(node), world[table]];
  if (!enemies) return () => world.totals[table];
  return () => {
    const names = enemies();
    let sum = 0;
    for (let i = 0; i < names.length; i++) sum += counts.get(names[i]) ?? 0;
    return sum;
  };
};

const measured = (fact: string, usual: string) => (node: Node, world) => {
  const [enemies, type, otherwise] = [
    enemiesOf(node)!,
    node.maybe("Type", "string") ?? (() => usual),
    node.number("Default"),
  ];
  return () => {
    const [names, by, fallback] = [enemies(), lower(type()), otherwise()];
    const values = new Map(
      Object.entries(world.facts[fact] ?? {}).map(([name, value]) => [lower(name), f32(value as number)]),
    );
    const countOf = (name) => (values.has(name) ? (world.alive.get(name) ?? 1) : 0);
    const living = names.filter((name) => countOf(name) > 0);
    if (living.length === 0) return fallback;
    if (by === "min" || by === "max")
      return living.map((name) => values.get(name)!).reduce(by === "min" ? least : most);
    const count = living.reduce((sum, name) => sum + countOf(name), 0);
    return living.reduce((sum, name) => f32(sum + f32(values.get(name)! * f32(countOf(name) / count))), 0);
  };
};

const resource =
  (...facts: string[]) =>
  (node: Node, world) => {
    const name = node.option("Resource", "string");
    const amount = (fact: string, wanted: string) =>
      Object.entries(world.facts[fact] ?? {}).find(([key]) => lower(key) === wanted)?.[1] ?? 0;
    return () => {
      const wanted = lower(name());
      return facts.reduce((sum, fact) => sum + (amount(fact, wanted) as number), 0);
    };
  };

function chooseEnemies(node: Node, world) {
  const [list, count, lock, { key }] = [
    node.option("EDs", "list"),
    node.number("N", 1),
    node.flag("Lock"),
    node,
  ];
  const state = node.state(() => ({ drawn: undefined as string[] | undefined }));
  const weightOf = (name: string) => {
    const rarity = Object.entries(world.facts.EnemyRarity ?? {}).find(
      ([enemy]) => lower(enemy) === lower(name),
    )?.[1] as number;
    if (rarity === undefined) return world.facts.DescriptorExists?.includes(name) ? 1 : 0;
    return rarity > 0 ? f32(1 / rarity) : 0;
  };
  return () => {
    const [left, wanted, locked] = [[...list()], Math.trunc(count()), lock()];
    if (locked && state.drawn) return state.drawn;
    if (left.length <= wanted) return (state.drawn = left);
    state.drawn = [];
    for (let i = 0; i < wanted; i++) {
      let sum = 0;
      const reached = left.map((name) => (sum = f32(sum + weightOf(name))));
      const unit = world.draw(saltOf(saltOf(key, world.step), i));
      const index =
        sum > 0 ? reached.findIndex((bound) => f32(unit * sum) < bound) : Math.trunc(f32(unit * left.length));
      state.drawn.push(...left.splice(index, 1));
    }
    return state.drawn;
  };
}

export const deepRock: Builders = {
  ...each(READINGS, (name) => (_node, world) => () => world.facts[name] ?? 0),
  ...each("DuringEncounters SecondaryFinished", (name) => (_node, world) => () => world.facts[name] ?? false),
  ...each(EVENTS, (name) => (node: Node, world) => {
    const [from, to] = [node.number("StartingAt"), node.number("StoppingAfter", 10000)];
    const longest = name === "DuringPECountdown" ? 140 : Infinity;
    return () => {
      const [start, end] = [from(), to()];
      if (!world.facts[name]) return false;
      const age = world.since(world.began[name]);
      return age >= start && age <= end && age <= longest;
    };
  }),
  ...each("DistanceToDroppod MuleDistanceToDroppod", (name) => (node: Node, world) => {
    const otherwise = node.number("Default", 14500);
    return () => {
      const fallback = otherwise();
      return world.facts[name] ?? fallback;
    };
  }),
  DuringDread: (_node, world) => () =>
    Boolean(world.facts.DuringDread) || DREADS.some((name) => world.alive.get(name)! > 0),
  DescriptorExists: (node, world) => () =>
    ((world.facts.DescriptorExists ?? []) as string[]).includes(node.raw("ED")),
  IfOnSpaceRig(node, world) {
    const [then, otherwise] = [node.option("Then"), node.option("Else")];
    return () => (world.facts.OnSpaceRig ? then() : otherwise());
  },
  ByPlayerCount: indexed("DwarfCount", 1),
  ByResuppliesCalled: indexed("ResuppliesCalled", 0),
  ByMissionDuration: indexed("MissionLength", 1),
  ByMissionComplexity: indexed("MissionComplexity", 1),
  ByMissionType: keyed("MissionType", "Mining"),
  ByBiome: keyed("Biome", "CrystalCaves"),
  ByDDStage: keyed("DDStage"),
  ByEscortPhase: keyed("EscortPhase", "Default", "Escort"),
  ByRefineryPhase: keyed("RefineryPhase", "Default", "Refinery"),
  BySaboPhase: keyed("SaboPhase", "Default", "Sabotage"),
  BySalvagePhase: keyed("SalvagePhase", "Default", "Salvage"),
  BySecondary(node, world) {
    const [options, otherwise] = [
      node.others("Default").map((key) => [key, node.option(key)] as const),
      node.option("Default"),
    ];
    const pick = cached((objectives) => options.find(([key]) => objectives?.includes(key))?.[1] ?? otherwise);
    return () => pick(world.facts.Secondary)();
  },
  ByDNA(node, world) {
    const full = (key: string) => String([0, 1, 2].map((i) => lower(key).split(",")[i]?.trim() ?? "x"));
    const [options, otherwise] = [
      new Map(node.others("Default").map((key) => [full(key), node.option(key)])),
      node.option("Default"),
    ];
    const byType = cached((T) =>
      cached((L) =>
        cached((C) => {
          const keys = DNA_ORDER.map((form) =>
            lower([...form].map((part) => ({ T, L, C, x: "x" })[part] ?? "none")),
          );
          return keys.map((key) => options.get(key)).find(Boolean) ?? otherwise;
        }),
      ),
    );
    return () => byType(world.facts.MissionType)(world.facts.MissionLength)(world.facts.MissionComplexity)();
  },
  EnemyCount: total("alive"),
  EnemiesKilled: total("killed"),
  EnemyHealth: measured("EnemyHealth", "Average"),
  EnemyDistance: measured("EnemyDistance", "Min"),
  DepositedResource: resource("DepositedResource"),
  HeldResource: resource("HeldResource"),
  TotalResource: resource("DepositedResource", "HeldResource"),
  ChooseNEnemies: chooseEnemies,
  EnemiesRecentlySpawned(node, world) {
    const [enemies, seconds] = [enemiesOf(node) ?? (() => world.spawns.keys()), node.number("Seconds")];
    const bucketOf = (step: number) => Math.floor(world.seconds(step) / 2);
    return () => {
      const last = bucketOf(world.step) - Math.ceil(f32(seconds() / 2));
      let count = 0;
      for (const enemy of enemies()) {
        const spawns = world.spawns.get(enemy) ?? [];
        for (let i = spawns.length - 1; i >= 0 && bucketOf(spawns[i].step) > last; i--)
          count += spawns[i].count;
      }
      return count;
    };
  },
  EnemyCooldown(node, world) {
    const [enemies, seconds] = [enemiesOf(node)!, node.number("CooldownTime")];
    const [during, otherwise] = [node.option("ValueDuringCooldown"), node.option("DefaultValue")];
    return () => {
      const length = seconds();
      for (const enemy of enemies())
        if (world.since(world.spawns.get(enemy)?.at(-1)?.step ?? -Infinity) < length) return during();
      return otherwise();
    };
  },
};
