export type {
  Command,
  CommandArgument,
  CommandCall,
  CommandInfo,
  CommandResult,
  Commands,
} from "./commands.js";
