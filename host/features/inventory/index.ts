export { readCatalog } from "./catalog/definition-file.js";
export { type Dialect, DIALECTS } from "./catalog/dialects.js";
export { settleEstate } from "./persistence/estate.js";
