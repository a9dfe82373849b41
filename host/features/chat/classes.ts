import type { Dispose } from "../../../sandbox/index.js";
import { fail } from "../../errors.js";
import type { Author } from "../../kernel/mods/for-features/author.js";
import type { BaseHost } from "../../kernel/mods/index.js";
import { type Channel, netOf } from "../../kernel/net/index.js";
import { Overridable } from "../../kernel/patches/overridable.js";
import { quote } from "../../kernel/text/index.js";
import { type ClassRow, classRows } from "./overriding.js";
import type { ClassDefinition } from "./schemas.js";
import type { ChatShape } from "./shape.js";
import { narrowed } from "./wording.js";

export type OwnedClass = ClassDefinition & { readonly author: Author };

export const BUILT_IN_CLASSES: readonly ClassDefinition[] = [
  { id: "say" },
  { id: "me", label: "Act", prefix: "/me", format: "* {name} {text}" },
  {
    id: "whisper",
    label: "Whisper",
    prefix: ["/w", "/whisper"],
    format: "{name} → {to}: {text}",
    direct: true,
  },
  { id: "system", format: "{text}" },
  { id: "rules" },
];

const ENDS_IN_WORD = /[\p{L}\p{N}]$/u;

const prefixesOf = ({ prefix = [] }: ClassDefinition): string[] =>
  [prefix].flat().map((one) => one.toLowerCase());

/** The chat classes, by id and by prefix. */
export class Classes {
  private readonly byId = new Map<string, OwnedClass>();
  private readonly byPrefix = new Map<string, OwnedClass>();
  private longestPrefix = 0;

  private readonly games = new Map<string, ClassDefinition>();
  private readonly overridable: Overridable<ClassRow>;

  constructor(
    host: BaseHost,
    private readonly channel: Channel<ChatShape>,
  ) {
    const changed = (id: string): number => (this.hint(id), netOf(host).players().length);
    this.overridable = new Overridable(host, { ...classRows(this.games), changed });
  }

  /** With mods' overrides. */
  get(id: string): OwnedClass | undefined {
    const [chatClass, changes] = [this.byId.get(id), this.overridable.changes.get(id)];
    return chatClass && changes ? { ...chatClass, ...changes } : chatClass;
  }

  define(author: Author, definition: ClassDefinition): Dispose {
    const { id } = definition;
    const prefixes = prefixesOf(definition);
    if (this.byId.has(id)) fail("already-defined", `There is already a chat class ${quote(id)}.`);
    for (const prefix of prefixes) {
      const holder = this.byPrefix.get(prefix);
      if (holder)
        fail("already-defined", `The prefix ${quote(prefix)} belongs to chat class ${quote(holder.id)}.`);
    }
    const chatClass = { ...definition, author };
    this.byId.set(id, chatClass);
    for (const prefix of prefixes) {
      this.byPrefix.set(prefix, chatClass);
      this.longestPrefix = Math.max(this.longestPrefix, prefix.length);
    }
    if (!author.mod) this.games.set(id, definition);
    this.overridable.touch(id);
    this.hint(id);
    return () => {
      if (this.byId.get(id) !== chatClass) return;
      this.byId.delete(id);
      for (const prefix of prefixes) this.byPrefix.delete(prefix);
      this.games.delete(id);
      this.overridable.touch(id);
      this.hint(id);
    };
  }

  /** The class with the longest prefix that starts the line, and the rest of the line. */
  match(line: string): { chatClass: OwnedClass; text: string } | undefined {
    for (let length = Math.min(line.length, this.longestPrefix); length > 0; length--) {
      const [prefix, rest] = [line.slice(0, length), line.slice(length)];
      const chatClass =
        this.byPrefix.get(prefix.toLowerCase()) ?? this.byPrefix.get(narrowed(prefix).toLowerCase());
      if (!chatClass) continue;
      const mayAbut = chatClass.noSpaceAfter && !ENDS_IN_WORD.test(prefix);
      if (mayAbut || !/^\p{Default_Ignorable_Code_Point}*[^\s\p{Default_Ignorable_Code_Point}]/u.test(rest))
        return { chatClass: this.get(chatClass.id)!, text: rest.trimStart() };
    }
    return undefined;
  }

  private hint(id: string): void {
    const chatClass = this.get(id);
    const prefixes = chatClass ? prefixesOf(chatClass) : [];
    const hint = { id, label: chatClass?.label ?? id, prefixes };
    this.channel.share(`class:${id}`, prefixes.length > 0 ? hint : undefined);
  }
}
