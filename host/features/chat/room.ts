import * as z from "zod";
import type { Dispose } from "../../../sandbox/index.js";
import { type Commands, runCommand } from "../commands/index.js";
import { fail } from "../../errors.js";
import { type Author, Authors } from "../../kernel/mods/for-features/author.js";
import type { BaseHost } from "../../kernel/mods/index.js";
import {
  Allowance,
  type Net,
  netOf,
  type Player,
  refuse,
  type Reply,
  unknownPlayer,
} from "../../kernel/net/index.js";
import { quote } from "../../kernel/text/index.js";
import { Classes, type OwnedClass } from "./classes.js";
import { History } from "./history.js";
import { Post, type PostOptions } from "./post.js";
import type { ClassDefinition, SendOptions } from "./schemas.js";
import { CHAT_CHANNEL, type ChatShape, type ChatText, UNITS_PER_CHAR } from "./shape.js";
import { fromFirstSeen, narrowed } from "./wording.js";
import { Addresses } from "./addresses.js";

const FUEL_PER_VIEWER = 100;
const BURST_SECONDS = 5;
const REQUEST_CHARS_AROUND_LINE = 200;
/** A backslash, and what the slash key types in Chinese and Japanese. */
const SLIPS_FOR_SLASH = /^[\\＼、・]/;

/** One host's chat: what players type, and what the game and mods send. */
export class Room {
  readonly authors: Authors;
  private readonly addresses = new Addresses();
  private readonly classes: Classes;
  private readonly net: Net;
  private readonly history: History;
  private readonly post: Post;
  private readonly allowances = new WeakMap<Author, Allowance>();

  constructor(
    private readonly host: BaseHost,
    options: PostOptions,
  ) {
    const { limits } = host;
    this.net = netOf(host);
    const channel = this.net.channel<ChatShape>(CHAT_CHANNEL, {
      joined: (player) => this.addresses.remember(player),
      left: (player) => {
        this.addresses.remember(player);
        this.history.forget(player.id);
      },
      requests: {
        say: {
          payload: z.string(),
          perSecond: limits.chatLinesPerMinute / 60,
          burst: limits.chatLinesAtOnce,
          maxChars: Math.max(
            limits.requestChars,
            limits.chatChars * UNITS_PER_CHAR + REQUEST_CHARS_AROUND_LINE,
          ),
          handle: (player, line) => this.say(player.id, line),
        },
      },
    });
    channel.share("maxChars", limits.chatChars);
    this.authors = new Authors(host);
    this.classes = new Classes(host, channel);
    this.history = new History(channel, limits.chatHistory);
    this.post = new Post(host, this.net, this.history, options);
  }

  /** Takes a line as the player typed it. */
  say(id: string, typed: string): Reply {
    const speaker = this.net.player(id);
    if (!speaker) return unknownPlayer(id);
    const line = this.post.check(typed);
    if (!line.ok) return line;
    this.addresses.remember(speaker);
    const seen = fromFirstSeen(line.text);
    const match = this.classes.match(seen);
    const command = seen.replace(/^\S+/, narrowed);
    // A full-width slash also starts faces, such as ／(^o^)＼.
    const isCommand = match
      ? match.chatClass.author.mod && this.isGameCommand(command)
      : seen.startsWith("/") || /^\/\p{L}/u.test(command);
    if (isCommand) return this.runCommand(speaker, command.slice(1));
    if (!match && SLIPS_FOR_SLASH.test(seen) && this.classes.match(`/${seen.slice(1)}`)?.chatClass.direct)
      return refuse("unknown-command", 'Nothing was sent. Start a private message with "/".');
    const { chatClass, text } = match ?? { chatClass: this.classOf("say"), text: line.text };
    const draft = { author: this.authors.game, chatClass, speaker, text };
    if (!chatClass.direct) return this.post.send(draft);
    const address = this.addresses.read(text, this.net.players());
    return address.ok ? this.post.send({ ...draft, text: address.text, to: [address.to] }) : address;
  }

  send(author: Author, text: ChatText, options: SendOptions = {}): Reply {
    const speaker = options.speaker === undefined ? undefined : this.net.player(options.speaker);
    if (options.speaker !== undefined && !speaker) return unknownPlayer(options.speaker);
    const chatClass = this.classOf(options.class ?? (speaker || options.name ? "say" : "system"));
    if (chatClass.direct && options.to === undefined) {
      fail("bad-argument", `A message of class ${quote(chatClass.id)} needs "to".`);
    }
    const { chatDataChars } = this.host.limits;
    const dataChars = JSON.stringify(options.data)?.length ?? 0;
    if (dataChars > chatDataChars)
      fail("bad-argument", `A message's data may have ${chatDataChars} characters as JSON (chatDataChars).`);
    if (typeof options.to === "string" && !this.net.player(options.to)) return unknownPlayer(options.to);
    if (author.mod && !this.allowanceOf(author).take(this.host.timeMs)) {
      return refuse("rate-limited", "The mod is sending more than chatSendsPerSecond.");
    }
    const ids = options.to === undefined ? undefined : [...new Set([options.to].flat())];
    const to = ids?.flatMap((id) => this.net.player(id) ?? []);
    return this.post.send({ ...options, author, chatClass, text, speaker, to });
  }

  defineClass(author: Author, definition: ClassDefinition): Dispose {
    author.charge(this.net.players().length * FUEL_PER_VIEWER);
    return this.classes.define(author, definition);
  }

  /** A mod's prefix never takes a line that is meant for the game, such as "/login secret". */
  private isGameCommand(line: string): boolean {
    const typed = /^\/(\S+)/.exec(line)?.[1]?.toLowerCase();
    const { commands } = this.host as BaseHost & { commands: Commands };
    return commands.list().some(({ name, mod }) => !mod && name.toLowerCase() === typed);
  }

  /** Neither the line nor the answer passes the chat's hooks, since both are the sender's alone. */
  private runCommand({ id }: Player, line: string): Reply {
    const result = runCommand(this.host, line, { sender: id });
    const show = (text: string | undefined): void => {
      if (text && this.net.player(id))
        this.history.add([id], { class: "command", line: text, text, name: "" });
    };
    if (result instanceof Promise) void result.then((late) => show(late.ok ? late.output : late.message));
    else if (!result.ok) return result;
    else show(result.output);
    return { ok: true };
  }

  private classOf(id: string): OwnedClass {
    return this.classes.get(id) ?? fail("unknown-chat-class", `There is no chat class ${quote(id)}.`);
  }

  private allowanceOf(author: Author): Allowance {
    const perSecond = this.host.limits.chatSendsPerSecond;
    const allowance = this.allowances.get(author) ?? new Allowance(perSecond, perSecond * BURST_SECONDS);
    this.allowances.set(author, allowance);
    return allowance;
  }
}
