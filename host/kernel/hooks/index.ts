export { defineHook, type Hook, type Verdict } from "./hook.js";
