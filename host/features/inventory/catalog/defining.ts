import type { Dispose, Mod } from "../../../../sandbox/capability.js";
import { fail } from "../../../errors.js";
import { describeIssues, type Diagnostic, quote } from "../../../kernel/text/index.js";
import { likelySlips, readDefinitions } from "./definition-file.js";
import { type ItemDefinition, itemDefinition, resolveDefinition } from "./definition.js";
import { overridableItems } from "./overriding.js";
import type { Layers } from "./layers.js";
import type { Ledger } from "../ledger/ledger.js";
import { resolveSettings } from "../changes/refit.js";
import type { Scope } from "../ledger/scope.js";
import type { Settings } from "../model/settings.js";
import { type Dialect, dialectOf, doubtAbout, lossIn, translate } from "./dialects.js";

const FUEL_PER_CHAR = 12;

/** Adds items and kinds to the catalog. A mod's count towards its quotas, and go when it stops. */
export class Definitions {
  private readonly owned = new WeakMap<Mod, Map<string, Dispose>>();
  private readonly startedInTick = new WeakMap<Mod, number>();

  private readonly overridable: ReturnType<typeof overridableItems>;

  constructor(private readonly ledger: Ledger) {
    this.overridable = overridableItems(ledger);
  }

  started(mod: Mod): void {
    this.startedInTick.set(mod, this.ledger.host.ticks);
  }

  item(scope: Scope, given: ItemDefinition): void {
    const dialect = dialectOf(given);
    const definition = dialect ? this.translated(given, dialect) : given;
    const problem = this.tryItem(scope, definition);
    if (problem) fail(problem.code, problem.message);
    const [field, advice] = (dialect ? lossIn(given, dialect) : doubtAbout(given)) ?? [];
    if (field === "durability" || (dialect && advice)) {
      const message = dialect
        ? advice!
        : `${quote(given.name)} decays within ${given.durability} s, since "durability" is in seconds. For wear, give "uses".`;
      this.ledger.kernel.warn({ code: "item-dialect", message, ...(scope.mod && { mod: scope.mod.id }) });
    }
    for (const [, message] of likelySlips(definition)) {
      this.ledger.kernel.warn({ code: "unknown-field", message, ...(scope.mod && { mod: scope.mod.id }) });
    }
  }

  file(
    scope: Scope,
    source: string | Uint8Array,
    dialect?: Dialect,
  ): { defined: number; diagnostics: Diagnostic[] } {
    const most = this.mostBytes(scope.mod);
    if (source.length > most) {
      const advice = scope.mod ? " Split it, and load it as the mod starts." : "";
      fail("file-too-large", `A file of items may have ${most} bytes at most.${advice}`);
    }
    scope.mod?.charge(source.length * FUEL_PER_CHAR * 2);
    return readDefinitions(source, (definition) => this.tryItem(scope, definition), dialect);
  }

  kind(scope: Scope, name: string, settings: Settings): void {
    const resolved = this.ledger.read(scope, (draft) => resolveSettings(draft, settings));
    this.register(scope, "inventory kinds", this.ledger.catalog.kinds, scope.own(name), resolved);
  }

  private translated(given: ItemDefinition, dialect: Dialect): ItemDefinition {
    const meant = translate(given, dialect);
    const { data, error } = itemDefinition.safeParse(meant);
    return data ?? fail("bad-argument", `${quote(given.name)}: ${describeIssues(error.issues, meant)}`);
  }

  /** No more than the mod has the fuel for, which is far less once the game has ticked. */
  private mostBytes(mod: Mod | undefined): number {
    const { limits, host } = this.ledger;
    if (!mod) return limits.itemFileBytes;
    const starting = (this.startedInTick.get(mod) ?? host.ticks) === host.ticks;
    const fuel = starting ? limits.loadFuel : limits.transactionFuel;
    return Math.min(limits.itemFileBytes, Math.floor(fuel / FUEL_PER_CHAR / 8));
  }

  private tryItem(
    scope: Scope,
    definition: ItemDefinition,
  ): { code: "unknown-base" | "bad-argument"; message: string } | undefined {
    const { catalog, limits } = this.ledger;
    const name = quote(definition.name);
    const baseName = definition.base === undefined ? undefined : scope.item(definition.base);
    // A patch of the base must not be built into an item that outlasts it.
    const base =
      baseName === undefined ? undefined : (catalog.gameItem(baseName) ?? catalog.items.get(baseName));
    if (definition.base !== undefined && !base) {
      return {
        code: "unknown-base",
        message: `The base of ${name}, ${quote(definition.base)}, is not defined.`,
      };
    }
    const type = resolveDefinition(scope.own(definition.name), definition, base, scope);
    if (JSON.stringify(type).length > limits.itemDefinitionChars) {
      const message = `The definition of ${name} is longer than ${limits.itemDefinitionChars} characters.`;
      return { code: "bad-argument", message };
    }
    this.register(scope, "item definitions", catalog.items, type.name, type);
    if (!scope.mod) this.overridable.touch(type.name);
    return undefined;
  }

  private register<Value>(
    { mod }: Scope,
    what: string,
    layers: Layers<Value>,
    name: string,
    value: Value,
  ): void {
    if (!mod) return void layers.set(name, value, undefined);
    const { kernel, limits } = this.ledger;
    const owned = this.owned.get(mod) ?? new Map<string, Dispose>();
    this.owned.set(mod, owned);
    const key = `${what} ${name}`;
    const chars = JSON.stringify(value).length;
    mod.charge(2_000 + chars * FUEL_PER_CHAR);
    owned.get(key)?.();
    const disposers: Dispose[] = [];
    owned.set(
      key,
      mod.own(() => {
        owned.delete(key);
        for (const dispose of disposers) dispose();
      }),
    );
    disposers.push(kernel.reserve(mod, what, limits.itemDefinitionsPerMod));
    disposers.push(kernel.reserve(mod, "characters of items and kinds", limits.inventoryCharsPerMod, chars));
    disposers.push(layers.set(name, value, mod));
  }
}
