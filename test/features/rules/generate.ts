// Seeded rule files and facts for Deep Rock Galactic's vocabulary.
import { EVENTS, READINGS } from "./oracle/deep-rock.js";
import type { Type } from "./oracle/node.js";
import type { OracleField } from "./oracle/oracle.js";

const ENEMIES = ["ED_Grunt", "ED_Tank", "ED_Bomber", "ED_Leech", "ED_Warden", "ED_Spider_Tank_Boss"];
const STRINGS = [...ENEMIES, "ed_grunt", "Min", "Max", "Gold", "É", "", "1", "2"];
const CHOICES = {
  MissionType: ["Mining", "Escort", "Refinery", "Sabotage", "Salvage", "PE"],
  Biome: ["SaltPits", "REZ", "HollowBough", "AzureWeald"],
  DDStage: ["Stage1", "Stage2", "Stage3"],
  EscortPhase: ["Moving", "Stationary", "Finished"],
  RefineryPhase: ["Landing", "Refining"],
  SaboPhase: ["Hacking", "Phase1Eye"],
  SalvagePhase: ["Mules", "Uplink"],
};
const OBJECTIVES = ["OBJ_DD_Defense", "OBJ_2nd_KillFleas", "OBJ_DD_Morkite"];
const TYPE_NAMES = { number: "Float", boolean: "Boolean", string: "String", list: "Strings" };
const FIELD_NAMES = { number: "Scale", boolean: "Alert", string: "Projectile", list: "Materials" };

/**
 * Each mutator's fields. After the colon: n, b, s and l are the types and t the slot's own; # is a small literal
 * number, e a literal enemy, and * makes an array of three. A ? marks an optional field, and | parts alternatives.
 */
const GRAMMAR: Record<Type | "slot", Record<string, string>> = {
  number: {
    ...forms("Add Multiply Min Max", "A:n Other:n? Values:n*?"),
    ...forms("Subtract Divide Modulo Pow", "A:n B:n"),
    ...forms("Round Ceil Floor Abs", "Value:n"),
    ...forms("ByTime TimeDelta", "InitialValue:n? RateOfChange:n? StartDelay:n?"),
    ...forms("Random RandomPerMission", "Min:n? Max:n?"),
    ...forms(READINGS, ""),
    ...forms("EnemyCount EnemiesKilled", "ED:e|ED:e|EDs:e*|EDs:names|"),
    ...forms("EnemyHealth EnemyDistance", "ED:e Type:s? Default:n?|EDs:e* Type:s?"),
    ...forms("DepositedResource HeldResource TotalResource", "Resource:gold"),
    ...forms("DistanceToDroppod MuleDistanceToDroppod", "Default:n?"),
    EnemiesRecentlySpawned: "Seconds:# ED:e?|Seconds:n EDs:names",
    Clamp: "Value:n Min:n? Max:n?",
    SquareWave: "Period:n High:n Low:n?",
    Accumulate: "Value:n Initial:n? Min:n? Max:n?",
    Delta: "Value:n Smoothing:n?",
    Countdown: "Enable:b Start:n Stop:n? Default:n?",
    StopWatch: "Enable:b Reset:b? AutoReset:b?",
    LockFloat: "Value:n Lock:b|Value:n Update:b",
  },
  boolean: {
    ...forms("And Or", "A:b B:b C:b?"),
    ...forms(EVENTS, "|StartingAt:n? StoppingAfter:n?"),
    ...forms("DuringDread DuringEncounters SecondaryFinished", ""),
    ...forms("TriggerCooldown TriggerSustain TriggerDelay", "In:b N:#|Value:b N:n"),
    DescriptorExists: "ED:e",
    Not: "Value:b",
    NonZero: "Value:n",
    LockBoolean: "Value:b Lock:b|Value:b Update:b",
    TriggerOnce: "In:b Reset:b?",
    TriggerNTimes: "In:b N:n Reset:b?",
    TriggerSometimes: "In:b P:chance",
    TriggerFixedDuration: "In:b N:n Reset:b?",
    TriggerOnChange: "In:n RiseOnly:b?|In:n FallOnly:b",
    TriggerTimer: "N:n Loop:b? Reset:b?|N:# Enable:b",
  },
  string: {
    ...forms("Int2String Float2String", "Value:n"),
    Join: "Values:l Sep:s?",
    LockString: "Value:s Lock:b|Value:s Update:b",
  },
  list: { ChooseNEnemies: "EDs:names N:n? Lock:b?" },
  slot: {
    If: "Condition:b Then:t Else:t",
    IfFloat: ["==", ">=", ">", "<=", "<"].map((sign) => `Value:n ${sign}:n Then:t Else:t`).join("|"),
    IfOnSpaceRig: "Then:t Else:t",
    Select: "Select:s ED_GRUNT:t 1:t? é:t? Default:t?",
    SelectFromArray: "Select:n Array:t* Default:t?",
    ...forms("ByPlayerCount ByResuppliesCalled ByMissionDuration ByMissionComplexity", "Values:t*"),
    ...Object.fromEntries(
      Object.entries(CHOICES).map(([fact, [a, b]]) => [`By${fact}`, `Default:t ${a}:t ${b}:t?`]),
    ),
    ByDNA: "Default:t Mining:t? Escort,2:t? x,x,1:t? x,2,1:t? Mining,x,2:t?",
    BySecondary: `Default:t ${OBJECTIVES[1]}:t ${OBJECTIVES[0]}:t?`,
    EnemyCooldown:
      "ED:e CooldownTime:n ValueDuringCooldown:t DefaultValue:t|EDs:e* CooldownTime:# ValueDuringCooldown:t DefaultValue:t",
    ...forms("RandomChoice RandomChoicePerMission", "Choices:t* Weights:n*?"),
    Sequence: ["Shuffle", "ShuffleOnce"]
      .map(
        (key) => `Sequence:t* Next:b? Previous:b? Interval:n? Repeat:b? InitialOffset:n? Reset:b? ${key}:b?`,
      )
      .join("|"),
  },
};

