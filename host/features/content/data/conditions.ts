import type { Place } from "../../../../sandbox/fault.js";
import { type BaseHost, kernelOf, type RunningMod } from "../../../kernel/mods/index.js";
import { type HeldPatch, patchesOf } from "../../../kernel/patches/index.js";
import { didYouMean, quote } from "../../../kernel/text/index.js";
import { settingsOf, type SettingValue } from "../../settings/index.js";

export const WHEN = "$when";

/** The value of a `$when`, and where it stands. */
export interface Written {
  value: unknown;
  locate(): Place;
}

interface Condition {
  /** "mod ID" or "setting MOD KEY": what it must be asked again for. */
  topic: string;
  holds(): boolean;
}

/** Patches that share their conditions. */
interface Group {
  mod: RunningMod;
  conditions: Condition[];
  patches: Set<HeldPatch>;
  on: boolean;
}

const FORM = /^(not +)?(mod|setting) +([\w.-]+) *(?:(==?|!=|<=?|>=?) *(.+))?$/i;
const EXAMPLES = '"mod wasps", "not mod wasps", "setting hard" or "setting level >= 3"';
const [MAX_CONDITIONS, MAX_CHARS] = [8, 300];
const RELATIONS: Record<string, (value: SettingValue, given: SettingValue) => boolean> = {
  "=": (value, given) => value === given,
  "==": (value, given) => value === given,
  "!=": (value, given) => value !== given,
  "<": (value, given) => value < given,
  "<=": (value, given) => value <= given,
  ">": (value, given) => value > given,
  ">=": (value, given) => value >= given,
};

/** Switches patches on and off as the settings and mods that they depend on change. */
export class Conditions {
  private readonly running = new Set<string>();
  private readonly byTopic = new Map<string, Set<Group>>();
  private readonly groups = new WeakMap<RunningMod, Map<string, Group | string>>();
  private readonly stale = new Set<Group>();
  /** The tick until which a mod's last switch is being paid for. */
  private readonly restsUntil = new WeakMap<RunningMod, number>();

  constructor(private readonly host: BaseHost) {
    const kernel = kernelOf(host);
    for (const mod of kernel.running()) this.follow(mod);
    kernel.extend({ prepare: (mod) => this.follow(mod), tick: () => this.switchStale() });
    settingsOf(host).watch(({ mod, key }) => {
      for (const group of this.byTopic.get(`setting ${mod} ${key}`) ?? []) this.stale.add(group);
      this.switchStale();
    });
  }

  /** Switches a patch on for as long as its conditions hold. Gives the function that ends this, if they are sound. */
  attach(mod: RunningMod, patch: HeldPatch, when: readonly Written[]): (() => void) | undefined {
    if (when.length === 0) {
      patch.switch(true);
      return patch.discard;
    }
    const group = this.groupFor(mod, when);
    const bySetting = group?.conditions.some(({ topic }) => topic.startsWith("setting"));
    if (!group) return void patch.discard();
    const what = "values in patches that depend on a setting (settingPatchValues)";
    const weight = bySetting ? patch.weight : 0;
    const giveBack = kernelOf(this.host).reserve(mod, what, this.host.limits.settingPatchValues, weight);
    group.patches.add(patch);
    patch.switch(group.on);
    return () => {
      giveBack();
      group.patches.delete(patch);
      patch.discard();
    };
  }

