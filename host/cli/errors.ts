export const cliErrors = {
  "no-mods": "The path holds no mod: neither a mod.json, nor folders or zips that have one.",
  "bad-game": "The file given to `--game` cannot be loaded, or does not give a game's definitions.",
  "unknown-function": "The mod uses a function that the capability does not have.",
  "bad-source-map": "A warning: a script names a source map that is missing, or cannot be read.",
  "left-out":
    "A warning: `modyard items` met a function, or something else that only running the file would give.",
  "folder-not-empty": "`modyard new` writes only into a new or empty folder.",
  "file-unwritable": "The system refused to write the file.",
} as const;
