export type { ClientChannel } from "./client-channel.js";
export { colyseusTransport, type ColyseusTransportOptions } from "./colyseus-transport.js";
export { type Client, type ClientOptions, createClient } from "./create-client.js";
export type { Position } from "./player.js";
export { portTransport } from "./port-transport.js";
export type { Refusal, Reply, Transport } from "./protocol.js";
export type { ChannelShape } from "./shape.js";
export { webSocketTransport, type WebSocketTransportOptions } from "./web-socket-transport.js";
