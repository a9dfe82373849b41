export { fromBase64, toBase64 } from "../../kernel/net/base64.js";
