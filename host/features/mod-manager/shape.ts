import type { Reply } from "../../kernel/net/index.js";
import type { ConflictView } from "../../kernel/patches/index.js";
import type { SettingField, SettingValue } from "../settings/index.js";
import type { ManagedMod, Review } from "./manager.js";

export const MANAGER_CHANNEL = "modyard.manager";

/** What everyone is shown of a running mod. */
export type ModCard = Pick<ManagedMod, "id" | "name" | "version" | "description" | "icon">;

/** What only those who may manage mods are shown. */
export type ModDetails = Omit<ManagedMod, keyof ModCard | "fuel" | "memoryBytes">;

export interface ModUsage {
  /** The mean since the last report. */
  readonly fuelPerTick: number;
  readonly memoryBytes: number;
}

/** The mod that the host is loading now, and how many of the `total` are `done`. */
export interface ModLoading {
  readonly mod: string;
  readonly done: number;
  readonly total: number;
}

export interface ManagerShape {
  state: {
    mayManage: boolean;
    /** The ids of the mods that this player is shown, in order. */
    order: string[];
    conflicts: ConflictView[];
    loading: ModLoading;
    usage: [id: string, usage: ModUsage][];
    [key: `card:${string}`]: ModCard;
    [key: `details:${string}`]: ModDetails;
    [key: `settings:${string}`]: SettingField[];
  };
  requests: {
    begin(payload: { bytes: number }): Reply<{ upload: number; partBytes: number }>;
    part(payload: { upload: number; at: number; base64: string }): Reply;
    review(payload: { upload: number }): Reply<{ review: Review }>;
    install(payload: { upload: number; grant: readonly string[] }): Reply;
    discard(payload: { upload: number }): Reply;
    remove(payload: { mod: string }): Reply;
    enable(payload: { mod: string; enabled: boolean }): Reply;
    grant(payload: { mod: string; permissions: readonly string[] }): Reply;
    order(payload: { mods: readonly string[] }): Reply;
    restart(payload: { mod: string }): Reply;
    /** Without a value, it resets. The setting's scope says whether it is the world's or the sender's. */
    setting(payload: { mod: string; key: string; value?: SettingValue }): Reply;
  };
}
