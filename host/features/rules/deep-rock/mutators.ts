import type { RuleMutator } from "../vocabulary.js";
import { BIOME_SYNONYMS, unofficialBiomes } from "./facts.js";

const NO_POD = 14500;
const UNDOCUMENTED = "All of it: it is undocumented.";
const DESCRIPTORS = { name: "ED", names: "EDs" };

const words = (prefix: string, names: string): string[] => names.split(" ").map((name) => prefix + name);

function during(fact: string, when: string, atMost?: number): [string, RuleMutator] {
  const inferred = `Both times count from the start of the event, and both ends are included.${atMost ? ` It lasts ${atMost} seconds at most.` : ""}`;
  return [
    fact,
    { kind: "during", fact, stoppingAfter: 10000, atMost, description: `True during ${when}.`, inferred },
  ];
}

function byPhase(fact: string, option: string): RuleMutator {
  const description = `The option for the phase of the ${option} mission; \`Default\` in other phases and missions.`;
  return { kind: "select", fact, onlyIn: { fact: "MissionType", option }, description };
}

function byDots(fact: string, what: string): RuleMutator {
  return {
    kind: "index",
    fact,
    from: 1,
    count: 3,
    description: `The entry for the mission's ${what} of 1, 2 or 3.`,
    inferred: UNDOCUMENTED,
  };
}

/** Under the name that the game has, and the one that its documentation gives. */
function distance(
  name: string,
  documented: string,
  variant?: { field: string; fact: string },
): Record<string, RuleMutator> {
  const reading = { kind: "read", fact: name, absent: NO_POD, variant } as const;
  return {
    [name]: { ...reading, inferred: "Its name, and the default." },
    [documented]: {
      ...reading,
      warning: `The game has no mutator of this documented name. Write "${name}".`,
    },
  };
}

function selectors(): Record<string, RuleMutator> {
  return {
    IfOnSpaceRig: {
      kind: "if",
      fact: "OnSpaceRig",
      description: "`Then` in the hub, and `Else` on a mission.",
    },
    ByPlayerCount: {
      kind: "index",
      fact: "DwarfCount",
      from: 1,
      lenient: true,
      description: "The entry for the number of players; the last for larger teams.",
    },
    ByResuppliesCalled: {
      kind: "index",
      fact: "ResuppliesCalled",
      from: 0,
      description: "The first entry until a resupply is ordered, then the next; the last one holds.",
    },
    ByMissionType: {
      kind: "select",
      fact: "MissionType",
      fallback: { option: "Mining", given: 9 },
      description: "The option for the kind of mission. `Default` may be left out if all nine are given.",
      inferred: "Without `Default`, an unknown kind gets `Mining`.",
    },
    ByBiome: {
      kind: "select",
      fact: "Biome",
      synonyms: BIOME_SYNONYMS,
      unofficial: unofficialBiomes(),
      fallback: { option: "CrystalCaves", given: 9 },
      description: "The option for the biome. Without `Default`, an unknown biome gets `CrystalCaves`.",
      inferred: "Nine biomes are enough to leave `Default` out. Of two names for one biome, the later wins.",
    },
    ByDNA: {
      kind: "match",
      fact: "MissionType",
      numbers: ["MissionLength", "MissionComplexity"],
      highest: 3,
      description:
        'The option whose key, "type,length,complexity", has the most parts that fit; `x` or no part fits anything. Type counts before length, and length before complexity.',
    },
    ByMissionDuration: byDots("MissionLength", "length"),
    ByMissionComplexity: byDots("MissionComplexity", "complexity"),
    ByDDStage: {
      kind: "select",
      fact: "DDStage",
      confuses: { option: "Stage3", gets: "Stage2" },
      description: "The option for the stage of a deep dive; `Default` outside one.",
    },
    BySecondary: {
      kind: "select",
      fact: "Secondary",
      prefix: "OBJ_",
      options: [
        ...words(
          "OBJ_2nd_",
          "Mine_Dystrum Mine_Hollomite KillFleas Find_Gunkseed Find_Fossil Find_Ebonut Find_BooloCap Find_ApocaBloom DestroyEggs DestroyBhaBarnacles",
        ),
        ...words(
          "OBJ_DD_",
          "RepairMinimules Defense DeepScan Morkite Elimination_Eggs AlienEggs MorkiteWell",
        ),
      ],
      ignored: ["Dump"],
      withoutDefault: 'The game needs "Default" here. Without it, other objectives give 0, false or nothing.',
      description: "The option for a secondary objective.",
      inferred: "Of several that the mission has, the first in the file wins.",
    },
    ByEscortPhase: byPhase("EscortPhase", "Escort"),
    ByRefineryPhase: byPhase("RefineryPhase", "Refinery"),
    BySaboPhase: byPhase("SaboPhase", "Sabotage"),
    BySalvagePhase: byPhase("SalvagePhase", "Salvage"),
    EnemyCooldown: {
      kind: "cooldown",
      fact: "EnemyCount",
      forced: "EnemyCooldown",
      ...DESCRIPTORS,
      description:
        "`ValueDuringCooldown` for `CooldownTime` seconds after one of the enemies spawns, and otherwise `DefaultValue`.",
    },
  };
}

