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
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - starts[low]! + 1 };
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
