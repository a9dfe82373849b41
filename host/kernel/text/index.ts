export { cleanText, decodeText, encodingWarnings, type DecodedText, type Encoding } from "./decode.js";
export { codeFrame, formatDiagnostic, formatPath, hasErrors, MAX_DIAGNOSTICS } from "./diagnostic.js";
export type { Diagnostic, Path } from "./diagnostic.js";
export { parseJson } from "./json.js";
export type { JsonArray, JsonDocument, JsonMember, JsonNode, JsonObject } from "./json-tree.js";
export { Lines, type Position } from "./lines.js";
export { printable, quote } from "./printable.js";
export { describeIssues, schemaDiagnostics } from "./schema-issues.js";
export { didYouMean, suggest } from "./suggest.js";
