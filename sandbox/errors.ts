/** An error with a stable `code`; docs/reference/errors.md lists them. Expected refusals are values instead. */
export class ModyardError extends Error {
  override readonly name = "ModyardError";

  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

/** An error that the guest is to see as one of a standard class, such as TypeError. It has a code only at a limit. */
export class GuestError extends ModyardError {
  constructor(
    readonly className: string,
    message: string,
    code = "",
  ) {
    super(code, message);
  }
}

/** Whether the platform threw this because its stack was full. Firefox has a class of its own for that. */
export function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError || (error instanceof Error && error.name === "InternalError");
}

/** What each code means and what to do about it. */
export const sandboxErrors = {
  "out-of-fuel":
    "One call used its whole fuel budget. Spread the work over ticks, or move it to a job or to WebAssembly.",
  "out-of-memory": "The mod filled its fixed memory, and its instance was dropped. Keep less data alive.",
  "stack-overflow": "The mod recursed too deeply.",
  "script-error": "The mod threw an error, or left a promise rejected.",
  "syntax-error": "A script of the mod does not parse.",
  "bad-import":
    'An import names neither one of the mod\'s own files nor something that "modyard/mod" offers.',
  "source-too-large": "A script is larger than `sourceBytes`, or takes too much work to parse.",
  "bad-value":
    "A value cannot be copied across the sandbox: it is too large, too deep, cyclic or not plain data.",
  "bad-argument": "An argument does not match the function's declaration.",
  "too-many-instances": "The platform has no room for another sandbox. Unload a mod first.",
  "engine-failure": "The mod's instance failed in an unforeseen way, and was dropped.",
} as const;
