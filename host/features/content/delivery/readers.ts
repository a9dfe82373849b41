import { fail } from "../../../errors.js";
import { type BaseHost, kernelOf } from "../../../kernel/mods/index.js";
import { type Net, netOf } from "../../../kernel/net/index.js";
import { ownerOf, referenceIn } from "../locale/catalogue.js";
import { languageCode } from "../locale/language.js";
import { notLanguage, type Translations } from "../locale/translations.js";
import { reword } from "./shown-text.js";

const HAS_KEY = /"@[\w.-]{1,64}:/;
const MAX_KEPT = 10_000;
/** In a paused game, this much real time counts as a tick. */
const PAUSED_TICK_MS = 100;

/** Each player's language, and the translating of what the host sends to them. */
export class Readers {
  /** The players whose language has changed since their clients were told. */
  readonly stale = new Set<string>();
  private readonly languages = new Map<string, { language: string; chosen: boolean }>();
  /** By the languages that count, and the text. */
  private readonly said = new Map<string, string>();
  private readonly counting = new Map<string, readonly string[]>();
  /** The last that was sent in each channel and language, since most players are sent the same. */
  private readonly sent = new Map<string, [given: string, reworded: string]>();
  private readonly net: Net;
  private version: number;
  private budget = { tick: -1, sinceMs: 0, spent: new Map<string, number>() };

  constructor(
    private readonly host: BaseHost,
    private readonly translations: Translations,
  ) {
    this.version = translations.version;
    this.net = netOf(host);
    this.net.reword((player, channel, json) => this.reword(player, channel, json));
  }

  languageOf(player: string): string {
    return this.languages.get(player)?.language ?? this.translations.defaultLanguage;
  }

  hasChosen(player: string): boolean {
    return this.languages.get(player)?.chosen ?? false;
  }

  /** The player's fallbacks, without the languages that nobody has written in. */
  fallbacksOf(player: string): readonly string[] {
    const language = this.languageOf(player);
    let languages = this.counting.get(language);
    if (!languages) {
      const written = this.translations.languages();
      languages = this.translations.fallbacksOf(language).filter((one) => written.includes(one));
      if (this.counting.size >= MAX_KEPT) this.counting.clear();
      this.counting.set(language, languages);
    }
    return languages;
  }

  choose(player: string, given: string, chosen = true): boolean {
    const language = languageCode(given) ?? fail("bad-language", notLanguage(given));
    if (!this.net.player(player)) return false;
    if (!chosen && this.hasChosen(player)) return true;
    const before = this.fallbacksOf(player).join();
    this.languages.set(player, { language, chosen });
    this.stale.add(player);
    if (this.fallbacksOf(player).join() !== before) this.net.resend(player);
    this.net.flushSoon();
    return true;
  }

  left(player: string): void {
    this.languages.delete(player);
    this.stale.delete(player);
  }

  /** Sends everyone their text anew if messages have come or gone, and says whether so. */
  refresh(): boolean {
    if (this.version === this.translations.version) return false;
    this.version = this.translations.version;
    for (const kept of [this.said, this.counting, this.sent]) kept.clear();
    for (const { id } of this.net.players()) this.net.resend(id);
    return true;
  }

  private reword(player: string, channel: string, json: string): string {
    if (!HAS_KEY.test(json)) return json;
    const languages = this.fallbacksOf(player);
    const place = `${languages.join()} ${channel}`;
    const last = this.sent.get(place);
    if (last?.[0] === json) return last[1];
    const values: unknown = JSON.parse(`[${json}]`);
    reword(values, (text) => this.say(text, languages));
    const reworded = JSON.stringify(values).slice(1, -1);
    this.sent.set(place, [json, reworded]);
    return reworded;
  }

  private say(text: string, languages: readonly string[]): string | undefined {
    const place = `${languages.join()} ${text}`;
    let said = this.said.get(place);
    const reference = said === undefined ? referenceIn(text) : undefined;
    if (!reference) return said;
    const { key, values } = reference;
    const { catalogue, labels } = this.translations;
    const isRunning = catalogue.has(key);
    said = (isRunning ? catalogue : labels.catalogue).text(key, languages, values, (weight) =>
      this.spend(ownerOf(key)!, weight),
    );
    if (this.said.size >= MAX_KEPT) this.said.clear();
    if (said !== undefined && isRunning) this.said.set(place, said);
    return said;
  }

  /** Filling in happens outside any mod's call, for as many languages as players speak, so it has its own budget. */
  private spend(owner: string, weight: number): boolean {
    const { ticks, limits } = this.host;
    const nowMs = performance.now();
    if (this.budget.tick !== ticks || nowMs - this.budget.sinceMs > PAUSED_TICK_MS) {
      this.budget = { tick: ticks, sinceMs: nowMs, spent: new Map() };
    }
    const before = this.budget.spent.get(owner) ?? 0;
    this.budget.spent.set(owner, before + weight);
    if (weight === 0 || before + weight <= limits.placeholdersPerTick) return true;
    if (before <= limits.placeholdersPerTick) {
      const message = `Messages of "${owner}" took more than ${limits.placeholdersPerTick} values in one tick (placeholdersPerTick). The rest were shown as keys.`;
      kernelOf(this.host).warn({ code: "over-quota", message });
    }
    return false;
  }
}
