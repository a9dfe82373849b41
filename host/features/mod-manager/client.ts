import type { Client, ClientChannel, Reply } from "../../kernel/net/index.js";
import type { ConflictView } from "../../kernel/patches/index.js";
import type { SettingField, SettingValue } from "../settings/index.js";
import { toBase64 } from "../../kernel/net/base64.js";
import type { PermissionRequest, Review } from "./manager.js";
import {
  MANAGER_CHANNEL,
  type ManagerShape,
  type ModCard,
  type ModDetails,
  type ModLoading,
  type ModUsage,
} from "./shape.js";

export type { ConflictView, ModDetails, ModUsage, PermissionRequest, Review, SettingField, SettingValue };

/** A mod as one player sees it. Draw every part as text. */
export interface ModView extends ModCard {
  /** The player's own settings, and for one who may manage mods also the world's. */
  readonly settings: readonly SettingField[];
  /** Only for a player who may manage mods. */
  readonly details?: ModDetails;
  /** Likewise, and only while the mod runs. It is renewed twice in each second of game time. */
  readonly usage?: ModUsage;
}

/** A zip that the host has read and not yet installed. The player's next upload replaces it. */
export interface Upload {
  readonly review: Review;
  /** Installs it with these permissions, declining the others that it asks for. */
  install(grant: readonly string[]): Promise<Reply>;
  discard(): void;
}

/** The mod manager, for a page to draw. A refusal's `message` is for the player. */
export interface ManagerClient {
  /** Without it, only the player's own settings can be changed. */
  readonly mayManage: boolean;
  /** In order: every mod for a player who may manage them, and the running ones for others. */
  readonly mods: readonly ModView[];
  /** The first 200 fields that mods set to different values. Only for a player who may manage mods. */
  readonly conflicts: readonly ConflictView[];
  /** While mods load, and only for a player who may manage them. */
  readonly loading: ModLoading | undefined;
  /** Sends a zip, such as a dropped `File`, for review. `progress` goes from 0 to 1. */
  upload(zip: Blob | Uint8Array, progress?: (share: number) => void): Promise<Reply<{ upload: Upload }>>;
  remove(mod: string): Promise<Reply>;
  enable(mod: string, enabled?: boolean): Promise<Reply>;
  /** Grants these permissions, and declines the others that the mod asks for. */
  grant(mod: string, permissions: readonly string[]): Promise<Reply>;
  order(mods: readonly string[]): Promise<Reply>;
  restart(mod: string): Promise<Reply>;
  setSetting(mod: string, key: string, value: SettingValue): Promise<Reply>;
  resetSetting(mod: string, key: string): Promise<Reply>;
  /** Called when `mayManage`, `mods` or `loading` changes. Gives the function that stops listening. */
  subscribe(listener: () => void): () => void;
}

type ManagerChannel = ClientChannel<ManagerShape>;

const RETRY_MS = 250;
const MAX_RETRIES = 20;

async function sendPart(
  channel: ManagerChannel,
  upload: number,
  at: number,
  bytes: Uint8Array,
): Promise<Reply> {
  const base64 = toBase64(bytes);
  for (let retries = 0; ; retries++) {
    const reply = await channel.request("part", { upload, at, base64 });
    if (reply.ok || reply.reason !== "rate-limited" || retries === MAX_RETRIES) return reply;
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
}

/** The size goes first, so that a file that is too large is never read. */
async function send(
  channel: ManagerChannel,
  zip: Blob | Uint8Array,
  progress?: (share: number) => void,
): ReturnType<ManagerClient["upload"]> {
  const begun = await channel.request("begin", { bytes: "size" in zip ? zip.size : zip.length });
  if (!begun.ok) return begun;
  const { upload, partBytes } = begun;
  const discard = (): void => channel.send("discard", { upload });
  const bytes =
    "size" in zip
      ? await zip.arrayBuffer().then(
          (buffer) => new Uint8Array(buffer),
          () => undefined,
        )
      : zip;
  let sent: Reply = bytes
    ? { ok: true }
    : { ok: false, reason: "bad-upload", message: "That cannot be read. Is it a zip file?" };
  for (let at = 0; sent.ok && at < bytes!.length; at += partBytes) {
    progress?.(at / bytes!.length);
    sent = await sendPart(channel, upload, at, bytes!.subarray(at, at + partBytes));
  }
  const reviewed = sent.ok ? await channel.request("review", { upload }) : sent;
  if (!reviewed.ok) {
    discard();
    return reviewed;
  }
  progress?.(1);
  const install: Upload["install"] = (grant) => channel.request("install", { upload, grant });
  return { ok: true, upload: { review: reviewed.review, install, discard } };
}

/** A view of a client's mod manager. It holds nothing of its own, so make as many as you like. */
export function managerOf(client: Client): ManagerClient {
  const channel = client.channel<ManagerShape>(MANAGER_CHANNEL);
  return {
    get mayManage() {
      return channel.get("mayManage") ?? false;
    },
    get mods() {
      const usage = new Map(channel.get("usage"));
      return (channel.get("order") ?? []).map((id) => ({
        ...channel.get(`card:${id}`)!,
        settings: channel.get(`settings:${id}`) ?? [],
        details: channel.get(`details:${id}`),
        usage: usage.get(id),
      }));
    },
    get conflicts() {
      return channel.get("conflicts") ?? [];
    },
    get loading() {
      return channel.get("loading");
    },
    upload: (zip, progress) => send(channel, zip, progress),
    remove: (mod) => channel.request("remove", { mod }),
    enable: (mod, enabled = true) => channel.request("enable", { mod, enabled }),
    grant: (mod, permissions) => channel.request("grant", { mod, permissions }),
    order: (mods) => channel.request("order", { mods }),
    restart: (mod) => channel.request("restart", { mod }),
    setSetting: (mod, key, value) => channel.request("setting", { mod, key, value }),
    resetSetting: (mod, key) => channel.request("setting", { mod, key }),
    subscribe: (listener) => channel.subscribe(() => listener()),
  };
}
