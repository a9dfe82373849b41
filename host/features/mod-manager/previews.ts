import type { BaseHost, Fault, ModSource } from "../../kernel/mods/index.js";

/** Runs mods that are being written, each in the place of any other with its id. Nothing about them is saved. */
export interface Previews {
  /** Gives why a running version could not be replaced. That one then runs on. */
  put(id: string, source: ModSource): Promise<Fault | undefined>;
  remove(id: string): Promise<void>;
}

export const previewsByHost = new WeakMap<BaseHost, Previews>();

/** Undefined for a host without a mod manager. */
export const previewsOf = (host: BaseHost): Previews | undefined => previewsByHost.get(host);
