/** `npm run docs` writes the generated pages; with `--check` it fails if one is out of date. */
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { format, resolveConfig } from "prettier";

/** Every module in scripts/docs with a default export yields pages: their text by path. */
type Generator = { default?: () => Promise<Record<string, string>> | Record<string, string> };

for (const name of readdirSync("scripts/docs")) {
  const generator = (await import(`./docs/${name}`)) as Generator;
  for (const [filepath, draft] of Object.entries((await generator.default?.()) ?? {})) {
    const text = await format(draft, { ...(await resolveConfig(filepath)), filepath });
    if (!process.argv.includes("--check")) writeFileSync(filepath, text);
    else if (!existsSync(filepath) || readFileSync(filepath, "utf8") !== text) {
      console.error(`${filepath} is out of date: run "npm run docs".`);
      process.exitCode = 1;
    }
  }
}
