/**
 * Lets mods change rows that the game defined, field by field, with history and conflicts. A feature opens a table,
 * gives it the game's own rows, and holds each mod's patches:
 *
 *     const patches = patchesOf(host);
 *     const doors = patches.open({ name: "(doors)", schema }, (ids) => redraw(ids));
 *     doors.setOriginal("gate", { locked: true });
 *     patches.settleFor(mod, () => patches.hold(mod, doors, { id, patch, locate: () => ({}) })?.switch(true));
 *     doors.get("gate");
 *
 * A patch goes when its mod stops. Conflicts of every table show in the mod manager. A feature's table has its
 * name in brackets, which a game's cannot. To let mods patch what the game defines, see overridable.ts.
 */
export type { Conflict, ConflictView } from "./conflicts.js";
export { Flaw, OPERATOR_NAMES, unknownField } from "./edits.js";
export { tableFunctions } from "./functions.js";
export { ROW_WEIGHT, type RowChange } from "./merge.js";
export { type Draft, type HeldPatch, type Patches, patchesOf } from "./patches.js";
export { foldName, inputSchemaOf, LINK_KEY, type LinkTarget, type Shape } from "./shape.js";
export type { PatchedTable } from "./table.js";
export { type Fields, isFields, same } from "./values.js";
