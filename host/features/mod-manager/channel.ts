import * as z from "zod";
import { type BaseHost, kernelOf } from "../../kernel/mods/index.js";
import {
  type Channel,
  netOf,
  type Player,
  type Refusal,
  refuse,
  type Reply,
} from "../../kernel/net/index.js";
import { settingsOf, type SettingValue } from "../settings/index.js";
import type { Manager, ManagerOptions } from "./manager.js";
import { Mirror } from "./mirror.js";
import { MANAGER_CHANNEL, type ManagerShape } from "./shape.js";
import { Uploads } from "./uploads.js";

const NOT_ALLOWED = refuse("not-allowed", "You may not manage mods.");

/** A part counts as up to five messages, so parts at this share of `messagesPerSecond` use half of it. */
const PART_SHARE = 1 / 10;
/** For requests that unpack and compile a mod. */
const HEAVY = { perSecond: 2, burst: 10 };

const mod = z.string();
const upload = z.int();
const names = z.array(z.string());

/** An answer other than true, such as the promise of an async function, is a refusal. */
function roleChecker(host: BaseHost, { mayManage }: ManagerOptions): (player: string) => boolean {
  let reported = false;
  return (player) => {
    try {
      return mayManage?.(player) === true;
    } catch (cause) {
      if (!reported)
        kernelOf(host).warn({ code: "host-error", message: `mayManage failed: ${String(cause)}`, cause });
      reported = true;
      return false;
    }
  };
}

/** Lets players see mods and edit their own settings, and lets those whom the game allows do all the rest. */
export function openChannel(host: BaseHost, manager: Manager, options: ManagerOptions): void {
  const settings = settingsOf(host);
  const uploads = new Uploads(host.limits);
  const mirror = new Mirror(host, manager, () => channel, roleChecker(host, options));

  function restricted<Payload, Answer>(
    payload: z.ZodType<Payload>,
    act: (payload: Payload, player: string) => Answer,
    rate: { perSecond?: number; burst?: number } = {},
  ): { payload: z.ZodType<Payload>; handle(player: Player, payload: Payload): Answer | Refusal } {
    return {
      payload,
      ...rate,
      handle: ({ id }, given) => (mirror.checkRole(id) ? act(given, id) : NOT_ALLOWED),
    };
  }

  async function install(player: string, number: number, grant: readonly string[]): Promise<Reply> {
    const reply = await uploads.with(player, number, (zip) => manager.install({ zip }, { grant }));
    if (!reply.ok) return reply;
    uploads.discard(player, number);
    return { ok: true };
  }

  function edit(player: string, id: string, key: string, value: SettingValue | undefined): Reply {
    const isOwn = settings.list(id, player).some((field) => field.key === key && field.scope === "player");
    if (!isOwn && !mirror.checkRole(player)) return NOT_ALLOWED;
    const whose = isOwn ? player : undefined;
    // Replacing a saved value that was not in use may change no value, and yet it changes the form.
    mirror.settingChanged(id, player);
    return value === undefined ? settings.reset(id, key, whose) : settings.set(id, key, value, whose);
  }

  const partsPerSecond = host.limits.messagesPerSecond * PART_SHARE;
  const channel: Channel<ManagerShape> = netOf(host).channel<ManagerShape>(MANAGER_CHANNEL, {
    joined: ({ id }) => void mirror.checkRole(id),
    left({ id }) {
      mirror.left(id);
      uploads.discard(id);
    },
    beforeSend: () => mirror.send(),
    requests: {
      begin: restricted(
        z.object({ bytes: z.int().min(0) }),
        ({ bytes }, id) => uploads.begin(id, bytes),
        HEAVY,
      ),
      part: restricted(
        z.object({ upload, at: z.int(), base64: z.string() }),
        (part, id) => uploads.add(id, part.upload, part.at, part.base64),
        { perSecond: partsPerSecond, burst: Math.max(partsPerSecond * 4, 1) },
      ),
      review: restricted(
        z.object({ upload }),
        (given, id) => uploads.with(id, given.upload, (zip) => manager.review({ zip })),
        HEAVY,
      ),
      install: restricted(
        z.object({ upload, grant: names }),
        (given, id) => install(id, given.upload, given.grant),
        HEAVY,
      ),
      discard: {
        payload: z.object({ upload }),
        handle: ({ id }, given) => uploads.discard(id, given.upload),
      },
      remove: restricted(z.object({ mod }), (given) => manager.remove(given.mod)),
      enable: restricted(z.object({ mod, enabled: z.boolean() }), (given) =>
        manager.enable(given.mod, given.enabled),
      ),
      grant: restricted(z.object({ mod, permissions: names }), (given) =>
        manager.grant(given.mod, given.permissions),
      ),
      order: restricted(z.object({ mods: names }), (given) => manager.order(given.mods)),
      restart: restricted(z.object({ mod }), (given) => manager.restart(given.mod)),
      setting: {
        payload: z.object({
          mod,
          key: z.string(),
          value: z.union([z.boolean(), z.number(), z.string()]).optional(),
        }),
        handle: ({ id }, given) => edit(id, given.mod, given.key, given.value),
      },
    },
  });
  manager.watch(() => mirror.modsChanged());
  host.watch("progress", (progress) => mirror.progressed(progress));
  settings.watch((change) => mirror.settingChanged(change.mod, change.player));
  kernelOf(host).extend({ tick: () => mirror.tick() });
}
