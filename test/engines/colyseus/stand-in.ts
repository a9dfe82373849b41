import { EventEmitter } from "node:events";

const topics = new EventEmitter();
let count = 0;

/** As much of a Colyseus room as Modyard uses, without sockets. test/postgres/colyseus has the real one. */
export class StandInRoom {
  roomId = `room-${++count}`;
  clients = [];
  disconnected = false;
  presence = {
    publish: (topic, data) => topics.emit(topic, data),
    subscribe: (topic, listener) => topics.on(topic, listener),
    unsubscribe: (topic, listener) => topics.off(topic, listener),
  };
  declare onJoin;
  declare onLeave;
  declare onDispose;
  private handler;

  onMessage(_type, handler) {
    this.handler = handler;
  }

  async disconnect() {
    this.disconnected = true;
    for (const client of [...this.clients]) await client.leave(4000);
    await this.onDispose();
  }

  /** Gives the room as its client has it. */
  async join(auth) {
    const events = new EventEmitter();
    const client = {
      sessionId: `session-${++count}`,
      auth,
      ref: {},
      send: (type, text) => queueMicrotask(() => events.emit(type, text)),
      leave: async (code = 4000) => {
        await null;
        if (!this.clients.includes(client)) return;
        this.clients.splice(this.clients.indexOf(client), 1);
        await this.onLeave(client, code);
        events.emit("left", code);
      },
    };
    this.clients.push(client);
    await this.onJoin(client).catch(async (error) => {
      await client.leave();
      throw error;
    });
    return {
      reconnectionToken: "",
      send: (_type, text) => queueMicrotask(() => this.handler(client, text)),
      onMessage: (type, listener) => events.on(type, listener),
      onLeave: (listener) => events.on("left", listener),
      leave: client.leave,
    };
  }
}
