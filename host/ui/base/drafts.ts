/** What a player has entered and the host has not yet taken, so that news from the host does not wipe it. */
export class Drafts<Value> {
  readonly #values = new Map<string, Value>();

  constructor(private readonly element: { requestUpdate(): void }) {}

  get(key: string): Value | undefined {
    return this.#values.get(key);
  }

  set(key: string, value: Value): void {
    this.#values.set(key, value);
    this.element.requestUpdate();
  }

  drop(key: string): void {
    this.#values.delete(key);
    this.element.requestUpdate();
  }

  /** Shows `value` until the request is answered, unless the player has gone on to another. */
  async during(key: string, value: Value, request: Promise<unknown>): Promise<void> {
    this.set(key, value);
    await request;
    if (this.get(key) === value) this.drop(key);
  }

  clear(): void {
    this.#values.clear();
  }
}
