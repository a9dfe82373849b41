export * from "./manager/client.js";
