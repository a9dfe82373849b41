import type { Link } from "./postgres-link.js";
import type { Statements } from "./postgres-sql.js";

interface News {
  token: string;
  wanted: string[];
  parcels: string[];
}

/** Timers that were set for the same moment fire up to a millisecond or so apart. */
const GATHER_MS = 2;

/** Makes one statement of the polls of all the servers on a connection, so that an idle one costs next to nothing. */
export class Polls {
  private next: { tokens: string[]; answers: Promise<Map<string, News>> } | undefined;

  constructor(
    private readonly link: Link,
    private readonly sql: Statements,
    private readonly everyMs: number,
  ) {}

  /** The time to the next beat, on which all the servers poll. */
  nextInMs(): number {
    const leftMs = this.everyMs - (performance.now() % this.everyMs);
    return leftMs > GATHER_MS ? leftMs : leftMs + this.everyMs;
  }

  /** Renews a tenure. Gives nothing if it has ended. */
  async ask(token: string): Promise<News | undefined> {
    const { tokens, answers } = (this.next ??= { tokens: [], answers: this.send() });
    tokens.push(token);
    return (await answers).get(token);
  }

  private async send(): Promise<Map<string, News>> {
    await new Promise((resolve) => setTimeout(resolve, GATHER_MS));
    const rows = await this.link.query<News>(this.sql.poll, () => {
      const { tokens } = this.next!;
      this.next = undefined;
      return [tokens];
    });
    return new Map(rows.map((row) => [row.token, row]));
  }
}
