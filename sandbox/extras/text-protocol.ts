/** The first argument of the text extra's `host`. Counts come back in the mailbox's fields. */
export const enum TextOp {
  /** `(string)`: offers its UTF-8, and counts the bytes. */
  Encode,
  /** `(string, bytes)`: counts what was read and written. */
  EncodeInto,
  /** `(bytes, encoding, fatal)`: gives the text, or nothing if it is not valid. */
  Decode,
  /** `(string)`: each gives nothing if the string is not valid. */
  FromBase64,
  ToBase64,
}

export const ENCODINGS = ["utf-8", "utf-16le", "windows-1252"] as const;
