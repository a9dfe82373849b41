export { runCommand } from "./add-commands.js";
export type { CommandResult, Commands } from "./commands.js";
export { foldName, mayStartWith, wordsIn } from "./player-names.js";
export { quotedStart } from "./words.js";
