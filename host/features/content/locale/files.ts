import type { RunningMod } from "../../../kernel/mods/index.js";
import { filesIn } from "../mod-files.js";
import { languageCode } from "./language.js";

/** `es.json` and `es/items.json` are both Spanish. */
export function localeFilesOf(
  mod: Pick<RunningMod, "files">,
): { file: string; name: string; language?: string }[] {
  return filesIn(mod, "locale")
    .filter(([file]) => /\.jsonc?(\.txt)?$/i.test(file))
    .map(([file, inner]) => {
      const name = inner.split(/[./]/)[0]!;
      return { file, name, language: languageCode(name) };
    });
}
