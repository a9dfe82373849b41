export { type HostContent, hostContentOf } from "./add-content.js";
export { GAME } from "./assets/names.js";
export type { Table } from "./define-table.js";
export { ownerOf, referenceIn, type Source, UI } from "./locale/catalogue.js";
export { compile } from "./locale/icu.js";
export { fallbacksOf } from "./locale/language.js";
export { localeFilesOf } from "./locale/files.js";