  private groupFor(mod: RunningMod, when: readonly Written[]): Group | undefined {
    const texts = when.flatMap(({ value }) =>
      Array.isArray(value) ? value.slice(0, MAX_CONDITIONS + 1) : value,
    );
    const sound = texts.every((text) => typeof text === "string" && text.length <= MAX_CHARS);
    const key = sound && texts.length <= MAX_CONDITIONS ? texts.join("\n") : "\n";
    const own = this.groups.get(mod) ?? new Map<string, Group | string>();
    this.groups.set(mod, own);
    if (own.has(key)) return typeof own.get(key) === "string" ? undefined : (own.get(key) as Group);
    kernelOf(this.host).reserve(mod, "different conditions", this.host.limits.patchCallsPerMod);
    const read = key.split("\n").map((text) => this.read(mod, text.trim()));
    const problem = read.find((condition) => typeof condition === "string");
    if (problem !== undefined) {
      own.set(key, problem);
      const fault = { code: "bad-condition", message: `${WHEN}: ${problem}`, ...when.at(-1)!.locate() };
      return void patchesOf(this.host).report(mod, "error", () => fault);
    }
    const conditions = read as Condition[];
    const group = {
      mod,
      conditions,
      patches: new Set<HeldPatch>(),
      on: conditions.every((one) => one.holds()),
    };
    own.set(key, group);
    for (const { topic } of conditions) {
      const groups = this.byTopic.get(topic) ?? new Set();
      this.byTopic.set(topic, groups.add(group));
      mod.own(() => void (groups.delete(group) && groups.size === 0 && this.byTopic.delete(topic)));
    }
    return group;
  }

  /** Gives what is wrong with the text, if it is no condition. */
  private read({ id, manifest }: RunningMod, text: string): Condition | string {
    const [, not, kind, name = "", relation, operand = ""] = FORM.exec(text) ?? [];
    const negated = not !== undefined;
    if (kind?.toLowerCase() === "mod" && !relation) {
      return { topic: `mod ${name}`, holds: () => this.running.has(name) !== negated };
    }
    if (kind?.toLowerCase() !== "setting")
      return `Expected ${EXAMPLES}, or a list of up to ${MAX_CONDITIONS} such.`;
    const keys = Object.keys(manifest.settings);
    const key = keys.includes(name) ? name : keys.find((other) => other.toLowerCase() === name.toLowerCase());
    if (key === undefined) return `mod.json has no setting ${quote(name)}.${didYouMean(name, keys)}`;
    const setting = manifest.settings[key]!;
    if (setting.scope === "player")
      return `Each player has their own ${quote(key)}, and a table is the same for all.`;
    const word = operand.replace(/^(["'])(.*)\1$/, "$2");
    const among = (values: readonly SettingValue[]): SettingValue | undefined =>
      values.find((value) => String(value).toLowerCase() === word.toLowerCase());
    let given: SettingValue | undefined = word;
    if (setting.type === "boolean") given = among([true, false]);
    else if (setting.type === "choice") given = among(setting.choices);
    else if (setting.type !== "string") given = Number.isFinite(Number(word)) ? Number(word) : undefined;
    if (relation && given === undefined) {
      return `${quote(key)} is never ${quote(word)}.${didYouMean(word, "choices" in setting ? setting.choices : [])}`;
    }
    const test = relation ? RELATIONS[relation]! : Boolean;
    return {
      topic: `setting ${id} ${key}`,
      holds: () => test(settingsOf(this.host).get(id, key)!, given!) !== negated,
    };
  }

  private follow(mod: RunningMod): void {
    const tell = (): void => this.byTopic.get(`mod ${mod.id}`)?.forEach((group) => this.switch(group));
    this.running.add(mod.id);
    tell();
    mod.own(() => {
      this.running.delete(mod.id);
      tell();
    });
  }

  private switch(group: Group): void {
    const on = group.mod.alive && group.conditions.every((condition) => condition.holds());
    if (on !== group.on) for (const patch of group.patches) patch.switch(on);
    group.on = on;
  }

  /** A mod can change its own settings in every tick, so a large switch makes its next wait for the fuel. */
  private switchStale(): void {
    if (this.stale.size === 0) return;
    const { ticks, limits } = this.host;
    const patches = patchesOf(this.host);
    const due = [...this.stale].filter(({ mod }) => ticks >= (this.restsUntil.get(mod) ?? 0));
    for (const mod of new Set(due.map((group) => group.mod))) {
      const fuel = patches.settleFor(mod, () => {
        for (const group of due) if (group.mod === mod && this.stale.delete(group)) this.switch(group);
      });
      this.restsUntil.set(mod, ticks + Math.floor(fuel / Math.max(limits.tickFuel, 1)));
    }
    patches.announce();
  }
}
