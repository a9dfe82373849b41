/** Those who follow something on a client. One that throws does not keep the news from the rest. */
export class Listeners<Args extends unknown[] = []> {
  private readonly entries = new Set<{ listener: (...args: Args) => void }>();

  add(listener: (...args: Args) => void): () => void {
    const entry = { listener };
    this.entries.add(entry);
    return () => void this.entries.delete(entry);
  }

  notify(...args: Args): void {
    for (const entry of [...this.entries]) {
      try {
        if (this.entries.has(entry)) entry.listener(...args);
      } catch (error) {
        console.error(error);
      }
    }
  }
}
