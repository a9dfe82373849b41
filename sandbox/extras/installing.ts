import { FUEL } from "../billing.js";
import { encode } from "../codec.js";
import type { Handle } from "../engine/exports.js";
import type { Image } from "../engine/image.js";
import { EVAL } from "../engine/machine.js";
import { GuestError, ModyardError } from "../errors.js";
import type { SandboxLimits } from "../limits.js";
import { HostFunction, RUNTIME_FILE } from "../mailbox.js";
import type { Sources } from "../sources.js";
import type { ExtraHost, Native, Port } from "./extra.js";
import { glanceAtMod } from "./index.js";

export interface Fetched {
  script: string;
  host: ExtraHost | undefined;
}

/** Loads the extras that a mod needs. */
export async function fetchExtras(
  sources: Sources,
  { sourceBytes, wasmBytes }: SandboxLimits,
): Promise<{
  extras: Fetched[];
  embeddedChars: number;
  scriptBytes: number;
  linkerFor: ExtraHost["linkerFor"];
}> {
  const needed = glanceAtMod(sources, sourceBytes + wasmBytes);
  const extras = await Promise.all(
    needed.extras.map(async (extra) => {
      const [script, host] = await Promise.all([extra.script(), extra.host?.()]);
      return { script: script.default, host };
    }),
  );
  return { ...needed, extras, linkerFor: extras.find(({ host }) => host?.linkerFor)?.host?.linkerFor };
}

function partsOf(error: unknown): string[] {
  if (!(error instanceof ModyardError)) return ["engine-failure", String(error)];
  return [error.code, error.message, ...(error instanceof GuestError ? [error.className] : [])];
}

/** The functions of the host's that take the guest's values as they are: the carrier's, and those of its extras. */
export class Extras {
  readonly marks: (() => () => boolean)[] = [];
  private readonly natives: Native[] = [];
  private readonly port: Port;

  constructor(
    parts: Omit<Port, "later" | "onMark">,
    private readonly image: Image,
    later: (work: Promise<unknown[]>) => void,
  ) {
    // The bridge's tickets count up.
    let lastTicket = 0;
    this.natives[HostFunction.Carry] = (first) => parts.carrier.serve(first);
    this.port = {
      ...parts,
      onMark: (mark) => void this.marks.push(mark),
      later(work) {
        const ticket = --lastTicket;
        later(
          work.then(
            (value) => [ticket, false, value],
            (error: unknown) => [ticket, true, partsOf(error)],
          ),
        );
        return ticket;
      },
    };
  }

  install({ script, host }: Fetched): void {
    const { machine } = this.port;
    const id = this.natives.push(host?.serve(this.port) ?? (() => 0)) - 1;
    const body = machine.evaluate(`(link, host) => { "use strict"; ${script} }`, RUNTIME_FILE, EVAL.script);
    const [linked, native] = [machine.call(this.image.entries.install, body), machine.newFunction(id)];
    const result = machine.call(linked, native);
    if (machine.thrownBy(result)) throw new Error("The script of an extra failed.");
    for (const handle of [body, linked, native, result]) machine.free(handle);
  }

  serve(id: number, first: Handle): Handle {
    const { machine, billing } = this.port;
    try {
      return this.natives[id]!(first);
    } catch (error) {
      if (!(error instanceof ModyardError)) throw error;
      billing.charge(FUEL.error);
      const text = machine.newString(encode(partsOf(error)));
      const thrown = machine.call(this.image.entries.raise, text);
      machine.free(text);
      return thrown;
    }
  }
}
