export type { Conflict, RowChange } from "../../kernel/patches/index.js";
export { addContent } from "./add-content.js";
export type { Asset } from "./assets/names.js";
export type { Content, ContentOptions } from "./content.js";
export { assetRef, defineTable, rowRef, type Table } from "./define-table.js";
