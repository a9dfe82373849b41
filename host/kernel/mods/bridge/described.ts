import { classify, type Fault, traceOf } from "../../../../sandbox/fault.js";
import { MAX_PART_CHARS, PART_SEPARATOR } from "../../../../sandbox/mailbox.js";

/** The fault for an error that the guest has described itself, as it does for a promise that the host awaits. */
export function faultOfDescribed(described: unknown, isOwnFile: (file: string) => boolean): Fault {
  const parts = (typeof described === "string" ? described : "").split(PART_SEPARATOR, 4);
  const [code = "", name = "", message = "", stack = ""] = parts.map((part) => part.slice(0, MAX_PART_CHARS));
  return { ...traceOf(stack, isOwnFile), ...classify(code, name, message) };
}
