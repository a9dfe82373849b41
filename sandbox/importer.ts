import { type Billing, FUEL } from "./billing.js";
import { type Diagnosis, OUT_OF_FUEL } from "./diagnosis.js";
import { FaultError } from "./fault.js";
import type { Modules } from "./modules.js";

/** What an import that is refused resolves to. No file has an absolute path. */
const REFUSED = "/refused";

/** Answers the engine's requests for modules, on the meter. */
export class Importer {
  constructor(
    private readonly modules: Modules,
    private readonly billing: Billing,
    private readonly diagnosis: Diagnosis,
  ) {}

  resolve(importer: string, specifier: string): string {
    return this.attempt(() => this.modules.resolve(importer, specifier)) ?? REFUSED;
  }

  load(name: string): string | { refusal: string } {
    const charge = (fuel: number): void => this.billing.charge(fuel);
    const source = name === REFUSED ? undefined : this.attempt(() => this.modules.load(name, charge));
    return source ?? { refusal: this.diagnosis.importFault?.message ?? OUT_OF_FUEL.message };
  }

  private attempt(step: () => string): string | undefined {
    this.diagnosis.importFault = undefined;
    try {
      return this.billing.admit(FUEL.error) ? step() : undefined;
    } catch (error) {
      if (!(error instanceof FaultError)) throw error;
      this.billing.charge(this.modules.loadedChars >> 3);
      this.diagnosis.importFault = error.fault;
      return undefined;
    }
  }
}
