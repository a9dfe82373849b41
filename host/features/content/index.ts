export { type HostContent, hostContentOf } from "./add-content.js";
