/** Events and aborting, as in the DOM Standard, for targets that are in no tree. */

type Listener = ((event: Event) => unknown) | { handleEvent(event: Event): unknown } | null | undefined;
type ListenOptions = boolean | { capture?: boolean; once?: boolean; signal?: AbortSignal } | undefined;
type EventOptions =
  { bubbles?: boolean; cancelable?: boolean; composed?: boolean; detail?: unknown } | undefined;

const stopped = new WeakSet<Event>();
const captures = (options: ListenOptions): boolean =>
  Boolean(typeof options === "object" ? options?.capture : options);

export class DOMException extends Error {
  constructor(message = "", name = "Error") {
    super(message);
    this.name = name;
  }
}

export class Event {
  readonly type: string;
  readonly bubbles: boolean;
  readonly cancelable: boolean;
  readonly composed: boolean;
  readonly isTrusted = false;
  readonly timeStamp = performance.now();
  defaultPrevented = false;
  target: EventTarget | null = null;
  currentTarget: EventTarget | null = null;

  constructor(type: string, options?: EventOptions) {
    this.type = String(type);
    this.bubbles = Boolean(options?.bubbles);
    this.cancelable = Boolean(options?.cancelable);
    this.composed = Boolean(options?.composed);
  }

  preventDefault(): void {
    this.defaultPrevented ||= this.cancelable;
  }

  /** There is no other target for it to reach. */
  stopPropagation(): void {}

  stopImmediatePropagation(): void {
    stopped.add(this);
  }
}

export class CustomEvent extends Event {
  readonly detail: unknown;

  constructor(type: string, options?: EventOptions) {
    super(type, options);
    this.detail = options?.detail ?? null;
  }
}

export class EventTarget {
  readonly #byType = new Map<string, Set<{ listener: Listener; capture: boolean; once: boolean }>>();

  addEventListener(type: string, listener: Listener, options?: ListenOptions): void {
    const { once = false, signal } = (typeof options === "object" && options) || {};
    const capture = captures(options);
    const entries = this.#byType.get(String(type)) ?? new Set();
    if (!listener || signal?.aborted) return;
    for (const entry of entries) if (entry.listener === listener && entry.capture === capture) return;
    const entry = { listener, capture, once };
    this.#byType.set(String(type), entries.add(entry));
    signal?.addEventListener("abort", () => entries.delete(entry));
  }

  removeEventListener(type: string, listener: Listener, options?: ListenOptions): void {
    const entries = this.#byType.get(String(type));
    for (const entry of entries ?? [])
      if (entry.listener === listener && entry.capture === captures(options)) entries!.delete(entry);
  }

  /** A listener that throws is the mod's fault, and the others still run. */
  dispatchEvent(event: Event): boolean {
    if (!(event instanceof Event)) throw new TypeError("dispatchEvent takes an Event.");
    const entries = this.#byType.get(event.type);
    event.target = event.currentTarget = this;
    for (const entry of [...(entries ?? [])]) {
      if (stopped.has(event) || !entries!.has(entry)) continue;
      if (entry.once) entries!.delete(entry);
      try {
        if (typeof entry.listener === "function") entry.listener.call(this, event);
        else entry.listener!.handleEvent(event);
      } catch (error) {
        void Promise.reject(error);
      }
    }
    stopped.delete(event);
    event.currentTarget = null;
    return !event.defaultPrevented;
  }
}

let abort: (signal: AbortSignal, reason: unknown) => AbortSignal;

export class AbortSignal extends EventTarget {
  onabort: ((event: Event) => unknown) | null = null;
  #reason: unknown;

  static {
    abort = (signal, reason = new DOMException("This operation was aborted", "AbortError")) => {
      if (signal.aborted) return signal;
      signal.#reason = reason;
      signal.dispatchEvent(new Event("abort"));
      return signal;
    };
  }

  constructor() {
    super();
    this.addEventListener("abort", (event) => this.onabort?.(event));
  }

  static abort(reason?: unknown): AbortSignal {
    return abort(new AbortSignal(), reason);
  }

  /** In game time. */
  static timeout(ms: number): AbortSignal {
    const signal = new AbortSignal();
    setTimeout(
      () => abort(signal, new DOMException("The operation was aborted due to timeout", "TimeoutError")),
      ms,
    );
    return signal;
  }

  static any(sources: Iterable<AbortSignal>): AbortSignal {
    const signal = new AbortSignal();
    for (const source of sources) {
      if (source.aborted) return abort(signal, source.reason);
      source.addEventListener("abort", () => abort(signal, source.reason), { signal });
    }
    return signal;
  }

  get aborted(): boolean {
    return this.#reason !== undefined;
  }

  get reason(): unknown {
    return this.#reason;
  }

  throwIfAborted(): void {
    if (this.aborted) throw this.#reason;
  }
}

export class AbortController {
  readonly signal = new AbortSignal();

  abort(reason?: unknown): void {
    abort(this.signal, reason);
  }
}
