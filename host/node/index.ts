/** `modyard/node`: files, databases and sockets. */
export { buildMods } from "./build-mods.js";
export { readMods } from "./read-mods.js";
export * from "./sockets/index.js";
export * from "./stores/index.js";
