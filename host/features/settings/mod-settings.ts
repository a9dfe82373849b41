import type { Value } from "../../../sandbox/schemas.js";
import { type Kernel, type Manifest, type Setting, settingProblem } from "../../kernel/mods/index.js";
import { type Refusal, refuse, type Reply } from "../../kernel/net/index.js";
import { MAX_KEY_CHARS } from "../../kernel/store/index.js";
import { didYouMean, quote } from "../../kernel/text/index.js";
import { SavedValues, WORLD } from "./saved-values.js";
import type { SettingField, SettingValue } from "./settings.js";

export type Changed = (key: string, owner: string) => void;

const SHOWN_CHARS = 60;

const ownerOf = (setting: Setting, player = WORLD): string => (setting.scope === "player" ? player : WORLD);

/** One mod's settings: what its manifest declares, over what has been saved. */
export class ModSettings {
  /** The size of the declarations as JSON. */
  chars = 0;
  private declared = new Map<string, Setting>();
  private readonly saved: SavedValues;
  private loading: Promise<void> | undefined;

  constructor(
    private readonly id: string,
    private readonly kernel: Kernel,
    private readonly maxChars: number,
    private readonly changed: Changed,
  ) {
    this.saved = new SavedValues(kernel.journal, id);
  }

  /** Takes the settings of this version of the mod. */
  async declare({ settings }: Manifest): Promise<void> {
    await (this.loading ??= this.read()).catch((error: unknown) => {
      this.loading = undefined;
      throw error;
    });
    const text = JSON.stringify(Object.entries(settings));
    if (text === JSON.stringify([...this.declared])) return;
    this.chars = text.length;
    this.noticing(undefined, () => (this.declared = new Map(Object.entries(settings))));
  }

  /** Takes up what is in the store, for one player or for all. */
  read(player?: string): Promise<void> {
    return this.saved.read(player, (step) => this.noticing(player, step));
  }

  find(key: string): Setting | undefined {
    return this.declared.get(key);
  }

  /** Why `key` and `player` do not name a value, if they do not. */
  check(key: string, player: string | undefined): Refusal | undefined {
    const setting = this.declared.get(key);
    if (!setting) return this.unknown(key);
    if (setting.scope === "world") {
      return player === undefined
        ? undefined
        : refuse("bad-setting", `"${key}" is the same for every player.`);
    }
    if (!player) return refuse("bad-setting", `Each player has their own "${key}", so say whose.`);
    const fits = player.length + key.length < MAX_KEY_CHARS;
    return fits ? undefined : refuse("bad-setting", "The player's id is too long to save settings under.");
  }

  unknown(key: string): Refusal {
    const hint = didYouMean(key, this.declared.keys());
    return refuse(
      "unknown-setting",
      `The mod.json of ${quote(this.id)} has no setting ${quote(key)}.${hint}`,
    );
  }

  get(key: string, player?: string): SettingValue | undefined {
    const setting = this.declared.get(key);
    if (!setting) return undefined;
    const saved = this.saved.of(ownerOf(setting, player))?.get(key);
    return settingProblem(setting, saved) ? setting.default : (saved as SettingValue);
  }

  set(key: string, value: unknown, player?: string): Reply {
    const refusal = this.check(key, player);
    if (refusal) return refusal;
    const setting = this.declared.get(key)!;
    const problem = settingProblem(setting, value);
    if (problem) return refuse("bad-setting", `${quote(setting.label ?? key)} ${problem}.`);
    if (typeof value === "string" && this.charsBeside(key, player ?? WORLD) + value.length > this.maxChars) {
      return refuse(
        "over-quota",
        `A mod's settings hold at most ${this.maxChars} characters (settingChars).`,
      );
    }
    return this.save(key, player ?? WORLD, value === 0 ? 0 : (value as SettingValue));
  }

  reset(key: string, player?: string): Reply {
    return this.check(key, player) ?? this.save(key, player ?? WORLD, undefined);
  }

  list(player?: string): SettingField[] {
    return [...this.declared]
      .filter(([, { scope }]) => scope === "world" || player !== undefined)
      .map(([key, setting]) => {
        const problem = this.problem(key, setting, ownerOf(setting, player));
        const value = this.get(key, player)!;
        return {
          key,
          ...setting,
          label: setting.label ?? key,
          value,
          ...(problem && { problem }),
        };
      });
  }

  private save(key: string, owner: string, value: Value): Reply {
    if (this.saved.of(owner)?.get(key) === value) return { ok: true };
    const before = this.get(key, owner);
    this.saved.set(owner, key, value);
    if (this.get(key, owner) !== before) this.changed(key, owner);
    return { ok: true };
  }

  private charsBeside(key: string, owner: string): number {
    let chars = 0;
    for (const other of this.declared.keys()) {
      const value = this.saved.of(owner)?.get(other);
      if (other !== key && typeof value === "string") chars += value.length;
    }
    return chars;
  }

  private problem(key: string, setting: Setting, owner: string): string | undefined {
    const saved = this.saved.of(owner)?.get(key);
    const problem = saved === undefined ? undefined : settingProblem(setting, saved);
    if (!problem) return undefined;
    const shown = typeof saved === "string" ? quote(saved) : JSON.stringify(saved).slice(0, SHOWN_CHARS);
    return `The saved value, ${shown}, is kept but not used: it ${problem}.`;
  }

  /** Runs a step that may change any value of one player, or of all, and tells of what it did change. */
  private noticing(player: string | undefined, step: () => void): void {
    const owners = (): Set<string> =>
      new Set(player === undefined ? [WORLD, ...this.saved.owners()] : [player]);
    const valuesOf = (owner: string): Map<string, unknown> =>
      new Map([...this.declared.keys()].map((key) => [key, this.get(key, owner)]));
    const before = new Map([...owners()].map((owner) => [owner, valuesOf(owner)]));
    const defaults = new Map([...this.declared].map(([key, setting]) => [key, setting.default]));
    step();
    const everyone = [...new Set([...before.keys(), ...owners()])];
    for (const [key, setting] of this.declared) {
      const concerned = everyone.filter((owner) => (owner === WORLD) === (setting.scope === "world"));
      for (const owner of defaults.has(key) ? concerned : []) {
        if (this.get(key, owner) !== (before.get(owner) ?? defaults).get(key)) this.changed(key, owner);
      }
      this.warnOfUnused(key, setting, concerned);
    }
  }

  private warnOfUnused(key: string, setting: Setting, owners: readonly string[]): void {
    const [first, ...others] = owners.filter((owner) => this.problem(key, setting, owner));
    if (first === undefined) return;
    const whose =
      first === WORLD ? "" : ` of ${quote(first)}${others.length > 0 ? ` and ${others.length} more` : ""}`;
    const message = `The setting "${key}"${whose} has its default. ${this.problem(key, setting, first)}`;
    this.kernel.warn({ mod: this.id, code: "bad-setting", message });
  }
}