export function mutators(): Record<string, RuleMutator> {
  const resource = (fact: string): [string, RuleMutator] => [
    fact,
    { kind: "sum", fact, name: "Resource", required: true },
  ];
  return {
    ...selectors(),
    ...Object.fromEntries([
      during("DuringMission", "the mission"),
      during("DuringGenericSwarm", "an announced swarm"),
      during("DuringEggAmbush", "the wave that follows pulling an egg"),
      during("DuringDefend", "the defence of a black box, an uplink or fuel cells"),
      during("DuringDrillevator", "the ride down in a Deep Scan"),
      during("DuringExtraction", "the way back to the drop pod"),
      during("DuringPECountdown", "the last phase of Point Extraction", 140),
      ...["DepositedResource", "HeldResource", "TotalResource"].map(resource),
    ]),
    DuringDread: {
      kind: "any",
      fact: "DuringDread",
      table: "EnemyCount",
      of: words("ED_Spider_", "Tank_Boss Boss_Heavy Boss_TwinA Boss_TwinB"),
      description: "True while a dreadnought is alive.",
      inferred: "Its two fields load, and do nothing.",
    },
    DescriptorExists: {
      kind: "has",
      fact: "DescriptorExists",
      name: "ED",
      description: "Whether the game has the enemy descriptor.",
    },
    EnemyCount: {
      kind: "sum",
      fact: "EnemyCount",
      ...DESCRIPTORS,
      description: "The living enemies of some descriptors, or of all.",
      inferred: "A descriptor that is listed twice counts once.",
    },
    EnemiesKilled: {
      kind: "sum",
      fact: "EnemiesKilled",
      ...DESCRIPTORS,
      description: "The enemies of some descriptors, or of all, that have died.",
    },
    EnemiesRecentlySpawned: {
      kind: "recent",
      fact: "EnemyCount",
      plus: "EnemiesRecentlySpawned",
      ...DESCRIPTORS,
      description: "The enemies of some descriptors, or of all, that spawned in the last `Seconds`.",
      inferred: "Spawns are tallied in buckets of two seconds.",
    },
    EnemyHealth: {
      kind: "combine",
      fact: "EnemyHealth",
      by: "Average",
      ...DESCRIPTORS,
      description: "The `Min`, `Max` or `Average` health of some enemies; `Default` if none lives.",
    },
    EnemyDistance: {
      kind: "combine",
      fact: "EnemyDistance",
      by: "Min",
      ...DESCRIPTORS,
      description:
        "The `Min`, `Max` or `Average` centimetres from some enemies to a player; `Default` if none lives.",
    },
    ChooseNEnemies: {
      kind: "choose",
      fact: "EnemyRarity",
      known: "DescriptorExists",
      rarityAt: { module: "Enemies", field: "Rarity" },
      names: "EDs",
      description:
        "`N` of the descriptors, rarer ones less often. While `Lock` is true it keeps its last draw.",
      inferred: `${UNDOCUMENTED} Descriptors of unknown rarity are drawn last, and evenly.`,
    },
    ...distance("DistanceToDroppod", "DroppodDistance", {
      field: "IncludeDowned",
      fact: "DistanceToDroppodWithDowned",
    }),
    ...distance("MuleDistanceToDroppod", "MuleDroppodDistance"),
    ShieldsLeft: { kind: "read", fact: "ShieldsLeft", inferred: UNDOCUMENTED },
    MissionState: { kind: "read", fact: "MissionState", inferred: UNDOCUMENTED },
  };
}
