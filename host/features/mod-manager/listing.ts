import { onListed } from "../../kernel/mods/for-features/listed.js";
import { covers } from "../../kernel/mods/ordering/admission.js";
import {
  type BaseHost,
  kernelOf,
  type Manifest,
  type ModPackage,
  type ModStatus,
} from "../../kernel/mods/index.js";
import { dataUrlOf } from "../../kernel/net/index.js";
import type { Library } from "./library.js";
import type { ManagedMod, Review } from "./manager.js";
import type { Runner } from "./runner.js";

type Summary = Omit<Review, "replaces" | "permissions" | "warnings">;

const MAX_WARNINGS = 20;

function clash(a: Manifest, b: Manifest): boolean {
  const sameGroup = a.group !== undefined && a.group.toLowerCase() === b.group?.toLowerCase();
  return a.id !== b.id && (sameGroup || covers(a.conflicts, b) || covers(b.conflicts, a));
}

const iconUrls = new WeakMap<Uint8Array, string>();

function iconOf(file = "", files?: ModPackage["files"]): Pick<Summary, "icon"> {
  const bytes = files?.get(file);
  if (!bytes) return {};
  if (!iconUrls.has(bytes)) iconUrls.set(bytes, dataUrlOf(file, bytes));
  return { icon: iconUrls.get(bytes) };
}

function summary(
  { id, manifest, files }: Pick<ModPackage, "id" | "manifest"> & Partial<Pick<ModPackage, "files">>,
  others: readonly Manifest[],
): Summary {
  return {
    id,
    name: manifest?.name || id,
    version: manifest?.version ?? "",
    description: manifest?.description ?? "",
    ...iconOf(manifest?.icon, files),
    dependencies: Object.keys(manifest?.dependencies ?? {}),
    conflicts: manifest ? others.filter((other) => clash(manifest, other)).map((other) => other.id) : [],
  };
}

/** Describes mods for people. */
export class Listing {
  constructor(
    private readonly host: BaseHost,
    private readonly library: Library,
    private readonly runner: Runner,
  ) {}

  /** The mods that the game loaded itself. */
  fixed(statuses = this.host.mods()): ModStatus[] {
    return statuses.filter(({ id }) => !this.runner.has(id) && !this.library.get(id));
  }

  all(): ManagedMod[] {
    const statuses = this.host.mods();
    const [fixed, managed] = [this.fixed(statuses), this.library.all()];
    const manifests = [...fixed, ...managed].flatMap(({ manifest }) => manifest ?? []);
    const statusOf = (id: string): ModStatus | undefined =>
      this.runner.has(id) ? statuses.find((status) => status.id === id) : undefined;
    return [
      ...fixed.map((status) => this.ofFixed(status, manifests)),
      ...managed.map((mod) => this.ofManaged(mod, statusOf(mod.id), manifests)),
    ];
  }

  review(mod: ModPackage): Review {
    const manifests = [...this.fixed(), ...this.library.all()].flatMap(({ manifest }) => manifest ?? []);
    const replaces = this.library.get(mod.id)?.manifest?.version;
    return { ...this.describe(mod, manifests), ...(replaces && { replaces }) };
  }

  private describe(mod: ModPackage, manifests: readonly Manifest[]): Review {
    onListed.get(this.host)?.(mod);
    const permissions = this.library.permissions(mod);
    return { ...summary(mod, manifests), permissions, warnings: mod.warnings.slice(0, MAX_WARNINGS) };
  }

  private ofFixed(status: ModStatus, manifests: readonly Manifest[]): ManagedMod {
    const { manifest, granted, state, fault, fuel, memoryBytes } = status;
    const files = kernelOf(this.host)
      .running()
      .find(({ id }) => id === status.id)?.files;
    return {
      ...summary({ ...status, files }, manifests),
      permissions: manifest ? this.library.requests(manifest, (name) => granted.includes(name)) : [],
      warnings: [],
      origin: "fixed",
      enabled: true,
      state,
      ...(fault && { fault }),
      fuel,
      memoryBytes,
    };
  }

  private ofManaged(
    mod: ModPackage,
    status: ModStatus | undefined,
    manifests: readonly Manifest[],
  ): ManagedMod {
    const fault = status?.fault ?? this.runner.obstacles.get(mod.id) ?? mod.errors[0];
    return {
      ...this.describe(mod, manifests),
      origin: this.library.installed.has(mod.id) ? "installed" : "bundled",
      enabled: this.library.isEnabled(mod.id),
      state: status?.state ?? this.whyNotLoaded(mod),
      ...(fault && { fault }),
      fuel: status?.fuel ?? 0,
      memoryBytes: status?.memoryBytes ?? 0,
    };
  }

  private whyNotLoaded(mod: ModPackage): ManagedMod["state"] {
    if (!this.library.isEnabled(mod.id)) return "disabled";
    if (this.runner.obstacles.has(mod.id)) return "refused";
    return this.library.undecided(mod).length > 0 ? "needs-grant" : "stopped";
  }
}
