/* eslint-disable @typescript-eslint/explicit-function-return-type -- the types of `set` and `get` are inferred from here */
import type { RuleFact } from "../vocabulary.js";

/** Makes "RES_VEIN_Nitra" and "Nitra" one name, and "RES_COLLECT_Apoca_Bloom" and "Apoca Bloom". */
const RESOURCE = "^res_((vein|carved|embed|embedded|collect)_)?|[ _]";

const number = (description: string, initial = 0) =>
  ({ type: "number", default: initial, description }) as const;
const event = (description: string) => ({ type: "event", description }) as const;
const phases = <const Options extends readonly string[]>(
  mission: string,
  options: Options,
  ...aliases: string[]
) =>
  ({
    type: "choice",
    options,
    aliases,
    hidden: true,
    description: `The phase of ${mission} mission.`,
  }) as const;

export const BIOME_SYNONYMS = {
  CrystallineCaverns: "CrystalCaves",
  Biozone: "DenseBiozone",
  LushDownpour: "DenseBiozone",
  GlacialStrata: "IceCaves",
  MagmaCore: "MagmaCaves",
  RadioactiveExclusionZone: "RadioactiveZone",
  REZ: "RadioactiveZone",
  SaltPits: "SaltCaves",
  Sandblasted: "SandblastedCorridors",
} as const;

const BIOMES = [
  "AzureWeald",
  "CrystalCaves",
  "DenseBiozone",
  "FungusBogs",
  "HollowBough",
  "IceCaves",
  "MagmaCaves",
  "RadioactiveZone",
  "SaltCaves",
  "SandblastedCorridors",
] as const;

/** Spellings that are documented, or once were, and that the game is reported to refuse. */
export function unofficialBiomes(): Record<string, string> {
  const prefixed = [...BIOMES.map((biome) => [biome, biome]), ...Object.entries(BIOME_SYNONYMS)];
  return {
    ...Object.fromEntries(prefixed.map(([name, biome]) => [`BIOME_${name}`, biome])),
    CrystalCave: "CrystalCaves",
  };
}

