const MAX_CHARS = 16_000_000;
/** What a line takes beside its text. */
const LINE_CHARS = 48;

interface Page<Line> {
  lines: { order: number; chars: number; line: Line }[];
  chars: number;
}

/** Collects lines in bounded memory. When it is full, the mod that wrote most loses the middle half of its own. */
export class LogBook<Line extends { mod?: string }> {
  dropped = 0;
  private readonly pages = new Map<string | undefined, Page<Line>>();
  private chars = 0;
  private count = 0;

  add(line: Line, text: string): void {
    let page = this.pages.get(line.mod);
    if (!page) this.pages.set(line.mod, (page = { lines: [], chars: 0 }));
    const chars = text.length + LINE_CHARS;
    page.lines.push({ order: this.count++, chars, line });
    page.chars += chars;
    this.chars += chars;
    while (this.chars > MAX_CHARS)
      this.thin([...this.pages.values()].reduce((a, b) => (b.chars > a.chars ? b : a)));
  }

  /** In the order that they were written. */
  lines(): Line[] {
    const kept = [...this.pages.values()].flatMap((page) => page.lines);
    return kept.sort((a, b) => a.order - b.order).map(({ line }) => line);
  }

  private thin(page: Page<Line>): void {
    const { length } = page.lines;
    for (const { chars } of page.lines.splice(length >> 2, Math.ceil(length / 2))) {
      page.chars -= chars;
      this.chars -= chars;
      this.dropped++;
    }
  }
}
