import makeEraser from "#embedded/eraser";
import type { Purse } from "./billing.js";
import { isStackOverflow } from "./errors.js";
import { FaultError } from "./fault.js";
import { JSX_FACTORY } from "./mailbox.js";

/** Honest code takes about 10 steps a character. */
const STEPS_PER_CHAR = 100;
const MAX_STEPS = 30_000_000;
type Options = Parameters<typeof transform>[1];
const TYPES: Options = { transforms: ["typescript"] };
const JSX: Options = {
  transforms: ["typescript", "jsx"],
  jsxPragma: JSX_FACTORY,
  jsxFragmentPragma: "null",
  production: true,
};
const { transform, meter } = makeEraser();

/** Strips the types from a script, keeping every line and column where it is. JSX becomes calls on the same lines. */
export function stripTypes(source: string, file: string, purse?: Purse): string {
  const affordable = purse ? purse.fuelLeft() : Infinity;
  const budget = (meter.stepsLeft = Math.min(MAX_STEPS, affordable, 10_000 + source.length * STEPS_PER_CHAR));
  try {
    return transform(source, { ...(/x$/i.test(file) ? JSX : TYPES), disableESTransforms: true }).code;
  } catch (error) {
    // Not the script's doing: a bundler has made the eraser lean on a helper that a worker's copy lacks.
    if (error instanceof ReferenceError) throw error;
    if (meter.stepsLeft < 0 && budget === affordable) {
      throw new FaultError({
        code: "out-of-fuel",
        message: `The fuel ran out while compiling ${file}.`,
        file,
      });
    }
    if (meter.stepsLeft < 0 || isStackOverflow(error)) {
      throw new FaultError({
        code: "source-too-large",
        message: `${file} is nested too deeply to parse.`,
        file,
      });
    }
    const { message, loc } = error as Error & { loc?: { line: number; column: number } };
    const reason = message.replace(/ \(\d+:\d+\)$/, "");
    throw new FaultError({
      code: "syntax-error",
      message: reason,
      file,
      line: loc?.line,
      column: loc?.column,
    });
  } finally {
    purse?.charge(budget - meter.stepsLeft);
    meter.stepsLeft = Infinity;
  }
}
