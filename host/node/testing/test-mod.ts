import path from "node:path";
import { setImmediate } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import type { Value } from "../../../sandbox/schemas.js";
import type { BuiltIns } from "../../built-ins.js";
import { fail, ModyardError } from "../../errors.js";
import type { Hook } from "../../kernel/hooks/index.js";
import { formatFault, type BaseHost, type HostEvents, kernelOf } from "../../kernel/mods/index.js";
import { readPackage } from "../../kernel/mods/reading/package.js";
import { type Client, createClient } from "../../kernel/net/client.js";
import { hubOf } from "../../kernel/net/hub.js";
import { localTransports } from "../../kernel/net/local-transport.js";
import { describeIssues } from "../../kernel/text/index.js";
import { debugMods } from "../debugger/index.js";
import { findControl } from "./finding.js";
import { oneSourceAt, sourcesAt } from "./sources.js";
import { builtInGame, type Game, openStage, type Stage, TICK_MS } from "./stage.js";
import type { ModPlace, TestedMod, TestOptions } from "./tested-mod.js";

/** Keeps faults, and unless they are allowed throws each new one after the step that met it. */
class Faults {
  readonly all: HostEvents["fault"][] = [];
  private unthrown: HostEvents["fault"][] = [];

  constructor(private readonly allowed: boolean) {}

  add(fault: HostEvents["fault"]): void {
    this.all.push(fault);
    if (!this.allowed) this.unthrown.push(fault);
  }

  after<Result>(result: Result): Result {
    const faults = this.unthrown.splice(0);
    if (faults.length === 0) return result;
    const described = faults.map((fault) => [formatFault(fault), fault.stack].filter(Boolean).join("\n"));
    throw new ModyardError(faults[0]!.code, described.join("\n"));
  }
}

function fire(host: BaseHost, given: Hook | string, event: object): unknown {
  const name = typeof given === "string" ? given : given.name;
  const { hooks } = kernelOf(host).offered();
  const hook = hooks.find((defined) => defined.name === name);
  // A mod's own hook has no schema, and the host says what is wrong with any other name.
  if (!hook) return host.fire({ name } as Hook, { ...event });
  const { data, error } = hook.event.safeParse(event);
  if (error) fail("bad-argument", `The event does not fit "${name}". ${describeIssues(error.issues, event)}`);
  return host.fire(hook, data);
}

async function start<World>(
  stage: Stage<World>,
  place: ModPlace,
  options: TestOptions<World>,
): Promise<TestedMod<World>> {
  const { host, world } = stage;
  const source = await oneSourceAt(place, host.limits);
  const others = await Promise.all((options.with ?? []).map((other) => sourcesAt(other, host.limits)));
  const { id } = readPackage(source, host.limits, []);
  let trust: ReturnType<typeof debugMods> | undefined;
  if (options.debug) {
    if (typeof place !== "string" && !(place instanceof URL))
      fail("bad-option", "Only a mod in a folder can be debugged.");
    const folder = path.resolve(place instanceof URL ? fileURLToPath(place) : place);
    trust = debugMods(host, folder);
    trust(source);
  }
  const logs: string[] = [];
  const warnings: HostEvents["warning"][] = [];
  const faults = new Faults(options.allowFaults ?? false);
  host.watch("log", ({ mod, text }) => void (mod === id && logs.push(text)));
  host.watch("warning", (warning) => warnings.push(warning));
  host.watch("fault", (fault) => faults.add(fault));
  faults.after(await host.load([source, ...others.flat()], { grant: options.grant ?? "all" }));
  const storage = await kernelOf(host).journal.table<Value>(`storage/${id}`);

  const clients = new Map<string, Client>();

  async function advance(ms: number): Promise<void> {
    if (!(Number.isFinite(ms) && ms >= 0)) fail("bad-option", "Time advances by a number that is 0 or more.");
    for (let left = ms; left > 0; left -= TICK_MS) faults.after(await stage.step(Math.min(left, TICK_MS)));
  }
  async function tickUntil<Result>(answer: Promise<Result>): Promise<Result> {
    while (!(await Promise.race([answer, setImmediate(undefined)]))) await advance(TICK_MS);
    return faults.after(await answer);
  }
  return {
    host,
    game: world,
    logs,
    faults: faults.all,
    warnings,
    status: () =>
      host.mods().find((status) => status.id === id) ?? fail("not-running", `"${id}" was unloaded.`),
    stored: (key) => storage.get(key),
    tick: (count = 1) => advance(count * TICK_MS),
    advance,
    fire: (hook: Hook | string, event: object = {}) => faults.after(fire(host, hook, event)) as never,
    command: (line, given) => faults.after(host.commands.run(line, given)),
    call: (name, input) => faults.after(host.exchange.call(id, name, input)),
    commandAsync: (line, given) => tickUntil(host.commands.runAsync(line, given)),
    callAsync: (name, input) => tickUntil(host.exchange.callAsync(id, name, input)),
    async join(player) {
      const [hostEnd, clientEnd] = localTransports();
      hubOf(host).accept(hostEnd, typeof player === "string" ? { id: player, name: player } : player);
      const client = createClient(clientEnd);
      await client.ready;
      clients.set(typeof player === "string" ? player : player.id, client);
      return faults.after(client);
    },
    async find(player, label, given = {}) {
      const client = clients.get(player) ?? fail("bad-option", `Join the player "${player}" first.`);
      hubOf(host).outbox.flush();
      await setImmediate();
      return findControl(client, label, given, (reply) => faults.after(reply));
    },
    async reload(next) {
      const known = faults.all.length;
      const version = next === undefined ? undefined : await oneSourceAt(next, host.limits);
      if (version && next === place) trust?.(version);
      const result = await host.reload(id, version);
      if (!result.ok && faults.all.length === known) faults.add({ mod: id, ...result.fault });
      faults.after(undefined);
    },
    close: async () => faults.after(await host.close()),
  };
}

/** Loads a mod into a host of its own, with every built-in feature or with `options.game`. */
export async function testMod<World = BuiltIns>(
  place: ModPlace,
  options: TestOptions<World> = {},
): Promise<TestedMod<World>> {
  const {
    game = builtInGame as Game as Game<World>,
    with: others,
    grant,
    allowFaults,
    debug,
    ...hostOptions
  } = options;
  const stage = await openStage(game, hostOptions);
  try {
    return await start(stage, place, options);
  } catch (error) {
    await stage.host.close();
    throw error;
  }
}
