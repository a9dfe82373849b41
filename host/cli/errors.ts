export const cliErrors = {
  "no-mods": "The path holds no mod: neither a mod.json, nor folders or zips that have one.",
  "bad-game": "The file given to `--game` cannot be loaded, or does not give a game's definitions.",
  "unknown-function": "The mod uses a function that the capability does not have.",
  "folder-not-empty": "`modyard new` writes only into a new or empty folder.",
  "file-unwritable": "The system refused to write the file.",
} as const;
