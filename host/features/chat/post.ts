import type { Outcome, Value } from "../../../sandbox/schemas.js";
import type { Author } from "../../kernel/mods/for-features/author.js";
import type { BaseHost } from "../../kernel/mods/index.js";
import { distanceBetween, type Net, type Player, refuse, type Reply } from "../../kernel/net/index.js";
import type { OwnedClass } from "./classes.js";
import type { History } from "./history.js";
import { type ChatEvent, chatHooks } from "./hooks.js";
import type { ChatText } from "./shape.js";
import { fillFormat, fromFirstSeen, isLongerThan, oneLine, plainOf } from "./wording.js";

export interface Draft {
  author: Author;
  chatClass: OwnedClass;
  text: ChatText;
  data?: Value;
  speaker?: Player | undefined;
  /** Explicit receivers, in place of the class's own rules. */
  to?: readonly Player[] | undefined;
  name?: string | undefined;
  anonymous?: boolean | undefined;
  color?: string | undefined;
}

export interface PostOptions {
  anonymousName: string;
  timestamps: boolean;
  now(): number;
}

const FUEL_PER_RECEIVER = 150;
const CANNOT_SAY = "You cannot say that.";

/** The way of every message: the class's checks, the hooks, and then those who hear it. */
export class Post {
  constructor(
    private readonly host: BaseHost,
    private readonly net: Net,
    private readonly history: History,
    private readonly options: PostOptions,
  ) {}

  /** The text as it would be sent. */
  check(text: string): Reply<{ text: string }> {
    const { chatChars } = this.host.limits;
    if (isLongerThan(text, chatChars))
      return refuse("message-too-long", `A message may have ${chatChars} characters at most.`);
    const clean = oneLine(text);
    return fromFirstSeen(clean)
      ? { ok: true, text: clean }
      : refuse("empty-message", "There is nothing to say.");
  }

  send(draft: Draft): Reply {
    const reviewed = this.review(draft);
    if (!reviewed.ok) return reviewed;
    const { event } = reviewed;
    const color = draft.color ?? this.colorOf(draft, event.text);
    // A hook that rewrites the text leaves nothing for its spans to belong to.
    const isAsWritten = typeof draft.text !== "string" && oneLine(plainOf(draft.text)) === event.text;
    const wordings = this.worded(draft, event, isAsWritten ? draft.text : event.text);
    const { chatClass, speaker } = draft;
    const name = event.anonymous
      ? this.options.anonymousName
      : oneLine(speaker?.name ?? draft.name ?? event.mod);
    const to = draft.to?.length === 1 ? draft.to[0]!.name : "…";
    const { format = name ? "{name}: {text}" : "{text}", timestamp = this.options.timestamps } = chatClass;
    const message = {
      class: chatClass.id,
      data: draft.data,
      name,
      speaker: event.anonymous ? undefined : speaker?.id,
      mod: event.mod || undefined,
      color,
      font: chatClass.font,
      sentAt: timestamp ? this.options.now() : undefined,
    };
    const receivers = [...wordings].flatMap(([text, listeners]) => {
      const ids = listeners.filter((player) => this.net.player(player.id) === player).map(({ id }) => id);
      this.history.add(ids, {
        ...message,
        ...fillFormat(format, { name, text, to }),
        text: oneLine(plainOf(text)),
      });
      return ids;
    });
    this.host.fire(chatHooks.sent, { ...event, receivers });
    return { ok: true };
  }

  private review(draft: Draft): Reply<{ event: ChatEvent }> {
    const { author, chatClass, speaker } = draft;
    const written = this.check(plainOf(draft.text));
    if (!written.ok) return written;
    const allowed: Reply = speaker ? this.maySpeak(chatClass, speaker, written.text) : { ok: true };
    if (!allowed.ok) return allowed;
    const anonymous = Boolean(draft.anonymous || chatClass.anonymous);
    const original = {
      class: chatClass.id,
      text: written.text,
      speaker: speaker?.id ?? "",
      mod: author.id,
      anonymous,
      ...(draft.data !== undefined && { data: draft.data }),
    };
    const edited = this.host.fire(chatHooks.edit, original);
    const rewritten = this.check(edited.text);
    if (!rewritten.ok) return rewritten;
    // A hook can hide a speaker, but not expose one who was promised anonymity.
    const event = { ...original, text: rewritten.text, anonymous: anonymous || edited.anonymous };
    const verdict = this.host.fire(chatHooks.beforeSend, event);
    return verdict.ok ? { ok: true, event } : this.refusal(verdict.reason);
  }

  /** Those who hear it, by the text that they get. A `wording` that fails may be hiding something, so none gets the original. */
  private worded(
    draft: Draft,
    { speaker, text, data }: ChatEvent,
    usual: ChatText,
  ): Map<ChatText, readonly Player[]> {
    const audience = this.audienceOf(draft, text);
    const { wording, author } = draft.chatClass;
    if (!wording) return new Map([[usual, audience]]);
    const wordings = new Map<ChatText, Player[]>();
    let failed = false;
    for (const listener of audience) {
      const outcome: Outcome<ChatText | undefined> | false =
        !failed && author.request(wording, { listener: listener.id, speaker, text, data });
      failed = !outcome || !outcome.ok;
      const given =
        outcome && outcome.ok ? (outcome.value ?? usual) : listener === draft.speaker ? usual : "";
      const checked = this.check(plainOf(given));
      if (!checked.ok) continue;
      const own = typeof given === "string" ? checked.text : given;
      if (!wordings.get(own)?.push(listener)) wordings.set(own, [listener]);
    }
    return wordings;
  }

  private maySpeak({ author, canSay, deadCanSpeak }: OwnedClass, speaker: Player, text: string): Reply {
    if (!speaker.alive && !deadCanSpeak) return refuse("player-dead", "The dead cannot speak.");
    if (!canSay) return { ok: true };
    const outcome = author.request(canSay, speaker.id, text);
    const answer = outcome.ok && outcome.value;
    return answer === true ? { ok: true } : this.refusal(answer || "");
  }

  private refusal(reason: string): Reply<never> {
    return refuse("cannot-say", oneLine(reason.slice(0, this.host.limits.chatChars)) || CANNOT_SAY);
  }

  private colorOf({ chatClass: { author, color }, speaker }: Draft, text: string): string | undefined {
    if (typeof color !== "object") return color;
    const outcome = speaker && author.request(color, speaker.id, text);
    return outcome?.ok ? outcome.value : undefined;
  }

  /** A speaker always hears their own words. A `canHear` that fails lets nobody else. */
  private audienceOf({ author, chatClass, speaker, to }: Draft, text: string): readonly Player[] {
    const candidates = to ?? this.net.players();
    author.charge(candidates.length * FUEL_PER_RECEIVER);
    if (!speaker) return candidates;
    if (to) return to.includes(speaker) ? to : [...to, speaker];
    const { range, canHear } = chatClass;
    let failed = false;
    return candidates.filter((listener) => {
      if (listener === speaker) return true;
      if (failed || (range !== undefined && distanceBetween(speaker.position, listener.position) > range))
        return false;
      if (!canHear) return true;
      const outcome = chatClass.author.request(canHear, speaker.id, listener.id, text);
      failed = !outcome.ok;
      return outcome.ok && outcome.value;
    });
  }
}
