import { API_MODULE } from "../../../sandbox/mailbox.js";
import type { ModPackage } from "../../kernel/mods/index.js";
import { type Draft, isScript, textOf } from "./draft.js";
import { isShipped } from "./shipped.js";

const IMPORT = /\b(?:from|import)\s{0,80}\(?\s{0,80}["'`]([^"'`\n.][^"'`\n]{0,300})["'`]/g;
const NEW_SYNTAX = /@[\p{L}_$(]|\b(?:using|accessor|namespace|module)[ \t]+[\p{L}_$#]|\.c[jt]s["']/u;

/** The mod's own scripts, without its tests and tools. */
export function scriptsOf({ files, manifest }: Pick<ModPackage, "files" | "manifest">): string[] {
  // In any other mod, JSX is the source of something else.
  const hasPanels = manifest?.permissions.some((name) => /^(modyardP|p)anels$/.test(name));
  const isOwn = (file: string): boolean => isScript(file) || (!!hasPanels && /\.[jt]sx$/i.test(file));
  return [...files.keys()]
    .filter((file) => file === manifest?.main || (isOwn(file) && isShipped(file)))
    .sort();
}

/** The scripts that import a package, or have syntax that the sandbox lacks. A glance rules out most. */
export async function needsBundling(draft: Draft): Promise<Set<string>> {
  const needy = new Set<string>();
  for (const file of scriptsOf(draft)) {
    if (draft.files.get(file)!.length > draft.limits.sourceBytes + draft.limits.wasmBytes) continue;
    const text = textOf(draft, file);
    const imports =
      draft.folder !== undefined && [...text.matchAll(IMPORT)].some(([, name]) => name !== API_MODULE);
    if (!imports && !NEW_SYNTAX.test(text)) continue;
    const { beyondSandbox } = await import("./syntax.js");
    if (beyondSandbox(text, file, draft.folder !== undefined) ?? (imports || /^\s{0,80}@\w/m.test(text)))
      needy.add(file);
  }
  return needy;
}
