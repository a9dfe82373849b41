export { panelCapabilities } from "./capability.js";
export { CONTAINERS, CONTROLS } from "./controls.js";
