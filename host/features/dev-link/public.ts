export { connectDev } from "./connect-dev.js";
