import type { Grant } from "../../kernel/mods/host.js";
import type { Kernel, Manifest, ModPackage, ModSource } from "../../kernel/mods/index.js";
import { quote } from "../../kernel/text/index.js";
import { type Choices, Ledger } from "./ledger.js";
import type { BundleOptions, PermissionRequest } from "./manager.js";

export type Decisions = Pick<Choices, "granted" | "declined">;

export function grantedBy(grant: Grant, manifest: Manifest): readonly string[] {
  return grant === "all" ? manifest.permissions : typeof grant === "function" ? grant(manifest) : grant;
}

const refusedFor = (mod: ModPackage, code: string, message: string): ModPackage => ({
  ...mod,
  errors: [{ code, message }],
});

/** The mods that a manager has, and what has been decided about them. */
export class Library {
  readonly ledger: Ledger;
  /** One of these stands in for a bundled mod with the same id. */
  installed = new Map<string, ModPackage>();
  bundled = new Map<string, ModPackage>();
  /** Those that a modder is working on. They go before both, are enabled, and get all that they ask for. */
  readonly previews = new Map<string, ModPackage>();
  private defaults: BundleOptions = {};

  constructor(private readonly kernel: Kernel) {
    this.ledger = new Ledger(kernel);
  }

  async readInstalled(): Promise<void> {
    const installed = new Map<string, ModPackage>();
    for (const [id, source] of await this.ledger.open()) {
      const mod = await this.kernel.inspect(source);
      const message = `The store holds the mod ${quote(mod.id)} in its place. Install it again.`;
      installed.set(
        id,
        mod.id === id ? mod : { ...refusedFor(mod, "bad-package", message), id, manifest: undefined },
      );
    }
    this.installed = installed;
  }

  async readBundled(sources: readonly ModSource[], defaults: BundleOptions): Promise<void> {
    const bundled = new Map<string, ModPackage>();
    for (const source of sources) {
      const mod = await this.kernel.inspect(source);
      const message = `Two mods have the id ${quote(mod.id)}. Remove one.`;
      bundled.set(mod.id, bundled.has(mod.id) ? refusedFor(mod, "duplicate-id", message) : mod);
    }
    this.bundled = bundled;
    this.defaults = defaults;
  }

  get(id: string): ModPackage | undefined {
    return this.previews.get(id) ?? this.installed.get(id) ?? this.bundled.get(id);
  }

  /** In the saved order, then the game's, then by id. */
  all(): ModPackage[] {
    const rest = [...this.bundled.keys(), ...this.installed.keys(), ...this.previews.keys()].sort();
    const ids = new Set([...this.ledger.order, ...(this.defaults.order ?? []), ...rest]);
    return [...ids].flatMap((id) => this.get(id) ?? []);
  }

  isEnabled(id: string): boolean {
    if (this.previews.has(id)) return true;
    return this.ledger.choices(id).enabled ?? !this.defaults.disabled?.includes(id);
  }

  /**
   * What a mod asks for. The game's own grant holds for the mod that it came with, and not for a zip that takes
   * that mod's id. A permission that the game lacks is left out, and so is asked for if the game gains it.
   */
  permissions(mod: ModPackage): PermissionRequest[] {
    if (!mod.manifest) return [];
    if (this.previews.get(mod.id) === mod) return this.requests(mod.manifest, () => true);
    const { granted, declined } = this.ledger.choices(mod.id);
    const trusted =
      this.bundled.get(mod.id) === mod ? grantedBy(this.defaults.grant ?? [], mod.manifest) : [];
    return this.requests(mod.manifest, (name) => {
      if (declined.includes(name)) return false;
      return granted.includes(name) || trusted.includes(name) || undefined;
    });
  }

  requests(manifest: Manifest, isGranted: (name: string) => boolean | undefined): PermissionRequest[] {
    const sentences = this.sentences();
    return manifest.permissions.flatMap((name) => {
      const [description, granted] = [sentences.get(name), isGranted(name)];
      return description === undefined
        ? []
        : [{ name, description, ...(granted !== undefined && { granted }) }];
    });
  }

  /** Grants those of a mod's permissions that are `allowed`, and declines the rest. */
  decide(mod: ModPackage, allowed: readonly string[]): Decisions {
    const asked = this.permissions(mod).map(({ name }) => name);
    return {
      granted: asked.filter((name) => allowed.includes(name)),
      declined: asked.filter((name) => !allowed.includes(name)),
    };
  }

  granted(mod: ModPackage): string[] {
    return this.permissions(mod).flatMap(({ name, granted }) => (granted ? [name] : []));
  }

  undecided(mod: ModPackage): string[] {
    return this.permissions(mod).flatMap(({ name, granted }) => (granted === undefined ? [name] : []));
  }

  private sentences(): Map<string, string> {
    const sentences = new Map<string, string>();
    for (const { name, description, permission, permissions = {} } of this.kernel.offered().capabilities) {
      if (permission !== false) sentences.set(name, description);
      for (const [further, sentence] of Object.entries(permissions)) sentences.set(further, sentence);
    }
    return sentences;
  }
}
