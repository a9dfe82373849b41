export { checkTaken, gridOf, itemSchema, type Layout, layoutFields, rectangleSchema } from "./layout.js";
