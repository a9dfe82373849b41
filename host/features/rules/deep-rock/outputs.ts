/* eslint-disable @typescript-eslint/explicit-function-return-type -- the types of `set` and `get` are inferred from here */
import type { RuleSlot } from "../vocabulary.js";

type Words<Text> = Text extends `${infer Word} ${infer Rest}` ? Word | Words<Rest> : Text;

/** The same slot for each of the names, which spaces separate. */
function all<const Slot extends RuleSlot, const Lines extends string[]>(
  slot: Slot,
  ...lines: Lines
): Record<Words<Lines[number]>, Slot> {
  return Object.fromEntries(lines.flatMap((line) => line.split(" ")).map((name) => [name, slot])) as never;
}

const numbers = <const Lines extends string[]>(...lines: Lines) => all("number", ...lines);
const booleans = <const Lines extends string[]>(...lines: Lines) => all("boolean", ...lines);
const strings = <const Lines extends string[]>(...lines: Lines) => all("string", ...lines);

function misdocumented<const Type extends "number" | "boolean" | "string">(type: Type, means: string) {
  return { type, means, warning: `The game does not have this documented name. Write "${means}".` } as const;
}

function enemy() {
  return {
    fields: {
      ...all({ type: "raw", holds: "string" }, "Base DisplayName"),
      ...all("list", "Materials VeteranClasses"),
      ...strings("Projectile Significance ForceEliteBase EnemyHealthScaling"),
      Projectiles: misdocumented("string", "Projectile"),
      ...booleans(
        "Alert CanBeUsedForConstantPressure CanBeUsedInEncounters CanPlayerStandOn IsBossFight ShowHealthBar",
        "UsesBiomeVariants UsesSpawnRarityModifiers UsesVeteranLarge",
      ),
      ...numbers(
        "AttackDamageMultiplier Courage DifficultyRating HealthMultiplier HealthRaw IdealSpawnSize MaxSpawnCount",
        "MinSpawnCount MovementSpeedPenaltyReduction NoSpawnWithin Rarity Scale SpawnAmountModifier SpawnSpread",
        "StaggerDurationMultiplier StaggerImmunityWindow TimeDilation WeakpointHP",
      ),
      Elite: { type: "number", orBoolean: true, description: "True, false, or the chance of being elite." },
      Heal: { fields: numbers("InitialRate FinalRate SwitchAfter"), or: "number" },
      CustomVeterans: { others: "number", or: "string" },
      Direct: { prefixes: { "Float:": "number", "Int:": "number", "Bool:": "boolean", "PCol:": "boolean" } },
      MEV: {
        fields: {
          Floats: { others: "number" },
          Booleans: { others: "boolean" },
          Strings: { others: "string" },
          Descriptors: { others: "string" },
        },
      },
      Movement: {
        fields: numbers(
          "AlignDirectionSpeed AlignToTargetMinRequiredAngle FleeSpeedBoostMultiplier MaxAcceleration MaxPawnSpeed",
          "MaxBrakingDeceleration MaxSlowdownAngle MinSlowdownAngle MaxStrafeDistance StrafeSpeed",
        ),
      },
      Resistances: {
        fields: {
          InvulnerableToNonDefinedResistances: "boolean",
          ...numbers(
            "DamageMultiplier ColdDamageMultiplier CorrosiveDamageMultiplier ElectricDamageMultiplier",
            "ExplosionDamageMultiplier FireDamageMultiplier InternalDamageMultiplier KineticDamageMultiplier",
            "PhysicalDamageMultiplier PiercingDamageMultiplier PoisonDamageMultiplier RadiationDamageMultiplier",
          ),
        },
      },
      Temperature: {
        fields: {
          ...booleans("DieIfFrozen DieIfBurning IsHeatsourceWhenOnFire"),
          ...numbers(
            "BurnTemperature CoolingRate DouseFireTemperature FreezeTemperature MaxColdSlowdown OnFireHeatRange",
            "UnfreezeTemperature WarmingRate FozenDamageBonusScale FrozenDamageBonusScale",
          ),
        },
      },
      Grabber: {
        fields: numbers(
          "CarryAcceleration CarrySpeed ChaseAcceleration ChaseSpeed DamageThreshold DamageTimeLimit ExtraUpForce",
          "FleeAcceleration FleeSpeed GrabTime PreventGrabAfterSpawn WanderingAcceleration WanderingSpeed",
        ),
      },
      CaveLeech: {
        fields: {
          Silent: "boolean",
          ...numbers(
            "BiteDamage BitesPerSecond GrapDelay MaxDistanceXY MaxDropPlayerDuration TentacleDropGroundDistance",
            "TentacleDropPlayerSpeed TentaclePullSpeed TentacleRetractSpeed TentacleSpeed",
          ),
        },
      },
      JellyBreeder: {
        fields: {
          ...strings("EnemyToSpawn EggName EggMaterial"),
          ...numbers(
            "CloseToSpawnEggTime EggBurstSize EggHealth EggTime MaxJellies MultiplierOnHighPlayerCount SpawnAmount",
            "TimeBetweenBursts TimeBetweenEggs",
          ),
        },
      },
      Spawner: {
        fields: {
          ED: "string",
          ...booleans("OnDeathKillSpawns OnlySpawnOnAlert"),
          ...numbers("Interval IntervalSpawnCount MaxSpawns OnDeathCount OnSpawnCount OnSpawnDelay"),
        },
      },
      Outline: {
        fields: { Enabled: "boolean", Enable: misdocumented("boolean", "Enabled"), Type: "string" },
      },
      DropResource: { fields: { Resource: "string", ...booleans("Enable GoombaOnly") }, others: "number" },
      Goomba: { fields: { DamageType: "string", Enable: "boolean" }, others: "number" },
      SpawnRarityModifiers: "any",
    },
    prefixes: { Uses: "boolean" },
  } as const;
}

