export type { Exchange } from "./exchange.js";
