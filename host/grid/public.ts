import { type Grids, gridsOn } from "../core/index.js";
import { type BaseHost, kernelOf } from "../mods/index.js";
import { gridCapability } from "./capability.js";

/** Offers mods the `grid` capability, and gives the game grid fit and packing on the host's workers. */
export function addGrid(host: BaseHost): Grids {
  const kernel = kernelOf(host);
  const grids = gridsOn(kernel.core);
  host.offer(gridCapability(grids, kernel, host.limits));
  return grids;
}
