import { type Billing, FUEL } from "./billing.js";
import type { Diagnosis } from "./diagnosis.js";
import { FaultError, OUT_OF_FUEL } from "./fault.js";
import type { Modules } from "./modules.js";
import { MAX_PATH_CHARS } from "./paths.js";

/** What an import that is refused resolves to. No file has an absolute path. */
const REFUSED = "/refused";
const FUEL_PER_PATH_CHAR = 50;

/** Answers the engine's requests for modules, on the meter. */
export class Importer {
  constructor(
    private readonly modules: Modules,
    private readonly billing: Billing,
    private readonly diagnosis: Diagnosis,
  ) {}

  resolve(importer: string, specifier: string): string {
    const fuel = FUEL.error + Math.min(specifier.length, MAX_PATH_CHARS) * FUEL_PER_PATH_CHAR;
    return this.attempt(fuel, () => this.modules.resolve(importer, specifier)) ?? REFUSED;
  }

  load(name: string): string | { refusal: string } {
    const source =
      name === REFUSED ? undefined : this.attempt(FUEL.error, () => this.modules.load(name, this.billing));
    return source ?? { refusal: this.diagnosis.importFault?.message ?? OUT_OF_FUEL.message };
  }

  private attempt(fuel: number, step: () => string): string | undefined {
    this.diagnosis.importFault = undefined;
    try {
      return this.billing.admit(fuel) ? step() : undefined;
    } catch (error) {
      if (!(error instanceof FaultError)) throw error;
      this.billing.charge(this.modules.loadedChars >> 3);
      this.diagnosis.importFault = error.fault;
      return undefined;
    }
  }
}
