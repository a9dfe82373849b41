export type { SaveComparison, Saves } from "./saves.js";
