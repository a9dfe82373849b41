import type { Link } from "../extra-link.js";

/** Each script of this folder runs as the body of a function that is given these. */
declare global {
  const link: Link;
  /** Comes to the extra's `Native`, if it has one. */
  const host: <Result = undefined>(...args: unknown[]) => Result;
}
