import path from "node:path";
import { pathToFileURL } from "node:url";
import vm from "node:vm";
import type { Purse } from "../../../sandbox/billing.js";
import type { Modules } from "../../../sandbox/modules.js";
import { mapTextOf } from "../../../sandbox/source-map-url.js";
import type { Sources } from "../../../sandbox/sources.js";

const UNMETERED: Purse = { fuelLeft: () => Infinity, charge: () => undefined };

/**
 * A mod's scripts as modules of Node's engine. Each has the URL of the modder's file, and types are stripped with every
 * line and column in its place, so a breakpoint needs no source map. A bundle has its own, which goes inside it.
 */
export class NodeModules {
  private readonly made = new Map<string, vm.SourceTextModule>();
  private readonly names = new Map<string, string>();
  private linking: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly modules: Modules,
    private readonly sources: Sources,
    private readonly folder: string,
    private readonly context: vm.Context,
    /** The mod's own queue of jobs must be run once this has settled. */
    private readonly onImport: (importing: Promise<unknown>) => void,
    private readonly pausesIn: string | undefined,
  ) {}

  /** The name by which faults know the script with this URL. */
  nameOf(url: string): string {
    return this.names.get(url) ?? url;
  }

  /** Rejects with a FaultError, or with the engine's SyntaxError. */
  link(importer: string, specifier: string): Promise<vm.Module> {
    const linked = this.linking.then(async () => {
      const module = this.moduleAt(importer, specifier);
      if (module.status === "unlinked")
        await module.link((next, from) => this.moduleAt(this.nameOf(from.identifier), next));
      return module;
    });
    this.linking = linked.catch(() => undefined);
    return linked;
  }

  private moduleAt(importer: string, specifier: string): vm.SourceTextModule {
    const name = this.modules.resolve(importer, specifier);
    let module = this.made.get(name);
    if (module) return module;
    const isFile = this.sources.paths.includes(name);
    const identifier = isFile ? pathToFileURL(path.join(this.folder, name)).href : `modyard:${name}`;
    this.names.set(identifier, name);
    const code = this.withMap(this.modules.load(name, UNMETERED), name);
    module = new vm.SourceTextModule(name === this.pausesIn ? `debugger;${code}` : code, {
      identifier,
      context: this.context,
      importModuleDynamically: (next) => {
        const importing = this.link(name, next).then(
          (linked) => (linked.evaluate().catch(() => undefined), linked),
        );
        this.onImport(importing);
        return importing;
      },
    });
    this.made.set(name, module);
    return module;
  }

  private withMap(code: string, name: string): string {
    const { sources } = this;
    const map = mapTextOf(code, name, (file) =>
      sources.paths.includes(file) ? sources.text(file) : undefined,
    );
    return map
      ? `${code}\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(map.text).toString("base64")}`
      : code;
  }
}
