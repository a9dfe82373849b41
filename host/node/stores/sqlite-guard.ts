/**
 * On POSIX, closing any descriptor of a file drops all of the process's locks on it, and SQLite cannot tell. The
 * next program to close the database then takes itself for the last, and deletes the log that is still in use.
 */
import { readdirSync, readFileSync, readlinkSync, statSync } from "node:fs";

/** Tells a file from another that has taken its name. Undefined if there is none. */
export function identityOf(file: string): string | undefined {
  const stats = statSync(file, { bigint: true, throwIfNoEntry: false });
  return stats && `${stats.dev}:${stats.ino}`;
}

function orNothing<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** Undefined where that cannot be read, as when the process is out of descriptors. */
const holdsLock = (descriptor: string): boolean | undefined =>
  orNothing(() => readFileSync(`/proc/self/fdinfo/${descriptor}`, "latin1").includes("\nlock:"));

/** The descriptors through which this process has locked these files. Only Linux tells. */
function lockingDescriptors(files: readonly string[]): string[] {
  const isOurs = (descriptor: string): boolean =>
    files.includes(orNothing(() => readlinkSync(`/proc/self/fd/${descriptor}`)) ?? "");
  return (orNothing(() => readdirSync("/proc/self/fd")) ?? []).filter(isOurs).filter(holdsLock);
}

/** Gives a function that says whether these open files still have their names and, where that shows, their locks. */
export function guard(files: readonly string[]): () => boolean {
  const identities = files.map(identityOf);
  const descriptors = lockingDescriptors(files);
  return () =>
    files.every((file, index) => identityOf(file) === identities[index]) &&
    descriptors.every((descriptor) => holdsLock(descriptor) !== false);
}
