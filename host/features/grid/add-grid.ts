import { type Grids, gridsOn } from "../../kernel/wasm-core/index.js";
import { type BaseHost, kernelOf } from "../../kernel/mods/index.js";
import { gridCapability } from "./capability.js";

/** Offers mods the `grid` capability, and gives the game grid fit and packing on the host's workers. */
export function addGrid(host: BaseHost): Grids {
  const kernel = kernelOf(host);
  const grids = gridsOn(kernel.core);
  host.offer(gridCapability(grids, kernel, host.limits));
  return grids;
}
