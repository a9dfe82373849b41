import type { Value } from "../../../sandbox/schemas.js";
import type { Reply } from "../../kernel/net/index.js";

export const CHAT_CHANNEL = "modyard.chat";
/** The UTF-16 units that one character of a message may take: enough for the longest emoji. */
export const UNITS_PER_CHAR = 16;

/** A part of a line with a look of its own. */
export interface ChatSpan {
  readonly text: string;
  /** Safe for CSS `color`. */
  readonly color?: string;
  readonly bold?: boolean;
}

/** Text, plain or in parts. */
export type ChatText = string | readonly (string | ChatSpan)[];

/** A message as those who heard it hold it. Draw every part as text. */
export interface ChatMessage {
  /** Rises with each message. */
  readonly id: number;
  /** The id of its chat class; or "command" for a command's answer, which alone may have several lines. */
  readonly class: string;
  /** The whole of what is shown: the class's format, filled in. */
  readonly line: string;
  /** The same line in parts, if any has a look of its own. */
  readonly spans?: readonly ChatSpan[];
  readonly text: string;
  /** What its sender attached, for your own page to use. */
  readonly data?: Value;
  /** What the speaker is shown as. */
  readonly name: string;
  /** The speaking player's id. Absent if they are anonymous, or no player spoke. */
  readonly speaker?: string;
  /** The mod that sent it, if one did. */
  readonly mod?: string;
  /** Safe for CSS `color`. */
  readonly color?: string;
  /** Safe for CSS `font-family`. */
  readonly font?: string;
  /** Milliseconds since 1970, if its class shows timestamps. */
  readonly sentAt?: number;
}

/** A chat class that players can type, for hints and completion. */
export interface ChatClassHint {
  readonly id: string;
  readonly label: string;
  readonly prefixes: readonly string[];
}

export interface ChatShape {
  state: {
    maxChars: number;
    [key: `class:${string}`]: ChatClassHint;
    [key: `message:${number}`]: ChatMessage;
  };
  requests: { say(line: string): Reply };
}
