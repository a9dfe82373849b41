import type { Limits } from "../../../limits.js";

/** A call that starts gets at least this share of `callFuel`, so that the end of a tick's fuel does not cut it short. */
const LEAST_SHARE = 1 / 4;

/** One mod's fuel and failures. A period is a tick; before the first tick, it is one call from the game. */
export class Account {
  /** For the mod's own calls. */
  balance = 0;
  /** For what the mod sets off in others, and for what players ask of it. */
  caused = 0;
  logLines = 0;
  /** Whether a call has been refused in this period. */
  skipped = false;
  private callFuel: number;
  private period = -1;
  private faultPeriods: number[] = [];

  constructor(private readonly limits: Limits) {
    this.callFuel = limits.callFuel;
  }

  /** Refuels, if this is the account's first use in the period. */
  open(period: number): void {
    if (period === this.period) return;
    const { tickFuel, bankFuel, causedFuel, callFuel } = this.limits;
    const unused = period === this.period + 1 ? Math.max(this.balance, 0) : bankFuel;
    this.reset(period, tickFuel + Math.min(unused, bankFuel), callFuel, causedFuel);
  }

  /** Gives the loading budget, until `close`. */
  openForLoading(period: number, loadFuel = this.limits.loadFuel): void {
    this.reset(period, loadFuel, loadFuel, loadFuel);
  }

  /** Makes the next use start afresh. */
  close(): void {
    this.period = -2;
  }

  /** Runs `work` on fresh fuel, and leaves this period's as it was. */
  aside(work: () => void): void {
    const { period, balance, callFuel, caused, logLines, skipped } = this;
    this.close();
    work();
    Object.assign(this, { period, balance, callFuel, caused, logLines, skipped });
  }

  /** The budget for one of the mod's own calls; 0 if it has none left. */
  budget(): number {
    if (this.balance <= 0) return 0;
    return Math.min(this.callFuel, Math.max(this.balance, Math.ceil(this.limits.callFuel * LEAST_SHARE)));
  }

  /** Sets aside the budget for a caused call: half of what is left, so that no one callee starves the rest. */
  lend(): number {
    const budget = Math.min(this.limits.callFuel, Math.floor(this.caused / 2));
    if (budget < this.limits.causedFuel / 200) return 0;
    this.caused -= budget;
    return budget;
  }

  /** Notes a failure, at most one a period, and says whether the mod has now failed too often. */
  strike(period: number): boolean {
    const { faultWindowTicks, faultsBeforeStop } = this.limits;
    this.faultPeriods = this.faultPeriods.filter(
      (then) => then !== period && then > period - faultWindowTicks,
    );
    return this.faultPeriods.push(period) >= faultsBeforeStop;
  }

  private reset(period: number, balance: number, callFuel: number, caused: number): void {
    this.period = period;
    this.balance = balance;
    this.callFuel = callFuel;
    this.caused = caused;
    this.logLines = 0;
    this.skipped = false;
  }
}
