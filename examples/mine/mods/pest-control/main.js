import { hooks } from "modyard/mod";

hooks.on("bugSpawn", (bug) => {
  if (bug.kind !== "crawler") bug.remove = true;
});
