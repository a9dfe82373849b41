/** `modyard/node`: files, databases and sockets. */
export * from "./sockets/index.js";
export * from "./stores/index.js";
