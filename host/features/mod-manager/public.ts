export { addManager } from "./add-manager.js";
export type {
  BundleOptions,
  ManagedMod,
  Manager,
  ManagerOptions,
  PermissionRequest,
  Review,
} from "./manager.js";
