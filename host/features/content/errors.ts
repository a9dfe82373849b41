export const contentErrors = {
  "unknown-table": "The game has no table of this name.",
  "bad-csv": "The file has no header with the column `id`, or a line that does not fit the header.",
  "ambiguous-number": "A number such as 1,234 could be a thousand times more or less. Write it another way.",
  "bad-condition": "A patch's `$when` is not a condition, or names a setting that the mod does not have.",
  "bad-asset": "The asset is damaged, too large, could run script or fetch, or may not replace the game's.",
  "bad-language": "The name is not a language code, such as `es` or `pt-BR`.",
  "bad-message": "The translation is not valid ICU message syntax, or is too long.",
  "missing-translation": "A warning: a language lacks a message that the mod has in another.",
  "unknown-message": "A warning: the key names a message that nobody has.",
} as const;
