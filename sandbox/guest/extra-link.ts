/** What the runtime shares with the scripts of extras, which are bundled apart from it. */
import { take } from "./bytes.js";
import { errorClasses, fields, mailbox } from "./link.js";
import { promised, wrappers } from "./stubs.js";

const { defineProperty } = Object;

/** Defines properties as the platform's own are: not enumerable, and free for a mod to replace. */
function define(values: object, on: object = globalThis): void {
  for (const [key, value] of Object.entries(values))
    defineProperty(on, key, { value, writable: true, configurable: true });
}

const link = { define, errorClasses, fields, mailbox, promised, take, wrappers };
export type Link = typeof link;

export const install = (script: (given: Link, host: unknown) => void) => (host: unknown) =>
  script(link, host);
