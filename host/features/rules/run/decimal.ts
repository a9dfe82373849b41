const EXACT_WHOLES = 2 ** 24;
/** A normal 32-bit float keeps any six digits, so no shorter decimal is missed by starting there. */
const SAFE_DIGITS = 6;
const SMALLEST_NORMAL = 2 ** -126;

/** The shortest decimal that is the same 32-bit float: 0.1 rather than 0.10000000149011612. */
export function shortest(number: number): number {
  const float = Math.fround(number);
  if (!Number.isFinite(float) || (Number.isInteger(float) && Math.abs(float) <= EXACT_WHOLES)) return float;
  for (let digits = Math.abs(float) < SMALLEST_NORMAL ? 1 : SAFE_DIGITS; ; digits++) {
    const decimal = Number(float.toPrecision(digits));
    if (Math.fround(decimal) === float) return decimal;
  }
}

/** The time of a step, without the error of multiplying by a fraction. */
export function timeOf(step: number, stepSeconds: number): number {
  return Number.isInteger(stepSeconds) ? step * stepSeconds : Number((step * stepSeconds).toPrecision(14));
}

/** The last step at or before a time, and the first at or after it. */
export const stepUpTo = (seconds: number, stepSeconds: number): number =>
  Math.floor(seconds / stepSeconds + 1e-6);
export const stepFrom = (seconds: number, stepSeconds: number): number =>
  Math.ceil(seconds / stepSeconds - 1e-6);
