import type { Dispose } from "../../../sandbox/index.js";
import { fail } from "../../errors.js";
import type { Author } from "../../kernel/mods/for-features/author.js";
import type { Kernel } from "../../kernel/mods/index.js";
import { quote } from "../../kernel/text/index.js";
import { checkArguments, usageOf } from "./arguments.js";
import type { CommandInfo } from "./commands.js";
import type { Declaration } from "./schemas.js";
import { fold } from "./words.js";

export const MUTATE = "mutate";
export const HELP = "help";

export interface Registered {
  readonly author: Author;
  readonly declaration: Declaration;
  readonly info: CommandInfo;
}

const rankOf = ({ author }: Registered): number => author.mod?.rank ?? -1;

/** Commands by name. Authors may share a name: the game comes first, then mods in load order. */
export class Registry {
  private readonly byName = new Map<string, readonly Registered[]>();
  private readonly warned = new WeakSet<Author>();

  constructor(private readonly warn: Kernel["warn"]) {}

  add(author: Author, declaration: Declaration): Dispose {
    const { name, help, admin, args = [] } = declaration;
    const key = fold(name);
    if (key === MUTATE)
      fail("already-defined", '"mutate NAME" runs the command NAME, so define that instead.');
    checkArguments(name, args);
    const others = this.byName.get(key) ?? [];
    if (others.some((other) => other.author === author))
      fail("already-defined", `There is a command ${quote(name)} already.`);
    const info = Object.freeze({
      name,
      ...(author.mod && { mod: author.id }),
      help,
      usage: usageOf(name, args),
      admin,
    });
    const added = { author, declaration, info };
    const sharing = [...others, added].sort((a, b) => rankOf(a) - rankOf(b));
    this.byName.set(key, sharing);
    if (others.length > 0) this.warnOfHidden(sharing[0] === added ? others[0]! : added, sharing[0]!);
    return () => {
      const rest = this.byName.get(key)?.filter((other) => other !== added) ?? [];
      if (rest.length > 0) this.byName.set(key, rest);
      else this.byName.delete(key);
    };
  }

  /** The commands that "name" or "mod:name" can mean, the first choice first. */
  find(typed: string): readonly Registered[] {
    const colon = typed.indexOf(":");
    const found = this.byName.get(fold(typed.slice(colon + 1))) ?? [];
    if (colon < 0) return found;
    const id = typed.slice(0, colon);
    const exact = found.filter(({ author }) => author.id === id);
    return exact.length > 0 ? exact : found.filter(({ author }) => fold(author.id) === fold(id));
  }

  /** By name. */
  all(): Registered[] {
    return [...this.byName.keys()].sort().flatMap((key) => this.byName.get(key)!);
  }

  /** Whether its bare name means another command. */
  isHidden(command: Registered): boolean {
    const key = fold(command.info.name);
    return this.byName.get(key)?.[0] !== command || (key === HELP && command.author.mod !== undefined);
  }

  /** Once for each mod, which could otherwise fill the game's log by defining a command again and again. */
  private warnOfHidden({ author, info }: Registered, first: Registered): void {
    if (this.warned.has(author)) return;
    this.warned.add(author);
    const owner = first.author.mod ? `"${first.author.id}"` : "The game";
    const message = `${owner} has a command ${quote(info.name)} too, so this mod's is typed "${author.id}:${info.name}".`;
    this.warn({ mod: author.id, code: "already-defined", message });
  }
}
