/** A mod's files, as the sandbox needs them. */
export interface Sources {
  paths: readonly string[];
  bytes(path: string): Uint8Array;
  text(path: string): string;
  /** A JSON file's value. Throws a FaultError. */
  json(path: string): unknown;
}
