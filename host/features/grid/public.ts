export { addGrid } from "./add-grid.js";
