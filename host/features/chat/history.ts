import type { Channel } from "../../kernel/net/index.js";
import type { ChatMessage, ChatShape } from "./shape.js";

/** The latest messages that each player heard. They are state, so a client that reconnects misses none. */
export class History {
  private readonly keysByPlayer = new Map<string, `message:${number}`[]>();
  private lastId = 0;

  constructor(
    private readonly channel: Channel<ChatShape>,
    private readonly length: number,
  ) {}

  add(receivers: readonly string[], message: Omit<ChatMessage, "id">): void {
    const id = ++this.lastId;
    const key = `message:${id}` as const;
    this.channel.set(receivers, key, { id, ...message });
    for (const player of receivers) {
      let keys = this.keysByPlayer.get(player);
      if (!keys) this.keysByPlayer.set(player, (keys = []));
      if (keys.push(key) > this.length) this.channel.set(player, keys.shift()!, undefined);
    }
  }

  forget(player: string): void {
    this.keysByPlayer.delete(player);
  }
}
