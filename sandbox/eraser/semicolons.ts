import type { Token } from "./namespaces.js";

/** A line that starts with one of these goes on with the expression before it. */
const CONTINUES = /^([*[(`+/-]|in$|instanceof$)/;
/** After one of these, a word is still part of the same type. */
const UNFINISHED = /^([:|&,=.?]|=>|as|satisfies|is|keyof|typeof|extends|implements)$/;

/**
 * Notices where erasing would join two statements or class members that no semicolon parts, as it would
 * `x = 1` and `public *g() {}` on the next line.
 */
export class Semicolons {
  private lastErased = -2;
  private depth = 0;
  /** Whether a statement or member began among the tokens just erased. */
  private begun = false;

  constructor(
    private readonly code: string,
    private readonly tokens: readonly Token[],
  ) {}

  /** Call it for each erased token, in order. Says whether a semicolon must take this one's place. */
  isNeededFor(index: number): boolean {
    const { code, tokens } = this;
    if (index !== this.lastErased + 1) [this.depth, this.begun] = [0, false];
    this.lastErased = index;
    const text = this.text(index);
    const startsLine = index > 0 && code.slice(tokens[index - 1]!.end, tokens[index]!.start).includes("\n");
    if (this.depth === 0 && startsLine && /^[\p{L}_$]/u.test(text))
      this.begun ||= !UNFINISHED.test(this.text(index - 1)) && !UNFINISHED.test(text);
    if (/^([{([<]|\$\{)$/.test(text)) this.depth++;
    else if (/^[})\]>]$/.test(text)) this.depth--;
    return (
      this.begun &&
      this.depth === 0 &&
      tokens[index + 1]?.isType === false &&
      CONTINUES.test(this.text(index + 1))
    );
  }

  private text(index: number): string {
    return this.code.slice(this.tokens[index]!.start, this.tokens[index]!.end);
  }
}
