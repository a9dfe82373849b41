import { fail } from "../../errors.js";
import { MESSAGE_TYPE, OPENING } from "../../kernel/net/colyseus-pieces.js";
import type { Identity } from "../../kernel/net/player.js";
import type { Server } from "../../kernel/net/server.js";
import type { Luggage } from "./luggage.js";
import { type ColyseusClient, type ColyseusRoom, CONSENTED, hasDropHooks, wrap } from "./engine.js";
import { RoomLink } from "./room-link.js";

export type Identify = (client: ColyseusClient) => Identity | undefined | Promise<Identity | undefined>;

/** One `sessionId` of Colyseus. It lasts through reconnections, each of which has a new client. */
interface Session {
  readonly identity: Identity;
  client: ColyseusClient;
  link: RoomLink;
}

/** The `id` and `name` that `onAuth` gave. Without an id, a player is known only for as long as the session. */
export function identityFromAuth({ auth, sessionId }: ColyseusClient): Identity {
  const { id, name } = (auth ?? {}) as { id?: unknown; name?: unknown };
  return {
    id: id === undefined || id === null ? sessionId : idText(id),
    ...(typeof name === "string" && { name }),
  };
}

function idText(id: unknown): string {
  // An id such as MongoDB's has a text of its own. Plain objects would all be the same player.
  if (String(id) !== String({})) return String(id);
  return fail(
    "bad-option",
    "The id that onAuth gives must be a string or a number. Or pass `identify` to rooms.open.",
  );
}

/** Keeps a host's players in step with a room's clients. */
export class Sessions {
  readonly luggage: Luggage[] = [];
  private readonly bySession = new Map<string, Session>();
  private readonly byPlayer = new Map<string, Session>();
  /** How many joins of each player are waiting for their inventories. */
  private readonly arriving = new Map<string, number>();

  constructor(
    private readonly room: ColyseusRoom,
    private readonly server: Server,
    private readonly identify: Identify,
  ) {
    room.onMessage(MESSAGE_TYPE, (client: ColyseusClient, piece: unknown) => this.receive(client, piece));
    // The game hears nothing of a client that was refused here, as of one that `onAuth` refused.
    const refused = new WeakSet<ColyseusClient>();
    wrap(room, "onJoin", async (own, client) => {
      refused.add(client);
      await this.join(client);
      refused.delete(client);
      await own();
    });
    wrap(room, "onLeave", async (own, client) => {
      this.drop(client);
      try {
        // It may wait for `allowReconnection`, after which the session is among the room's clients again.
        if (refused.has(client)) return;
        await (this.isSeated(client) ? own() : own(hasDropHooks(room) ? CONSENTED : true));
      } finally {
        if (!this.isHere(client)) this.leave(client);
        else if (!this.isSeated(client)) this.expel(client);
      }
    });
    if (!hasDropHooks(room)) return;
    wrap(
      room,
      "onReconnect",
      async (own, client) => void (await (this.isSeated(client) ? own() : this.expel(client))),
    );
    // Without `onDrop`, a broken connection goes to `onLeave`.
    if (!(room as { onDrop?: unknown }).onDrop) return;
    wrap(room, "onDrop", async (own, client) => {
      this.drop(client);
      if (this.isSeated(client)) await own();
    });
  }

  playerOf({ sessionId }: { sessionId: string }): string | undefined {
    return this.bySession.get(sessionId)?.identity.id;
  }

  /** The host has lost a player, for whatever reason, so the room does too. */
  left(player: string): void {
    this.dismiss(this.byPlayer.get(player));
    this.putAway(player);
  }

  private async join(client: ColyseusClient): Promise<void> {
    const identity = (await this.identify(client)) ?? fail("bad-option", "The game did not let you in.");
    const { id } = identity;
    if (this.luggage.length > 0 && id === client.sessionId) {
      fail(
        "bad-option",
        "An inventory can follow only a player with a lasting id. Give one from the room's onAuth.",
      );
    }
    this.arriving.set(id, (this.arriving.get(id) ?? 0) + 1);
    try {
      for (const luggage of this.luggage) await luggage.fetch(id);
      const [earlier, link] = [this.byPlayer.get(id), new RoomLink(client, this.server)];
      const session = { identity, client, link };
      this.bySession.set(client.sessionId, session);
      this.byPlayer.set(id, session);
      try {
        this.server.accept(link, identity);
      } finally {
        this.dismiss(earlier);
      }
      if (!link.open) fail("over-quota", "The room did not take you in: it is full, or closing.");
      for (const luggage of this.luggage) luggage.show(id);
    } finally {
      const others = this.arriving.get(id)! - 1;
      if (others > 0) this.arriving.set(id, others);
      else this.arriving.delete(id);
      if (!this.server.player(id)) this.putAway(id);
    }
  }

  private receive(client: ColyseusClient, piece: unknown): void {
    const session = this.bySession.get(client.sessionId);
    if (!session) return;
    if (typeof piece === "string" && piece.startsWith(OPENING)) {
      const { id } = session.identity;
      session.link.close();
      session.client = client;
      this.server.accept((session.link = new RoomLink(client, this.server)), { id });
      if (session.link.open) for (const luggage of this.luggage) luggage.regain(id);
    }
    session.link.receive(piece);
  }

  /** False once the host has removed the player, who then gets no chance to reconnect. */
  private isSeated({ sessionId }: ColyseusClient): boolean {
    return this.bySession.has(sessionId);
  }

  private isHere({ sessionId }: ColyseusClient): boolean {
    return [...this.room.clients].some((client) => client.sessionId === sessionId);
  }

  private drop(client: ColyseusClient): void {
    if (!this.isHere(client)) this.bySession.get(client.sessionId)?.link.break();
  }

  private leave(client: ColyseusClient): void {
    const session = this.bySession.get(client.sessionId);
    if (!session) return;
    this.forget(session);
    this.server.remove(session.identity.id, "You have left the room.");
  }

  private dismiss(session: Session | undefined): void {
    if (!session) return;
    this.forget(session);
    this.expel(session.client);
  }

  private expel({ sessionId }: ColyseusClient): void {
    for (const client of [...this.room.clients] as ColyseusClient[]) {
      if (client.sessionId === sessionId) client.leave(CONSENTED);
    }
  }

  private forget(session: Session): void {
    this.bySession.delete(session.client.sessionId);
    if (this.byPlayer.get(session.identity.id) === session) this.byPlayer.delete(session.identity.id);
  }

  /** Not at once, so that what mods do on hearing that the player left still finds the inventory. */
  private putAway(player: string): void {
    queueMicrotask(() => {
      if (this.server.player(player) || this.arriving.has(player)) return;
      for (const luggage of this.luggage) luggage.putAway(player);
    });
  }
}