function forms(names: string, form: string) {
  return Object.fromEntries(names.split(" ").map((name) => [name, form]));
}

export class Generator {
  /** The mutators made so far, and how many nodes. */
  readonly used = new Set<string>();
  nodes = 0;
  private variables: [name: string, type: Type][] = [];

  /** `weights` says how often each mutator comes; by default all come alike, and descriptors are computed too. `literals` is the share of inner literals. */
  constructor(
    private readonly random: () => number,
    private readonly weights?: Record<string, number>,
    private readonly literals = 0.15,
  ) {}

  below = (limit: number) => Math.floor(this.random() * limit);
  pick = <Item>(items: readonly Item[]) => items[this.below(items.length)];

  /** Adds variables and fields of the given types until the file has this many mutators and reads of variables. */
  file(nodes: number, depth: number, types: Type[] = ["number", "boolean", "string", "list"]) {
    const json = { Vars: {}, Enemies: {} };
    const fields: OracleField[] = [];
    this.variables = [];
    for (const end = this.nodes + nodes; this.nodes < end;) {
      const [type, name] = [this.pick(types), `N${fields.length}`];
      const one = () => this.expression(type, depth, true);
      const value = type !== "list" && this.random() < 0.1 ? [one(), one()] : one();
      if (this.random() < 0.2) {
        json.Vars = { [name]: { Type: TYPE_NAMES[type], Value: value }, ...json.Vars };
        this.variables.push([name, type]);
        fields.push({ path: ["Vars", name, "Value"], type });
      } else {
        json.Enemies[name] = { [FIELD_NAMES[type]]: value };
        fields.push({ path: ["Enemies", name, FIELD_NAMES[type]], type });
      }
    }
    return { json, fields };
  }

