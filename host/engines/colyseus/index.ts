/** `modyard/colyseus`: a host in each Colyseus room. The client's side, `colyseusTransport`, is in `modyard/client`. */
export type { ColyseusClient, ColyseusRoom } from "./engine.js";
export type { CarryOptions } from "./luggage.js";
export { createRooms, type ModdedRoom, type RoomOptions, type Rooms, type RoomsOptions } from "./rooms.js";