export function facts() {
  return {
    MissionType: {
      type: "choice",
      hidden: true,
      description: "The kind of mission.",
      options: [
        "DeepScan",
        "Egg",
        "Elimination",
        "Escort",
        "Mining",
        "PE",
        "Refinery",
        "Sabotage",
        "Salvage",
      ],
      synonyms: {
        EggHunt: "Egg",
        EscortDuty: "Escort",
        MiningExpedition: "Mining",
        PointExtraction: "PE",
        OnSiteRefining: "Refinery",
        IndustrialSabotage: "Sabotage",
        SalvageOperation: "Salvage",
      },
    },
    MissionLength: {
      ...number("The mission's length, from 1 to 3."),
      hidden: true,
      aliases: ["MissionDuration"],
    },
    MissionComplexity: { ...number("The cave's complexity, from 1 to 3."), hidden: true },
    Biome: {
      type: "choice",
      hidden: true,
      description: "Where the mission is.",
      options: BIOMES,
      synonyms: { ...BIOME_SYNONYMS, ...unofficialBiomes() },
    },
    DDStage: {
      type: "choice",
      hidden: true,
      description: "The stage of a deep dive, also given as 1, 2 or 3.",
      aliases: ["DeepDiveStage"],
      options: ["Stage1", "Stage2", "Stage3"],
      synonyms: { 1: "Stage1", 2: "Stage2", 3: "Stage3" },
    },
    Secondary: {
      type: "set",
      hidden: true,
      ignoring: "_c$",
      description: "The secondary objectives.",
      aliases: ["Secondaries", "SecondaryObjective", "SecondaryObjectives"],
    },
    EscortPhase: phases("an Escort", [
      "InGarage",
      "Stationary",
      "Moving",
      "WaitingForFuel",
      "FinalEventA",
      "FinalEventB",
      "FinalEventC",
      "FinalEventD",
      "Finished",
    ]),
    RefineryPhase: phases("a Refinery", [
      "Landing",
      "ConnectingPipes",
      "PipesConnected",
      "Refining",
      "RefiningStalled",
      "RefiningComplete",
      "RocketLaunched",
    ]),
    SaboPhase: phases(
      "a Sabotage",
      [
        "Hacking",
        "BetweenHacks",
        "HackingFinished",
        "Phase1Vent",
        "Phase1Eye",
        "Phase2Vent",
        "Phase2Eye",
        "Phase3Vent",
        "Phase3Eye",
        "Finished",
      ],
      "SabotagePhase",
    ),
    SalvagePhase: phases("a Salvage", ["Mules", "PreUplink", "Uplink", "PreRefuel", "Refuel", "Finished"]),
    OnSpaceRig: {
      type: "boolean",
      hidden: true,
      description: "Whether the team is in the hub.",
      aliases: ["SpaceRig"],
    },

    DuringMission: { ...event("The mission."), default: true },
    DuringGenericSwarm: event("A swarm that Mission Control announced."),
    DuringEggAmbush: event("The unannounced wave that follows pulling an egg."),
    DuringDefend: event("The defence of a black box, an uplink or fuel cells."),
    DuringDrillevator: event("The ride down in a Deep Scan."),
    DuringExtraction: event("The way back to the drop pod."),
    DuringPECountdown: event("The last phase of Point Extraction."),
    DuringDread: {
      type: "boolean",
      description: "Whether a dreadnought is alive, by this fact or by `EnemyCount`.",
    },
    DuringEncounters: { type: "boolean", description: "Whether the cave is still being generated." },
    SecondaryFinished: { type: "boolean", description: "Whether no secondary objective is left to do." },
    DescriptorExists: {
      type: "set",
      description: "The enemy descriptors that the game has.",
      aliases: ["Descriptors"],
    },

    EnemyCount: { type: "table", description: "Living enemies, by descriptor. A rise counts as spawns." },
    EnemiesKilled: { type: "table", description: "Enemies that have died, by descriptor." },
    EnemiesRecentlySpawned: {
      type: "table",
      description: "Recent spawns, beside those that `EnemyCount` shows.",
    },
    EnemyCooldown: {
      type: "set",
      description: "Descriptors that count as just spawned, whatever `EnemyCount` shows.",
    },
    EnemyHealth: {
      type: "samples",
      countedBy: "EnemyCount",
      description: "Living enemies' health from 0 to 1, by descriptor.",
    },
    EnemyDistance: {
      type: "samples",
      countedBy: "EnemyCount",
      description: "Centimetres from enemies to the nearest living player, by descriptor.",
    },
    EnemyRarity: {
      type: "table",
      hidden: true,
      description: "Each descriptor's rarity, in place of the file's.",
      aliases: ["Rarity"],
    },
    DepositedResource: {
      type: "table",
      ignoring: RESOURCE,
      description: "What the team has deposited of a resource.",
    },
    HeldResource: { type: "table", ignoring: RESOURCE, description: "What players carry of a resource." },
    TotalResource: {
      type: "table",
      ignoring: RESOURCE,
      sumOf: ["DepositedResource", "HeldResource"],
      description: "A resource deposited and carried, together.",
    },

    DwarfCount: { ...number("The number of players.", 1), aliases: ["PlayerCount", "Players"] },
    DrillerCount: number("The number of drillers."),
    EngineerCount: number("The number of engineers."),
    GunnerCount: number("The number of gunners."),
    ScoutCount: number("The number of scouts."),
    DwarvesHealth: number("The team's mean health, from 0 to 1.", 1),
    DwarvesShield: number("The team's mean shield, from 0 to 1.", 1),
    DwarvesAmmo: number("The team's mean ammunition, from 0 to 1.", 1),
    DwarvesDown: number("The players who are down now."),
    DwarvesDowns: number("The times that a player has gone down."),
    DwarvesRevives: number("The revives so far, Iron Will included."),
    DwarvesDownTime: number("The seconds for which the longest-downed player has been down."),
    IWsLeft: number("The Iron Wills not yet used."),
    ShieldsLeft: number("The team's shield generator charges."),
    ResuppliesCalled: number("The resupplies ordered so far."),
    ResupplyUsesLeft: number("The racks left in resupply pods."),
    ResupplyUsesConsumed: number("The racks taken from resupply pods."),
    DefenseProgress: number("How far the current defence is, from 0.3 to 1; 0 without one."),
    ElapsedExtraction: number("The seconds since extraction began."),
    DistanceToDroppod: {
      type: "number",
      default: null,
      description: "Mean centimetres from standing players to the drop pod.",
    },
    DistanceToDroppodWithDowned: {
      type: "number",
      default: null,
      hidden: true,
      description: "The same, with downed players.",
    },
    MuleDistanceToDroppod: {
      type: "number",
      default: null,
      description: "Centimetres from the mule to the drop pod.",
    },
    MissionState: number("Nothing useful: the game never finished it."),
  } as const satisfies Record<string, RuleFact>;
}
