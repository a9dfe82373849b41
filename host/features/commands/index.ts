export { runCommand } from "./add-commands.js";
export type { CommandResult, Commands } from "./commands.js";
