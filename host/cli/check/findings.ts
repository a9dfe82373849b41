import minVersion from "semver/ranges/min-version.js";
import { permissionsOf } from "../type-writer/index.js";
import {
  type Fault,
  type BaseHost,
  kernelOf,
  type ModPackage,
  type ModSource,
} from "../../kernel/mods/index.js";
import { API_VERSION } from "../../kernel/mods/reading/manifest.js";
import { readPackage } from "../../kernel/mods/reading/package.js";
import { hostContentOf } from "../../features/content/index.js";
import { checkModRules } from "../../features/rules/index.js";
import { decodeText, type Diagnostic, encodingWarnings } from "../../kernel/text/index.js";
import type { ShelvedMod } from "../shelf.js";
import { scriptsOf } from "../../node/build/needs.js";
import { useFaults } from "./permissions.js";
import { scriptFaults } from "./scripts.js";
import { sourceMapFaults } from "./source-maps.js";
import { translationFaults } from "./translations.js";

export interface Finding extends Fault {
  severity: Diagnostic["severity"];
  shelved: ShelvedMod;
  path?: Diagnostic["path"];
}

export const isError = ({ severity }: Finding): boolean => severity === "error";

/** What may be there after all, once the mods that a lone mod builds on are loaded, or its script has run. */
const UNSURE = ["unknown-row", "broken-reference"];
const PATCHES = /content\s*\.\s*patch\b/i;

/** Empty mods in place of those that a lone mod depends on. */
function standIns({ manifest }: ModPackage): ModSource[] {
  return Object.entries(manifest!.dependencies)
    .filter(([id]) => id !== manifest!.id)
    .map(([id, range]) => {
      const version = minVersion(range)?.version ?? "1.0.0";
      return { files: { "mod.json": JSON.stringify({ id, version, api: API_VERSION }) } };
    });
}

/** Of the scripts, and of the JSON files that one may import, those that `run` would warn of. */
function guessedEncodings(mod: ModPackage): Fault[] {
  const own = ["mod.json", ...(mod.manifest?.rules ?? [])].map((file) => file.toLowerCase());
  const data = [...mod.files.keys()].filter(
    (file) => /\.json$/i.test(file) && !own.includes(file.toLowerCase()),
  );
  return [...scriptsOf(mod), ...data].flatMap((file) =>
    encodingWarnings(decodeText(mod.files.get(file)!)).map(({ code, message }) => ({ code, message, file })),
  );
}

function withoutScript({ manifest, files }: ModPackage): ModSource {
  return { files: { ...Object.fromEntries(files), ...(manifest!.main && { [manifest!.main]: "" }) } };
}

/** Finds what is wrong with mods, running none of their code. */
class Inspection {
  private readonly found = new Map<string, Finding>();
  private readonly sound = new Map<ModPackage, ShelvedMod>();

  constructor(private readonly host: BaseHost) {}

  async inspect(shelved: ShelvedMod): Promise<void> {
    const { host } = this;
    const offered = kernelOf(host).offered();
    const permissions = permissionsOf(offered).map(([name]) => name);
    const mod = readPackage(shelved.source, host.limits, permissions);
    this.add("error", shelved, mod.errors);
    this.add("warning", shelved, mod.warnings);
    if (mod.errors.length === 0) {
      this.sound.set(mod, shelved);
      const problems = checkModRules(host, { manifest: mod.manifest!, files: mod.files });
      for (const problem of problems) this.add(problem.severity, shelved, [problem]);
    }
    this.add("warning", shelved, guessedEncodings(mod));
    this.add("warning", shelved, sourceMapFaults(mod, host.limits));
    const { source, errors, failed } = await shelved.build();
    const built = readPackage(source, host.limits, permissions);
    const scripts = scriptsOf(built).filter((file) => !failed.has(file));
    this.add("error", shelved, errors);
    if (!built.buildFault) this.add("error", shelved, await scriptFaults(host, built, scripts));
    for (const file of mod.manifest ? scriptsOf(mod) : []) {
      if (mod.files.get(file)!.length <= host.limits.sourceBytes)
        this.add("error", shelved, useFaults(mod, file, offered));
    }
  }

  /** Loads the mods without their scripts, which shows how they fit together. */
  async rehearse(alone: boolean): Promise<void> {
    const note =
      (severity: Finding["severity"]) =>
      ({ mod: id, cause, ...fault }: Fault & { mod?: string; cause?: unknown }) => {
        for (const [mod, shelved] of this.sound) {
          if (mod.id !== id) continue;
          const unseen = UNSURE.includes(fault.code) ? this.unseenBy(mod, alone) : undefined;
          const message = `${fault.message} That is no error if ${unseen} adds it.`;
          this.add(unseen ? "warning" : severity, shelved, [unseen ? { ...fault, message } : fault]);
        }
      };
    this.host.watch("fault", note("error"));
    this.host.watch("warning", note("warning"));
    const sources = [...this.sound.keys()].flatMap((mod) => [
      withoutScript(mod),
      ...(alone ? standIns(mod) : []),
    ]);
    await this.host.load(sources, { grant: "all" });
    const content = hostContentOf(this.host);
    for (const [mod, shelved] of this.sound) {
      if (content && mod.manifest!.permissions.includes(content.name))
        this.add("warning", shelved, translationFaults(content, mod));
    }
  }

  /** What could add rows that the rehearsal does not show. */
  private unseenBy({ manifest }: ModPackage, alone: boolean): string | undefined {
    const needed = Object.keys(manifest!.dependencies);
    if (alone && needed.length > 0) return `"${needed.join('" or "')}"`;
    const patcher = [...this.sound.keys()].find(
      (mod) =>
        [manifest!.id, ...needed].includes(mod.id) &&
        scriptsOf(mod).some((file) => PATCHES.test(decodeText(mod.files.get(file)!).text)),
    );
    return patcher && `the script of "${patcher.id}"`;
  }

  findings(): Finding[] {
    const where = ({ shelved, file }: Finding): string => shelved.pathOf(file);
    return [...this.found.values()].sort(
      (a, b) =>
        Number(where(a) > where(b)) - Number(where(a) < where(b)) ||
        (a.line ?? 0) - (b.line ?? 0) ||
        (a.column ?? 0) - (b.column ?? 0),
    );
  }

  private add(severity: Finding["severity"], shelved: ShelvedMod, faults: readonly Fault[]): void {
    for (const fault of faults) {
      const key = JSON.stringify([shelved.place, fault.file, fault.line, fault.column, fault.message]);
      if (!this.found.has(key)) this.found.set(key, { ...fault, severity, shelved });
    }
  }
}

/** Checks one mod by itself, or several as a set. `host` must be new, and is of no use afterwards. */
export async function findProblems(host: BaseHost, shelf: readonly ShelvedMod[]): Promise<Finding[]> {
  const inspection = new Inspection(host);
  for (const event of ["fault", "warning"] as const) host.watch(event, () => undefined);
  for (const shelved of shelf) await inspection.inspect(shelved);
  await inspection.rehearse(shelf.length === 1);
  return inspection.findings();
}
