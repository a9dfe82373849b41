import { checkRules, type Manager, z } from "modyard";
import type { Mine } from "../../mine/game.js";
import { vocabulary } from "../../mine/vocabulary.js";
import { MAX_FILE_CHARS, type Problem, type WorkshopShape } from "../protocol.js";

type Requests = WorkshopShape["requests"];

const EDITABLE = /\.([jt]sx?|json|csv)$/i;
const NOT_ALLOWED = { ok: false, reason: "not-allowed", message: "You may not edit mods." } as const;
const UNKNOWN = { ok: false, reason: "unknown-mod", message: "That mod or file is gone." } as const;

/** The files that can be shown and saved as they are: those in UTF-8, and short enough. */
function editableFiles(files: Record<string, Uint8Array>): [path: string, text: string][] {
  return Object.entries(files).flatMap(([path, bytes]): [string, string][] => {
    if (!EDITABLE.test(path) || bytes.length > MAX_FILE_CHARS) return [];
    const text = new TextDecoder().decode(bytes);
    return /[\0\uFFFD]/.test(text) ? [] : [[path, text]];
  });
}

/** A mod starts although its rule file has errors, with those fields left out. An edit is held to more. */
function ruleProblems({ host }: Mine, mod: string, file: string, text: string): Problem[] {
  const ruleFiles = host.mods().find(({ id }) => id === mod)?.manifest?.rules ?? [];
  if (!ruleFiles.includes(file)) return [];
  return checkRules(text, vocabulary).map((diagnostic) => ({ ...diagnostic, file }));
}

async function save(
  mine: Mine,
  manager: Manager,
  { mod, file, text }: Parameters<Requests["save"]>[0],
): Promise<ReturnType<Requests["save"]>> {
  const files = manager.files(mod);
  if (!files || !Object.hasOwn(files, file)) return UNKNOWN;
  const problems = ruleProblems(mine, mod, file, text);
  if (problems.some(({ severity }) => severity === "error")) return { ok: true, applied: false, problems };

  const source = { files: { ...files, [file]: text } };
  const read = await manager.review(source);
  if (read.ok && read.review.id !== mod)
    return { ok: false, reason: "bad-manifest", message: `The id must stay "${mod}".` };
  // The author is the one who grants, so only what they have declined in the mod list is held back.
  const asked = manager.list().find(({ id }) => id === mod)?.permissions ?? [];
  const declined = asked.filter(({ granted }) => granted === false).map(({ name }) => name);
  const reply = await manager.install(source, {
    grant: ({ permissions }) => permissions.filter((name) => !declined.includes(name)),
  });
  if (reply.ok) return { ok: true, applied: true, problems };
  return reply.fault
    ? { ok: true, applied: false, problems: [{ ...reply.fault, severity: "error" }] }
    : reply;
}

/** The host's end of the editor and the console, for players who may manage mods. */
export function addWorkshop(
  mine: Mine,
  manager: Manager,
  { mayManage, bundled }: { mayManage(player: string): boolean; bundled: readonly string[] },
): void {
  const { host, server, hud } = mine;
  const channel = server.channel<WorkshopShape>("workshop", {
    requests: {
      open: {
        payload: z.object({ mod: z.string() }),
        handle({ id }, { mod }) {
          if (!mayManage(id)) return NOT_ALLOWED;
          const files = manager.files(mod);
          return files ? { ok: true, files: editableFiles(files), bundled: bundled.includes(mod) } : UNKNOWN;
        },
      },
      save: {
        payload: z.object({ mod: z.string(), file: z.string(), text: z.string().max(MAX_FILE_CHARS) }),
        maxChars: 2 * MAX_FILE_CHARS,
        perSecond: 4,
        handle: ({ id }, edit) => (mayManage(id) ? save(mine, manager, edit) : NOT_ALLOWED),
      },
    },
  });

  function log(mod: string, text: string, isFault = false): void {
    const ids = server.players().map(({ id }) => id);
    channel.emit(ids.filter(mayManage), "log", { mod, text, isFault });
  }
  host.watch("log", ({ mod, text }) => log(mod, text));
  host.watch("fault", ({ mod, file, line, message }) =>
    log(mod, line ? `${file}:${line}: ${message}` : message, true),
  );
  host.watch("warning", ({ mod, message }) => (mod ? log(mod, message) : console.warn("%s", message)));
  mine.rules.watch("wave", ({ mod, name, difficulty }) =>
    log(mod ?? "rules", `sends ${name ?? "a wave"}, of size ${Math.round(difficulty)}`),
  );
  manager.watch(
    stopAnnouncer(manager, (name) =>
      hud.notify(`${name} was stopped. The game plays on.`, { kind: "error" }),
    ),
  );
}

/** Gives a listener that calls `announce` once for each mod that has come to be stopped. */
function stopAnnouncer(manager: Manager, announce: (name: string) => void): () => void {
  let known: string[] = [];
  return () => {
    const stopped = manager.list().filter(({ state }) => state === "stopped");
    for (const { id, name } of stopped) if (!known.includes(id)) announce(name);
    known = stopped.map(({ id }) => id);
  };
}
