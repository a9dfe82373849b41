import type { Dispose } from "../../../../sandbox/capability.js";
import { copyMarked, markArrays } from "../../../../sandbox/declared-arrays.js";
import { originOf } from "../../../../sandbox/fault.js";
import { END_REGISTRATION, PROMISED, Service } from "../../../../sandbox/mailbox.js";
import { argumentName, GuestFunction } from "../../../../sandbox/schemas.js";
import { fail, ModyardError } from "../../../errors.js";
import { describeIssues } from "../../text/index.js";
import { ModCallback } from "./callback.js";
import type { OfferedFunction } from "./catalogue.js";
import { Promises } from "./promises.js";
import type { Run } from "../running/run.js";
import type { Services } from "../running/services.js";

const FUEL_PER_ISSUE = 400;
const FUEL_PER_CALLBACK = 800;

function checkArguments({ name, declaration }: OfferedFunction, given: unknown, run: Run): unknown[] {
  const schemas = declaration.args;
  if (!Array.isArray(given) || given.length > schemas.length) {
    fail("bad-argument", `${name}(${schemas.map(argumentName).join(", ")}) was given too many arguments.`);
  }
  return schemas.map((schema, i) => {
    const parsed = schema.safeParse(given[i]);
    if (parsed.success) return parsed.data;
    const { issues } = parsed.error;
    const key = argumentName(schema, i);
    run.charge(issues.length * FUEL_PER_ISSUE);
    const named = issues.slice(0, 3).map((issue) => ({ ...issue, path: [key, ...issue.path] }));
    return fail("bad-argument", `${name}: ${describeIssues(named, { [key]: given[i] })}`);
  });
}

/** Serves one mod's calls to capabilities: permission, arguments, fuel, then the handler. */
export class Bridge {
  private readonly registrations = new Map<number, Dispose>();
  private readonly promises: Promises;
  private lastNumber = 0;

  constructor(
    private readonly run: Run,
    private readonly services: Services,
  ) {
    this.promises = new Promises(run, services);
  }

  serve(target: number, text: string): unknown {
    const { run } = this;
    if (!run.alive) fail("not-running", "The mod has been stopped.");
    if (target === END_REGISTRATION) return this.registrations.get(Number(text.slice(1, -1)))?.();
    if (target === PROMISED) return this.promises.hear(run.sandbox!.wire.decode(text));
    const offered =
      this.services.catalogue.functions[target] ?? fail("bad-argument", "There is no such function.");
    const callbacks: ModCallback[] = [];
    try {
      const given = run.sandbox!.wire.decode(text, offered.withBytes, (held) =>
        this.receive(held, offered.name, callbacks),
      );
      if (offered.permission !== false) run.require(offered.permission);
      const args = checkArguments(offered, given, run);
      run.charge(offered.declaration.fuel ?? 0);
      return this.handle(offered, args as never[], callbacks);
    } catch (error) {
      for (const callback of callbacks) callback.release();
      throw this.shownToMod(error, offered);
    }
  }

  private receive(held: string, label: string, callbacks: ModCallback[]): GuestFunction {
    const { run, services } = this;
    const [id, line, ...path] = held.split(":");
    const file = path.join(":");
    if (!(Number(id) >= Service.Count)) fail("bad-value", "That is not one of the mod's functions.");
    run.sandbox!.billing.spend(FUEL_PER_CALLBACK);
    const giveBack = run.scope.reserve("functions held by the game", services.limits.callbacksPerMod, 1);

    const origin = run.files.has(file) ? originOf(line, file) : {};
    const callback = new ModCallback(
      run,
      Number(id),
      label,
      origin,
      services.supervisor,
      this.promises,
      giveBack,
    );
    callbacks.push(callback);
    return new GuestFunction((shape) => callback.declare(shape));
  }

  private handle(offered: OfferedFunction, args: never[], callbacks: ModCallback[]): unknown {
    const { run } = this;
    const { declaration } = offered;
    if (declaration.registers)
      return this.register(declaration.registers, () => declaration.handler(run, ...args), callbacks);
    if (declaration.async) return this.begin(offered, args);
    const result = declaration.handler(run, ...args);
    if (!(result instanceof Promise)) return markArrays(declaration.returns, result);
    result.catch(() => undefined);
    throw new Error("Its handler returned a promise. Declare it with `async: true`.");
  }

  private register(
    { what, max }: { what: string; max: number },
    add: () => unknown,
    callbacks: ModCallback[],
  ): number {
    const { scope } = this.run;
    const giveBack = scope.reserve(what, max, 1);
    const number = ++this.lastNumber;
    let cleanUp: Dispose;
    try {
      cleanUp = add() as Dispose;
    } catch (error) {
      giveBack();
      throw error;
    }
    const end = scope.ownThen(cleanUp, () => {
      giveBack();
      this.registrations.delete(number);
      for (const callback of callbacks) callback.release();
    });
    this.registrations.set(number, end);
    return number;
  }

  private begin(offered: OfferedFunction, args: never[]): number {
    const { run, services } = this;
    const giveBack = run.scope.reserve("calls awaiting an answer", services.limits.pendingCallsPerMod, 1);
    const ticket = ++this.lastNumber;
    const controller = offered.abortable ? new AbortController() : undefined;
    const given = controller ? ([...args, controller.signal] as never[]) : args;
    if (controller) this.registrations.set(ticket, () => controller.abort());
    const end = (): void => {
      giveBack();
      this.registrations.delete(ticket);
      controller?.abort();
    };
    const { declaration } = offered;
    // An answer is copied when it is ready, so that one which cannot be copied is the game's error.
    const work = (async () => {
      const value = await declaration.handler(run, ...given);
      return (
        offered.handOver?.(run, ticket, value) ?? [
          ticket,
          false,
          copyMarked(markArrays(declaration.returns, value)),
        ]
      );
    })().catch((error: unknown) => {
      const { code, message } = this.shownToMod(error, offered);
      return [ticket, true, [code, message]];
    });
    services.answers.expect(run, offered.name, work, end, offered.needsTicks);
    return ticket;
  }

  /** The game's own errors may hold its secrets, so the mod gets only the fact. */
  private shownToMod(error: unknown, { name }: OfferedFunction): ModyardError {
    if (error instanceof ModyardError) return error;
    this.run.charge(this.services.limits.callFuel / 20);
    this.services.events.hostError(`${name}, called by "${this.run.id}",`, error);
    return new ModyardError("host-error", `${name} failed inside the game.`);
  }
}
