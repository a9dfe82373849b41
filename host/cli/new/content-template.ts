import { json, manifest, TARBALL } from "./template.js";

const ICON = `<svg xmlns="http://www.w3.org/2000/svg" width="32" height="32" viewBox="0 0 8 8">
  <path d="M4 1 7 4 4 7 1 4Z" fill="#f2b84b" />
</svg>
`;

const README = `Each file in this folder patches the game's table of the same name: foes.json or foes.csv patches "foes".

foes.json:

    { "bat": { "lives": 3, "speed": { "$multiply": 2 } }, "rat": null }

foes.csv:

    id,lives,speed
    bat,3,*2

\`modyard data --game FILE .\` prints the game's tables with your changes.
\`modyard types --game FILE\` writes schemas that give your editor completion.
`;

/** The files of a new mod with no script, by path. `table` is a patch file for one of the game's own tables. */
export function contentTemplate(
  id: string,
  permission: string,
  table: Record<string, string>,
): Record<string, string> {
  const locale = (name: string, description: string): string => json({ mod: { name, description } });
  return {
    "mod.json": manifest(id, {
      name: `@${id}:mod.name`,
      description: `@${id}:mod.description`,
      permissions: [permission],
    }),
    ...(Object.keys(table).length > 0 ? table : { "data/README.md": README }),
    "assets/icon.svg": ICON,
    "locale/en.json": locale(id, "Changes the game with no script."),
    "locale/es.json": locale(id, "Cambia el juego sin código."),
    "package.json": json({
      private: true,
      scripts: { dev: "modyard dev", check: "modyard check", bundle: "modyard bundle" },
      devDependencies: { modyard: `file:${TARBALL}` },
    }),
    ".gitignore": "node_modules\n*.zip\n",
  };
}
