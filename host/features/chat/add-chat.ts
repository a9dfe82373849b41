import * as z from "zod";
import type { Value } from "../../../sandbox/schemas.js";
import type { Dispose } from "../../../sandbox/index.js";
import type { BaseHost } from "../../kernel/mods/index.js";
import { offerPlayers, type Reply } from "../../kernel/net/index.js";
import { chatCapability } from "./capability.js";
import { BUILT_IN_CLASSES } from "./classes.js";
import { chatHooks } from "./hooks.js";
import { Room } from "./room.js";
import { relayRuleMessages } from "./rule-messages.js";
import { classSchema, sendSchema, textSchema } from "./schemas.js";
import type { ChatText } from "./shape.js";

/** A way to speak. Players are given by their ids. */
export interface ChatClass {
  id: string;
  /** Its name in hints. */
  label?: string;
  /** What a player types first, such as "/me". The longest that matches wins, in any letter case. */
  prefix?: string | readonly string[];
  /** Lets text follow a prefix that ends in a sign at once: "//hi". */
  noSpaceAfter?: boolean;
  /** With {name}, {text} and {to}. "{name}: {text}" by default. */
  format?: ChatText;
  color?: string | ((speaker: string, text: string) => string);
  font?: string;
  /** How far from the speaker it is heard; everywhere by default. */
  range?: number;
  /** Asked for each other player in range. */
  canHear?(speaker: string, listener: string, text: string): boolean;
  /** False, or a sentence for the speaker, refuses the message. */
  canSay?(speaker: string, text: string): boolean | string;
  /** Gives the text that one listener gets in place of the message's; undefined for the same. */
  wording?(message: { listener: string; speaker: string; text: string; data?: Value }): ChatText | undefined;
  deadCanSpeak?: boolean;
  /** No client is told who spoke. */
  anonymous?: boolean;
  /** The first word names the one player who hears it. */
  direct?: boolean;
  /** Shows the time of day beside it. */
  timestamp?: boolean;
}

export interface ChatSendOptions {
  /** "say" if it has a speaker or a name, and otherwise "system". */
  class?: string;
  /** The only players who get it, beside its speaker, whatever its class's range. */
  to?: string | readonly string[];
  /** The player in whose name it is said. */
  speaker?: string;
  /** Who it is from, where no player speaks. */
  name?: string;
  anonymous?: boolean;
  /** In place of its class's. */
  color?: string;
  /** Goes with the message to hooks, to `wording` and to every listener's client. */
  data?: Value;
}

export interface ChatOptions {
  /** Further classes. One with the id of a built-in class takes its place. */
  classes?: readonly ChatClass[];
  /** What an anonymous speaker is shown as; "Someone" by default. */
  anonymousName?: string;
  /** For classes that do not say; false by default. */
  timestamps?: boolean;
  /** The clock of timestamps, which only clients see; `Date.now` by default. */
  now?(): number;
}

export interface Chat {
  /** Sends a message, to everyone unless `to` or its class says otherwise. */
  send(text: ChatText, options?: ChatSendOptions): Reply;
  /** Takes a line as if the player had typed it, with its prefix or command. No rate limit applies. */
  say(player: string, line: string): Reply;
  /** Gives the function that takes the class away. */
  defineClass(chatClass: ChatClass): Dispose;
}

const lineSchema = z.string();

/** Lets players talk, and offers mods the capabilities `chat` and `players`. */
export function addChat(host: BaseHost, options: ChatOptions = {}): Chat {
  const { classes = [], anonymousName = "Someone", timestamps = false, now = Date.now } = options;
  const room = new Room(host, { anonymousName, timestamps, now });
  const { authors } = room;
  const chat: Chat = {
    send: (text, sendOptions = {}) =>
      room.send(
        authors.game,
        authors.fromGame("chat.send", textSchema, text),
        authors.fromGame("chat.send", sendSchema, sendOptions),
      ),
    say: (player, line) => room.say(player, authors.fromGame("chat.say", lineSchema, line)),
    defineClass: (chatClass) =>
      room.defineClass(authors.game, authors.fromGame("Chat class", classSchema, chatClass)),
  };
  for (const builtIn of BUILT_IN_CLASSES) {
    if (!classes.some(({ id }) => id === builtIn.id)) room.defineClass(authors.game, builtIn);
  }
  for (const chatClass of classes) chat.defineClass(chatClass);
  offerPlayers(host);
  host.offer(chatCapability(room, host.limits));
  for (const hook of Object.values(chatHooks)) host.define(hook);
  relayRuleMessages(host, room);
  return chat;
}
