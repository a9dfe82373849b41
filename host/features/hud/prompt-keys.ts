import type { Dispose } from "../../../sandbox/index.js";
import type { Author } from "../../kernel/mods/for-features/author.js";
import type { BaseHost } from "../../kernel/mods/index.js";

/** Where a host has input: makes a prompt's key an action that players can rebind. */
export const promptKeyBinders = new WeakMap<BaseHost, (key: string) => Dispose | undefined>();

/** A key has its action for as long as anyone runs who has used it, so that rows do not come and go with prompts. */
export class PromptKeys {
  private readonly keys = new Map<string, { users: Set<Author>; unbind: Dispose }>();

  constructor(private readonly host: BaseHost) {}

  use(author: Author, key: string): void {
    if (this.keys.get(key)?.users.add(author)) return;
    const unbind = promptKeyBinders.get(this.host)?.(key);
    if (unbind) this.keys.set(key, { users: new Set([author]), unbind });
  }

  removeAuthor(author: Author): void {
    for (const [key, { users, unbind }] of this.keys) {
      if (!users.delete(author) || users.size > 0) continue;
      this.keys.delete(key);
      unbind();
    }
  }
}
