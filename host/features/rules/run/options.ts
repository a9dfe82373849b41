import { fail } from "../../../errors.js";
import type { RuleOptions } from "../rules.js";

export const STEP_SECONDS = { least: 0.001, most: 3600 };

export function checkRange(name: string, value: number, least: number, most: number, whole = false): number {
  if (typeof value === "number" && value >= least && value <= most && (!whole || Number.isInteger(value)))
    return value;
  return fail("bad-option", `${name} must be a ${whole ? "whole " : ""}number from ${least} to ${most}.`);
}

export function checkSeed(seed: number): number {
  return Number.isSafeInteger(seed) ? seed >>> 0 : fail("bad-option", "seed must be a whole number.");
}

export function settled({ stepSeconds = 1, seed = 0 }: RuleOptions): Required<RuleOptions> {
  return {
    stepSeconds: checkRange("stepSeconds", stepSeconds, STEP_SECONDS.least, STEP_SECONDS.most),
    seed: checkSeed(seed),
  };
}