export function outputs() {
  const usable = {
    fields: {
      ...booleans("CoopUse ResetOnFail"),
      UseText: "string",
      ...numbers("UseDuration CoopUseMultiplier"),
    },
  } as const;
  const usables = { ScanUsable: usable, RepairUsable: usable, DisableLeaveShout: "boolean" } as const;
  const bonus = { type: "number", warning: "The game is reported to ignore this field." } as const;
  const defence = {
    fields: {
      ...usables,
      ...numbers("Duration LeavePenaltyMultiplier Scale"),
      ExtraDefenderBonus: bonus,
      "ExtraDefenderBonus ": bonus,
    },
  } as const;
  const bounds = { fields: numbers("Min Max") };
  const unused = { type: "any", warning: "The game loads this field, and does not use it." } as const;
  const enemies = { others: enemy(), description: "Settings for each enemy descriptor." };
  return {
    MaxPlayers: { type: "number", description: "The game rounds it, and keeps it from 1 to 16." },
    NitraMultiplier: "number",
    NextDifficulty: { type: "string", description: 'The file to change to; "" to stay.' },
    Caps: { fields: numbers("MaxActiveCritters MaxActiveSwarmers MaxActiveEnemies") },
    Resupply: {
      fields: {
        Cost: "number",
        UsableSettings: usable,
        ...all(unused, "HealAmount Callable Damage KillRadius Uses"),
      },
      or: { type: "number", warning: 'The game expects fields here. Write "Resupply": {"Cost": …}.' },
    },
    DifficultySetting: {
      fields: {
        BaseHazard: {
          type: "string",
          description: 'Such as "Hazard 5", which is what fields that are left out come from.',
        },
        ...numbers(
          "EnvironmentalDamageModifier PointExtractionScalar FriendlyFireModifier WaveStartDelayScale SpeedModifier",
          "AttackCooldownModifier ProjectileSpeedModifier HealthRegenerationMax ReviveHealthRatio EnemyCountModifier",
          "ExtraLargeEnemyDamageResistance ExtraLargeEnemyDamageResistanceB ExtraLargeEnemyDamageResistanceC",
          "ExtraLargeEnemyDamageResistanceD EnemyDamageResistance SmallEnemyDamageResistance EnemyDamageModifier",
        ),
        EnviromentalDamageModifier: misdocumented("number", "EnvironmentalDamageModifier"),
        ...all(
          "ranges",
          "EncounterDifficulty StationaryDifficulty EnemyWaveInterval EnemyNormalWaveInterval EnemyNormalWaveDifficulty",
          "EnemyDiversity StationaryEnemyDiversity VeteranNormal VeteranLarge",
        ),
      },
    },
    Pools: {
      fields: {
        MinPoolSize: "number",
        ...all(bounds, "DisruptiveEnemyPoolCount StationaryEnemyCount"),
        ...all("pool", "EnemyPool StationaryPool CommonEnemies SpecialEnemies DisruptiveEnemies"),
      },
    },
    WaveSpawners: "waves",
    Messages: { type: "messages", sender: "CD2" },
    SoundCues: "sounds",
    SpecialEncounters: {
      type: "array",
      of: { fields: { Enemy: "string", BaseChance: "number", CanSpawnInDeepDive: "boolean" } },
    },
    Warnings: { fields: { Banned: { type: "raw", holds: "list" } } },
    Darkness: {
      fields: {
        ...booleans("DisableFog DisableTabHighlight"),
        ...numbers(
          "FlashlightStrength PlayerIllumination EnvironmentalLight FlareMax FlareStrength FlareDuration",
          "FlareProductionTime FlareGunStrength FlareGunDuration",
        ),
      },
    },
    Dwarves: {
      fields: numbers(
        "FallDamageModifier FallDamageStartVelocity RegenDelayAfterDamage RegenHealthPerSecond",
      ),
    },
    EscortMule: {
      fields: numbers(
        "FriendlyFireModifier NeutralDamageModifier BigHitDamageModifier BigHitDamageReductionThreshold",
      ),
    },
    Mule: { others: "number" },
    Salvage: {
      fields: {
        MiniMules: { fields: { ...usables, ...numbers("LegsPerMule LegsRequired NitraToGive") } },
        Uplink: defence,
        Refuel: defence,
      },
    },
    Enemies: enemies,
    EnemiesNoSync: { ...enemies, means: "Enemies" },
    ...all("any", "EWC2 MachineEvents SeasonalEvents MinorSeasonalEvents OtherSpecialEvents Escort Watchers"),
  } as const satisfies Record<string, RuleSlot>;
}
