import { lastReached } from "./search.js";

/** Both count from 1. A column counts UTF-16 code units, as editors do. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** Finds the lines of a text. The index is built on first use. */
export class Lines {
  #starts: number[] | undefined;

  constructor(readonly text: string) {}

  get count(): number {
    return this.#index().length;
  }

  positionAt(offset: number): Position {
    const starts = this.#index();
    const index = lastReached(0, starts.length - 1, (line) => starts[line]! <= offset);
    return { line: index + 1, column: offset - starts[index]! + 1 };
  }

  /** Without its line ending; empty for a line that does not exist. */
  lineText(line: number): string {
    const starts = this.#index();
    const start = starts[line - 1];
    if (start === undefined) return "";
    return this.text.slice(start, (starts[line] ?? this.text.length + 1) - 1);
  }

  #index(): number[] {
    if (this.#starts) return this.#starts;
    const starts = [0];
    for (let at = this.text.indexOf("\n"); at >= 0; at = this.text.indexOf("\n", at + 1)) starts.push(at + 1);
    return (this.#starts = starts);
  }
}
