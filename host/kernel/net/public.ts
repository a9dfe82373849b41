export type { Channel, ChannelOptions, RequestHandler } from "./channel.js";
export type { Identity, Player, PlayerFacts, Position } from "./player.js";
export { playerHooks } from "./players-capability.js";
export { portTransport } from "./port-transport.js";
export type { Refusal, Reply, Transport } from "./protocol.js";
export { addServer, type Server, type ServerOptions } from "./server.js";
export type { ChannelShape } from "./shape.js";
