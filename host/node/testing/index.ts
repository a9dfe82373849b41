/** `modyard/testing`: runs a mod in the real sandbox, under any test runner. */
export type { BuiltIns } from "../../built-ins.js";
export type { FoundControl } from "./finding.js";
export type { Divergence, Replayed } from "../replay/outcome.js";
export { replayMod } from "./replay-mod.js";
export type { Game } from "./stage.js";
export { testMod } from "./test-mod.js";
export type { TestedMod, TestOptions } from "./tested-mod.js";
