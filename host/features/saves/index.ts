export { putBack, saveOf } from "./transfer.js";
