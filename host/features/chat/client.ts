import type { Client, Reply } from "../../kernel/net/index.js";
import {
  CHAT_CHANNEL,
  type ChatClassHint,
  type ChatMessage,
  type ChatShape,
  type ChatSpan,
} from "./shape.js";

export type { ChatClassHint, ChatMessage, ChatSpan };

/** A player's chat, for a page to draw. */
export interface ChatClient {
  /** The latest that this player heard, oldest first. */
  readonly messages: readonly ChatMessage[];
  /** The classes that have a prefix. */
  readonly classes: readonly ChatClassHint[];
  /** The longest line that the host takes; undefined until connected. */
  readonly maxChars: number | undefined;
  /** Sends a line as typed, with its prefix or command. A refusal's `message` is for the player. */
  say(line: string): Promise<Reply>;
  /** Called when any of the above changes. Gives the function that stops listening. */
  subscribe(listener: () => void): () => void;
}

/** A view of a client's chat. It holds nothing of its own, so make as many as you like. */
export function chatOf(client: Client): ChatClient {
  const channel = client.channel<ChatShape>(CHAT_CHANNEL);
  const under = (prefix: string): unknown[] =>
    [...channel.state].filter(([key]) => key.startsWith(prefix)).map(([, value]) => value);
  return {
    get messages() {
      return (under("message:") as ChatMessage[]).sort((a, b) => a.id - b.id);
    },
    get classes() {
      return under("class:") as ChatClassHint[];
    },
    get maxChars() {
      return channel.get("maxChars");
    },
    say: (line) => channel.request("say", line),
    subscribe: (listener) => channel.subscribe(() => listener()),
  };
}
