import { hooks } from "modyard/mod";

hooks.on("bugSpawn", (bug) => {
  if (bug.kind === "mite" || bug.kind === "brute") bug.remove = true;
});
