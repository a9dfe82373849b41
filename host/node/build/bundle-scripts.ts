import path from "node:path";
import { sizeOf } from "../../../sandbox/extras/glance.js";
import { fileFinder } from "../../../sandbox/paths.js";
import { parseJson } from "../../kernel/text/index.js";
import { type Bundle, bundleOne } from "./bundle-one.js";
import { type Draft, textOf } from "./draft.js";
import { scriptsOf } from "./needs.js";
import { Packages } from "./packages.js";
import { readTsconfig } from "./tsconfig.js";

const LICENCES = "THIRD-PARTY-LICENSES.txt";
const PATH_IN_STRING = /(\bfrom|\bimport\s?\(?)?\s{0,80}["'`]([^"'`\n]{1,512})["'`]/g;

const stemOf = (file: string): string =>
  path.posix
    .basename(file)
    .replace(/\.m?[jt]s$/i, "")
    .toLowerCase();

/** The scripts that another names in a string, other than to import them: `jobs.run("./dungeon.js", ...)`. */
function namedScripts(draft: Draft, scripts: readonly string[]): string[] {
  const strings = scripts.flatMap((file) => [...textOf(draft, file).matchAll(PATH_IN_STRING)]);
  const paths = strings.filter(([, imported, text]) => !imported && /^\.\.?\/|\.m?[jt]s$/i.test(text!));
  const stems = new Set(paths.map(([, , text]) => stemOf(text!)));
  return scripts.filter((file) => stems.has(stemOf(file)));
}

function setMain(draft: Draft, main: string): void {
  const file = fileFinder(draft.files.keys())("mod.json")!;
  const { root, lines } = parseJson(textOf(draft, file));
  const member =
    root?.type === "object" ? root.members.findLast(({ key }) => /^main$/i.test(key)) : undefined;
  if (!member) return;
  const rest = lines.text
    .slice(member.node.offset)
    .replace(/^(["'])(?:\\.|.)*?\1/, () => JSON.stringify(main));
  draft.files.set(file, Buffer.from(lines.text.slice(0, member.node.offset) + rest));
}

function write(draft: Draft, entry: string, { code, map, carried }: Bundle): void {
  const asScript = entry.replace(/(ts|[jt]sx)$/i, "js");
  const file = draft.files.has(asScript) ? entry : asScript;
  const bytes = Buffer.from(
    `${code}//# sourceMappingURL=${encodeURIComponent(path.posix.basename(file))}.map\n`,
  );
  const size = sizeOf(bytes);
  if (size > draft.limits.sourceBytes) {
    const message = `Minified with its packages, ${entry} has ${size} bytes, and the limit (sourceBytes) is ${draft.limits.sourceBytes}. Import less of them.`;
    draft.errors.push({ code: "source-too-large", message, file: entry });
  }
  draft.files.set(file, bytes).set(`${file}.map`, Buffer.from(map));
  for (const [name, { bytes }] of carried) if (!draft.files.has(name)) draft.files.set(name, bytes);
  if (entry === draft.manifest.main && file !== entry) setMain(draft, file);
}

/**
 * Bundles each script that something starts from (the mod's main script, a job's, or one that nothing imports), if
 * it leads to one of the `needy`. Each runs in an instance of its own, so the bundles share nothing.
 */
export async function bundleScripts(draft: Draft, needy: ReadonlySet<string>): Promise<void> {
  const { error } = readTsconfig(draft);
  if (error) draft.errors.push(error);
  const { main, permissions } = draft.manifest;
  const scripts = scriptsOf(draft);
  const started = new Set(
    [main ?? [], permissions.includes("jobs") ? namedScripts(draft, scripts) : []].flat(),
  );
  const packages = new Packages(draft.limits.modBytes);
  const bundles = new Map<string, Bundle>();
  const reached = new Set<string>();
  const needed = new Set<string>();
  for (const entry of new Set([...started, ...scripts])) {
    if (reached.has(entry) && !started.has(entry)) continue;
    const bundle = await bundleOne(entry, draft, packages);
    const plain = !bundle.inputs.some((file) => needy.has(file));
    if (!plain) (started.has(entry) ? draft.errors : draft.strayErrors).push(...bundle.errors);
    for (const file of bundle.inputs) {
      reached.add(file);
      if (!started.has(file)) bundles.delete(file);
      if (plain || bundle.errors.length > 0) needed.add(file);
      if (!plain && bundle.errors.length > 0) draft.failed.add(file);
    }
    if (!plain && bundle.errors.length === 0) bundles.set(entry, bundle);
  }
  const inlined = [...bundles.values()].flatMap(({ inputs }) => inputs.filter((file) => !needed.has(file)));
  for (const file of [...inlined, ...bundles.keys()]) draft.files.delete(file);
  for (const [entry, bundle] of bundles) write(draft, entry, bundle);

  const used = new Set([...bundles.values()].flatMap((bundle) => bundle.packages));
  const notices = [...new Set([...used].map((found) => packages.notice(found)))].sort();
  if (notices.length === 0) return;
  const own = draft.files.has(LICENCES) ? [textOf(draft, LICENCES)] : [];
  draft.files.set(LICENCES, Buffer.from(`${[...own, ...notices].join("\n\n")}\n`));
}
