/** `modyard/client`: what runs on a player's side. */
export * from "./chat/client.js";
export * from "./hud/client.js";
export * from "./input/client.js";
export * from "./inventory/client.js";
export * from "./manager/client.js";
export * from "./net/client.js";
