const SWARMS_AT = [300, 620, 930, 1230, 1480];
const SWARM_SECONDS = 100;
const GRUNTS = { ED_Spider_Grunt: 3, ED_Spider_Swarmer: 2 };
const SPECIALS = {
  ED_Spider_Tank: 1,
  ED_Spider_Shooter: 1,
  ED_Spider_Exploder: 2,
  ED_Mactera_Shooter_Normal: 1,
};

/** Enemies keep coming for a while, and each dies some seconds after it came. */
function stream(at: number, until: number, every: number, lifetime: number, enemies: object): object[] {
  return [
    { at, until, every, spawn: enemies },
    { at: at + lifetime, until: until + lifetime, every, kill: enemies },
  ];
}

function swarm(at: number): object[] {
  const until = at + SWARM_SECONDS;
  return [
    { at, set: { DuringGenericSwarm: true } },
    ...stream(at + 5, until - 15, 3, 20, GRUNTS),
    ...stream(at + 15, until - 15, 15, 30, SPECIALS),
    { at, until, ramp: { DwarvesHealth: [0.95, 0.55], DwarvesShield: [1, 0.3], DwarvesAmmo: [0.85, 0.35] } },
    { at: until, set: { DuringGenericSwarm: false, DwarvesShield: 1 } },
    { at: until + 20, add: { ResuppliesCalled: 1, ResupplyUsesLeft: 4 } },
    {
      at: until + 45,
      add: { ResupplyUsesLeft: -4, ResupplyUsesConsumed: 4 },
      set: { DwarvesHealth: 0.95, DwarvesAmmo: 0.85 },
    },
  ];
}

function down(at: number, seconds: number): object[] {
  return [
    {
      at,
      add: { DwarvesDown: 1, DwarvesDowns: 1 },
      until: at + seconds - 1,
      ramp: { DwarvesDownTime: [0, seconds - 1] },
    },
    { at: at + seconds, add: { DwarvesDown: -1, DwarvesRevives: 1 }, set: { DwarvesDownTime: 0 } },
  ];
}

/** A scenario for those who bring none. Its figures are invented, not measured in the game. */
export function illustrativeMission(): object {
  return {
    name: "an illustrative mission",
    seconds: 1800,
    facts: {
      ...{
        MissionType: "Mining",
        MissionLength: 2,
        MissionComplexity: 2,
        Biome: "SaltCaves",
        Secondary: ["OBJ_2nd_Find_Fossil"],
      },
      ...{
        DwarfCount: 4,
        DrillerCount: 1,
        EngineerCount: 1,
        GunnerCount: 1,
        ScoutCount: 1,
        DuringEncounters: true,
      },
    },
    events: [
      { at: 5, set: { DuringEncounters: false, IWsLeft: 4, ShieldsLeft: 4 } },
      ...stream(60, 1600, 45, 25, GRUNTS),
      ...SWARMS_AT.flatMap(swarm),
      ...down(690, 20),
      ...down(1290, 35),
      { at: 90, until: 1590, every: 30, add: { DepositedResource: { Morkite: 5, Nitra: 2, Gold: 3 } } },
      { at: 1150, set: { SecondaryFinished: true } },
      { at: 1650, set: { DuringExtraction: true } },
      {
        at: 1650,
        until: 1800,
        ramp: {
          ElapsedExtraction: [0, 150],
          DistanceToDroppod: [14000, 0],
          MuleDistanceToDroppod: [13000, 0],
        },
      },
      ...stream(1660, 1790, 4, 20, GRUNTS),
    ],
  };
}
