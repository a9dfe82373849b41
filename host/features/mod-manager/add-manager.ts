import * as z from "zod";
import { fail } from "../../errors.js";
import { type BaseHost, kernelOf } from "../../kernel/mods/index.js";
import type { Reply } from "../../kernel/net/index.js";
import { Listeners } from "../../kernel/net/listeners.js";
import { describeIssues } from "../../kernel/text/index.js";
import { Changes } from "./changes.js";
import { openChannel } from "./channel.js";
import { Library } from "./library.js";
import { Listing } from "./listing.js";
import type { Manager, ManagerOptions } from "./manager.js";
import { previewsByHost } from "./previews.js";
import { Runner } from "./runner.js";

const aFunction = z.custom((value) => typeof value === "function", "expected a function");
const names = z.array(z.string());
const grant = z.union([z.literal("all"), names, aFunction]).optional();

const ARGUMENTS = {
  addManager: z.strictObject({ mayManage: aFunction.optional() }),
  "manager.load": z.strictObject({
    bundled: z.array(z.unknown()),
    options: z.strictObject({ grant, order: names.optional(), disabled: names.optional() }),
  }),
  "manager.install": z.strictObject({ grant }),
  "manager.enable": z.boolean(),
  "manager.grant": names,
  "manager.order": names,
};

function check(what: keyof typeof ARGUMENTS, given: unknown): void {
  const { error } = ARGUMENTS[what].safeParse(given);
  if (error) fail("bad-option", `${what}: ${describeIssues(error.issues, given)}`);
}

/** Gives a function that runs tasks one at a time, with the store read before the first and after it is lost. */
function turnTaker(
  host: BaseHost,
  library: Library,
): <Result>(task: () => Result | Promise<Result>) => Promise<Result> {
  const kernel = kernelOf(host);
  let queue: Promise<unknown> = Promise.resolve();
  let isRead = false;
  let isClosed = false;
  kernel.journal.onLost(() => (isRead = false));
  kernel.extend({ close: () => void (isClosed = true) });
  return (task) => {
    const turn = queue.then(async () => {
      if (isClosed) fail("closed", "The host is closed.");
      if (!isRead) await library.readInstalled();
      isRead = true;
      return task();
    });
    queue = turn.catch(() => undefined);
    return kernel.track(turn);
  };
}

/** Adds a mod manager, for the game and for players whom it allows. Nothing runs until `load`. */
export function addManager(host: BaseHost, options: ManagerOptions = {}): Manager {
  check("addManager", options);
  const kernel = kernelOf(host);
  const library = new Library(kernel);
  const runner = new Runner(host, library);
  const listing = new Listing(host, library, runner);
  const changes = new Changes(host, library, runner, listing);
  const listeners = new Listeners();
  const inTurn = turnTaker(host, library);
  let changing = false;

  const change = <Answer extends Reply>(make: () => Answer | Promise<Answer>): Promise<Answer> =>
    inTurn(async () => {
      changing = true;
      try {
        const reply = await make();
        if (reply.ok) await runner.apply();
        return reply;
      } finally {
        changing = false;
        listeners.notify();
      }
    });

  const manager: Manager = {
    async load(bundled = [], defaults = {}) {
      check("manager.load", { bundled, options: defaults });
      await change(() => library.readBundled(bundled, defaults).then(() => ({ ok: true as const })));
      return listing.all();
    },
    list: () => listing.all(),
    files(id) {
      const files = library.get(id)?.files;
      return files && Object.fromEntries([...files].map(([path, bytes]) => [path, new Uint8Array(bytes)]));
    },
    review: (source) =>
      inTurn(async () => {
        const read = await changes.read(source);
        return read.ok ? { ok: true, review: listing.review(read.mod) } : read;
      }),
    async install(source, given = {}) {
      check("manager.install", given);
      const reply = await change(() => changes.install(source, given.grant));
      return reply.ok ? { ok: true, mod: listing.all().find(({ id }) => id === reply.id)! } : reply;
    },
    remove: (id) => change(() => changes.remove(id)),
    async enable(id, enabled = true) {
      check("manager.enable", enabled);
      return change(() => changes.enable(id, enabled));
    },
    async grant(id, permissions) {
      check("manager.grant", permissions);
      return change(() => changes.grant(id, permissions));
    },
    async order(ids) {
      check("manager.order", ids);
      return change(() => changes.order(ids));
    },
    restart: (id) => change(() => changes.restart(id)),
    watch: (listener) => listeners.add(listener),
  };

  previewsByHost.set(host, {
    async put(_id, source) {
      const reply = await change(async () => {
        const mod = await kernel.inspect(source);
        const fault = mod.errors[0] ?? (await runner.update(mod, mod.manifest!.permissions));
        if (!fault) library.previews.set(mod.id, mod);
        return fault ? { ok: false as const, reason: fault.code, fault } : { ok: true as const };
      });
      return reply.ok ? undefined : reply.fault;
    },
    remove: (id) => change(() => (library.previews.delete(id), { ok: true })).then(() => {}),
  });
  openChannel(host, manager, options);
  host.watch("state", () => changing || listeners.notify());
  kernel.journal.onLost(() => {
    change(() => ({ ok: true })).catch((cause: unknown) => {
      const message = `The mod manager could not read the store again: ${String(cause)}`;
      kernel.warn({ code: "store-unavailable", message, cause });
    });
  });
  return manager;
}
