import type { Dispose } from "../../../sandbox/capability.js";
import { fail } from "../../errors.js";
import { type BaseHost, type Fault, kernelOf, type ModSource } from "../../kernel/mods/index.js";
import { fromBase64 } from "../../kernel/net/base64.js";
import type { Commands } from "../commands/index.js";
import { type Previews, previewsOf } from "../mod-manager/index.js";
import { DEV_PARAMETER, DEV_PORT, DEV_PROTOCOL, type FromGame, type ToGame } from "./protocol.js";

const RETRY_MS = 1_000;

function portInAddress(): number | undefined {
  const given = new URLSearchParams(globalThis.location?.search).get(DEV_PARAMETER);
  return given === null ? undefined : Number(given || DEV_PORT);
}

/** For a game without a mod manager. */
function directly(host: BaseHost): Previews {
  return {
    async put(id: string, source: ModSource): Promise<Fault | undefined> {
      const state = host.mods().find((mod) => mod.id === id)?.state;
      if (state === "running") {
        const outcome = await host.reload(id, source);
        return outcome.ok ? undefined : outcome.fault;
      }
      if (state) await host.unload(id);
      await host.load([source], { grant: "all" });
      return undefined;
    },
    remove: (id) => host.unload(id),
  };
}

/**
 * Lets `modyard dev --serve` on this machine run mods in the game, with all that they ask for. Call it only in
 * development, after the game's own mods have loaded. Without `port`, it connects only if the page's address has
 * `?modyard-dev`. It keeps trying until it is disposed or the host closes.
 */
export function connectDev(
  host: BaseHost & { readonly commands: Commands },
  { port = portInAddress() }: { port?: number } = {},
): Dispose {
  if (port === undefined) return () => {};
  if (!Number.isInteger(port) || port < 1 || port > 65_535)
    fail("bad-option", `The port for ${DEV_PARAMETER} must be a whole number from 1 to 65535.`);
  const mods = previewsOf(host) ?? directly(host);
  const isRunning = (id: string): boolean =>
    host.mods().some((mod) => mod.id === id && mod.state === "running");
  let socket: WebSocket;
  let retry: ReturnType<typeof setTimeout> | undefined;
  let ended = false;
  let turn = Promise.resolve();
  const send = (message: FromGame): void => {
    if (socket.readyState === socket.OPEN) socket.send(JSON.stringify(message));
  };

  async function obey(message: ToGame): Promise<void> {
    if (ended) return;
    if (message.type === "remove") return mods.remove(message.id);
    if (message.type === "command") {
      // Not awaited: a paused game may never answer, and saves must still get through.
      return void host.commands.runAsync(message.line).then((result) => {
        const text = result.ok ? (result.output ?? "") : (result.message ?? result.reason);
        send({ type: "answer", ok: result.ok, text });
      });
    }
    const { id } = message;
    const files = Object.entries(message.files).map(([path, text]) => [path, fromBase64(text)!]);
    const ran = isRunning(id);
    let told = false;
    const stop = host.watch("fault", ({ mod }) => (told ||= mod === id));
    const fault = await mods.put(id, { name: id, files: Object.fromEntries(files) }).finally(stop);
    if (fault && !told) send({ type: "fault", event: { ...fault, mod: id } });
    send({ type: "put", id, ok: !fault && isRunning(id), ran, runs: isRunning(id) });
  }

  function connect(): void {
    let watches: Dispose[] = [];
    socket = new WebSocket(`ws://127.0.0.1:${port}/`, DEV_PROTOCOL);
    socket.onopen = () => {
      watches = [
        host.watch("log", (event) => send({ type: "log", event })),
        host.watch("fault", (event) => send({ type: "fault", event })),
        host.watch("warning", ({ cause: _cause, ...event }) => send({ type: "warning", event })),
        host.watch("state", (event) => send({ type: "state", event, ticks: host.ticks })),
      ];
    };
    socket.onmessage = ({ data }) => {
      turn = turn
        .then(() => obey(JSON.parse(data)))
        .catch((cause: unknown) =>
          kernelOf(host).warn({ code: "host-error", message: String(cause), cause }),
        );
    };
    socket.onerror = () => {};
    socket.onclose = () => {
      for (const stop of watches) stop();
      if (!ended) retry = setTimeout(connect, RETRY_MS);
    };
  }

  const end = (): void => {
    ended = true;
    clearTimeout(retry);
    socket.close();
  };
  connect();
  kernelOf(host).extend({ close: end });
  return end;
}
