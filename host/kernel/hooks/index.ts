export { defineHook, type Hook } from "./hook.js";
