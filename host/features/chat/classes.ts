import type { Dispose } from "../../../sandbox/index.js";
import { fail } from "../../errors.js";
import type { Author } from "../../kernel/mods/for-features/author.js";
import type { Channel } from "../../kernel/net/index.js";
import { quote } from "../../kernel/text/index.js";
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

/** The chat classes, by id and by prefix. */
export class Classes {
  private readonly byId = new Map<string, OwnedClass>();
  private readonly byPrefix = new Map<string, OwnedClass>();
  private longestPrefix = 0;

  constructor(private readonly channel: Channel<ChatShape>) {}

  get(id: string): OwnedClass | undefined {
    return this.byId.get(id);
  }

  define(author: Author, definition: ClassDefinition): Dispose {
    const { id, label = id } = definition;
    const prefixes = [definition.prefix ?? []].flat().map((prefix) => prefix.toLowerCase());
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
    if (prefixes.length > 0) this.channel.share(`class:${id}`, { id, label, prefixes });
    return () => {
      if (this.byId.get(id) !== chatClass) return;
      this.byId.delete(id);
      for (const prefix of prefixes) this.byPrefix.delete(prefix);
      this.channel.share(`class:${id}`, undefined);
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
        return { chatClass, text: rest.trimStart() };
    }
    return undefined;
  }
}