  /** Facts that are alike in all worlds; each is included with the chance `share`. */
  facts(share: number) {
    const byEnemy = (value: () => number, chance = 1) =>
      Object.fromEntries(ENEMIES.filter(() => this.random() < chance).map((name) => [name, value()]));
    const all = {
      ...Object.fromEntries(
        Object.entries(CHOICES).map(([fact, options]) => [fact, () => this.pick(options)]),
      ),
      ...Object.fromEntries(
        `${EVENTS} DuringEncounters SecondaryFinished OnSpaceRig`
          .split(" ")
          .map((fact) => [fact, () => this.random() < 0.6]),
      ),
      ...Object.fromEntries(
        `${READINGS} MissionLength MissionComplexity`.split(" ").map((fact) => [fact, () => this.below(4)]),
      ),
      DistanceToDroppod: () => this.pick([null, this.below(9000)]),
      Secondary: () => OBJECTIVES.filter(() => this.random() < 0.5),
      DescriptorExists: () => ENEMIES.filter(() => this.random() < 0.5),
      EnemyHealth: () => byEnemy(this.random),
      EnemyDistance: () => byEnemy(() => this.below(5000)),
      EnemyRarity: () => byEnemy(() => this.below(4)),
      DepositedResource: () => ({ Gold: this.below(50) }),
      HeldResource: () => ({ Gold: this.below(9) }),
      EnemiesKilled: () => byEnemy(() => this.below(30)),
    };
    const facts = Object.entries(all).filter(() => this.random() < share);
    return {
      ...Object.fromEntries(facts.map(([name, make]) => [name, make()])),
      EnemyCount: { [this.pick(ENEMIES)]: this.below(4) },
    };
  }

  expression(type: Type, depth: number, isTop = false, names = false): unknown {
    const inner = () => this.expression(type, depth - 1, false, names);
    if (depth === 0 || (!isTop && this.random() < this.literals)) return this.literal(type, names);
    if (type === "list" && this.random() < 0.4)
      return [inner(), names ? this.pick(ENEMIES) : this.expression("string", depth - 1), inner()];
    const variables = this.variables.filter(([, declared]) => declared === type && !names);
    if (variables.length > 0 && !isTop && this.random() < 0.08) {
      this.nodes++;
      return { Var: this.pick(variables)[0] };
    }
    const choices = Object.entries({ ...GRAMMAR[type], ...GRAMMAR.slot }).filter(
      ([name]) => !this.weights || this.weights[name],
    );
    let drawn = this.random() * choices.reduce((sum, [name]) => sum + (this.weights?.[name] ?? 1), 0);
    const [name, form] = choices.find(([one]) => (drawn -= this.weights?.[one] ?? 1) < 0)!;
    this.used.add(name);
    this.nodes++;
    const fields = this.pick(form.split("|"))
      .split(" ")
      .filter((field) => field && (!field.endsWith("?") || this.random() < 0.5));
    return {
      Mutate: name,
      ...Object.fromEntries(
        fields
          .map((field) => field.replace("?", "").split(":"))
          .map(([key, code]) => [key, this.part(code, depth - 1, inner)]),
      ),
    };
  }

  private part(code: string, depth: number, own: () => unknown): unknown {
    if (code.endsWith("*")) return [0, 1, 2].map(() => this.part(code.slice(0, -1), depth, own));
    const type = ({ n: "number", b: "boolean", s: "string", l: "list" } as const)[code];
    if (type) return this.expression(type, depth);
    if (code === "names") return this.expression("list", this.weights ? 0 : depth, false, true);
    return {
      t: own,
      "#": () => this.below(24) / 2,
      e: () => this.pick(ENEMIES),
      gold: () => "Gold",
      chance: this.random,
    }[code]!();
  }

  private literal(type: Type, names: boolean) {
    if (type === "number") return this.pick([this.below(5), this.below(5), this.below(200) / 10 - 4]);
    if (type === "boolean") return this.random() < 0.5;
    return type === "string"
      ? this.pick(STRINGS)
      : [0, 1, 2].slice(names ? 0 : this.below(4)).map(() => this.pick(names ? ENEMIES : STRINGS));
  }
}
