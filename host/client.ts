/** `modyard/client`: what runs on a player's side. */
export * from "./features/chat/client.js";
export * from "./features/content/client.js";
export * from "./features/hud/client.js";
export * from "./features/input/client.js";
export * from "./features/inventory/client.js";
export * from "./features/mod-manager/client.js";
export * from "./features/panels/client.js";
export * from "./kernel/net/client.js";
export * from "./features/recordings/client.js";
