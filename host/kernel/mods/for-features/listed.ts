import type { BaseHost } from "../host.js";
import type { ModPackage } from "../reading/package.js";

/** Told of each mod that is about to be shown to players, running or not, so that its name can be translated. */
export const onListed = new WeakMap<BaseHost, (mod: ModPackage) => void>();
