import { type ErrorCode, ModyardError } from "../../errors.js";

export function messageOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  // A connection that fails on each of a host's addresses has a code and no message.
  // A DOMException's code is a number that says less than its name.
  const { code } = error as { code?: unknown };
  return error.message || (typeof code === "string" ? code : error.name);
}

/** An error of ours that says what went wrong underneath, and keeps it as its `cause`. */
export function storeError(code: ErrorCode, what: string, cause: unknown): ModyardError {
  return Object.assign(new ModyardError(code, `${what}: ${messageOf(cause)}`), { cause });
}

/** Why a store did not open: a refusal as it is, and anything else as `store-unavailable`. */
export function openingError(store: string, cause: unknown): ModyardError {
  return cause instanceof ModyardError
    ? cause
    : storeError("store-unavailable", `Cannot open ${store}`, cause);
}

export function hasCode(error: unknown, code: ErrorCode): error is ModyardError {
  return error instanceof ModyardError && error.code === code;
}

/** Whether trying again cannot help. */
export function isFinal(error: unknown): error is ModyardError {
  return error instanceof ModyardError && error.code !== "store-unavailable";
}

/** The error as `store-full` or `store-refused`, if it says that a batch was not written for what it holds. */
export function asRefusal(error: unknown): ModyardError | undefined {
  if (hasCode(error, "store-full") || hasCode(error, "store-refused")) return error;
  const { name, code } = (error ?? {}) as { name?: unknown; code?: unknown };
  const full = name === "QuotaExceededError" || code === "ENOSPC" || code === "EDQUOT";
  return full ? storeError("store-full", "The store is out of space", error) : undefined;
}
