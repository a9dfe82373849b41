export { addPanels, type PanelContent, type PanelControl, type Panels } from "./add-panels.js";
