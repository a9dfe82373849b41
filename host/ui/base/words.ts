import type { ContentClient } from "../../client.js";
import { defaultLabels, type LabelKey, type Labels, type OpenLabelKey } from "./labels.js";

type Values = Readonly<Record<string, string | number>>;

const numberFormats = new Map<string, Intl.NumberFormat>();

/** The page's language, unless that is missing or malformed. */
function pageLocale(): string | undefined {
  try {
    return Intl.getCanonicalLocales(document.documentElement.lang)[0];
  } catch {
    return undefined;
  }
}

/** Labels and figures in the player's language. */
export class Words {
  constructor(
    private readonly lookUp: (key: keyof Labels) => string | undefined,
    private readonly content: () => ContentClient | undefined,
  ) {}

  private get locale(): string | undefined {
    return this.content()?.language ?? pageLocale();
  }

  /** A message of the game or a mod, by its full key. */
  message(key: string, values?: Values): string | undefined {
    return this.content()?.text(key, values);
  }

  say(key: LabelKey, values: Values = {}): string {
    const translated = this.message(`modyard:${key}`, values);
    if (translated !== undefined) return translated;
    return (this.lookUp(key) ?? defaultLabels[key]).replace(/\{(\w+)\}/g, (whole, name: string) => {
      const value = Object.hasOwn(values, name) ? values[name]! : whole;
      return typeof value === "number" ? this.number(value) : value;
    });
  }

  /** The game's own words for something that the host or a mod has worded already. */
  translate(key: OpenLabelKey, given: string): string {
    return this.message(`modyard:${key}`) ?? this.lookUp(key) ?? (defaultLabels as Labels)[key] ?? given;
  }

  refusal({ reason, message }: { reason: string; message?: string | undefined }): string {
    return this.translate(`refusal.${reason}`, message ?? reason);
  }

  key(label: string): string {
    const parts = label.split(/\+(?=.)/);
    return parts.map((part) => this.translate(`key.${part}`, part)).join("+");
  }

  number(value: number, options: Intl.NumberFormatOptions = { maximumFractionDigits: 2 }): string {
    const id = (this.content()?.language ?? document.documentElement.lang) + JSON.stringify(options);
    if (!numberFormats.has(id)) numberFormats.set(id, new Intl.NumberFormat(this.locale, options));
    return numberFormats.get(id)!.format(value);
  }

  /** In five characters or so. */
  brief(value: number): string {
    return this.number(value, {
      notation: value < 10_000 ? "standard" : "compact",
      maximumFractionDigits: 0,
    });
  }

  size(bytes: number): string {
    const [unit, unitBytes, digits] = bytes < 1e6 ? ["kilobyte", 1e3, 0] : ["megabyte", 1e6, 1];
    return this.number(bytes / unitBytes, { style: "unit", unit, maximumFractionDigits: digits });
  }

  duration(ms: number): string {
    const units = Object.entries({ day: 86_400_000, hour: 3_600_000, minute: 60_000 });
    const [unit, unitMs] = units.find(([, length]) => ms >= length) ?? ["second", 1_000];
    return this.number(Math.round(ms / unitMs), { style: "unit", unit });
  }

  time(epochMs: number): string {
    return new Date(epochMs).toLocaleTimeString(this.locale, { timeStyle: "short" });
  }

  list(names: readonly string[], type: Intl.ListFormatType = "conjunction"): string {
    return new Intl.ListFormat(this.locale, { type }).format(names);
  }
}
