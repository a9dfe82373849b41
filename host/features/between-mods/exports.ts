import type { Dispose, Mod } from "../../../sandbox/capability.js";
import { encode } from "../../../sandbox/codec.js";
import type { Callback, Outcome, Value } from "../../../sandbox/schemas.js";
import { type ErrorCode, fail } from "../../errors.js";
import type { Limits } from "../../limits.js";
import type { Kernel } from "../../kernel/mods/index.js";
import { quote } from "../../kernel/text/index.js";

type Exported = Callback<[input: Value, caller: string | undefined], Value>;

const FUEL_PER_MOD_SEEN = 10;
/** The caller pays for copying a failure's message, so the callee must not choose its size. */
const MESSAGE_CHARS = 1_000;

const refusal = (reason: ErrorCode, message: string): Outcome<never> => ({ ok: false, reason, message });

/** Names a mod's export or shared value. An id has no space. */
export const addressOf = (mod: string, name: string): string => `${mod} ${name}`;

/** The functions that mods export. */
export class Exports {
  private readonly byAddress = new Map<string, Exported>();

  constructor(
    private readonly kernel: Kernel,
    private readonly limits: Limits,
  ) {}

  add(mod: Mod, name: string, exported: Exported): Dispose {
    const address = addressOf(mod.id, name);
    if (this.byAddress.has(address)) fail("already-defined", `The mod exports ${quote(name)} already.`);
    this.byAddress.set(address, exported);
    return () => void this.byAddress.delete(address);
  }

  /** `caller` is absent for the game. */
  call(caller: Mod | undefined, id: string, name: string, input: Value): Outcome<Value> {
    const exported = this.byAddress.get(addressOf(id, name));
    if (!exported) return this.missing(caller, id, name);
    if (!caller) return exported.call(input, undefined);
    return this.forMod(this.kernel.request(exported, input, caller.id), id, name);
  }

  async callAsync(caller: Mod | undefined, id: string, name: string, input: Value): Promise<Outcome<Value>> {
    const exported = this.byAddress.get(addressOf(id, name));
    if (!exported) return this.missing(caller, id, name);
    const outcome = await this.kernel.ask(exported, [input, caller?.id], caller !== undefined);
    return caller ? this.forMod(outcome, id, name) : outcome;
  }

  private forMod(outcome: Outcome<Value>, id: string, name: string): Outcome<Value> {
    if (!outcome.ok) return { ...outcome, message: outcome.message.slice(0, MESSAGE_CHARS) };
    const { exchangeChars } = this.limits;
    if (encode(outcome.value).length <= exchangeChars) return outcome;
    const message = `${quote(name)} of "${id}" gave more than ${exchangeChars} characters as JSON (exchangeChars).`;
    return refusal("bad-result", message);
  }

  private missing(caller: Mod | undefined, id: string, name: string): Outcome<never> {
    const running = this.kernel.running();
    caller?.charge(running.length * FUEL_PER_MOD_SEEN);
    return running.some((mod) => mod.id === id)
      ? refusal("unknown-export", `"${id}" exports no function ${quote(name)}.`)
      : refusal("not-running", `No mod ${quote(id)} is running.`);
  }
}
