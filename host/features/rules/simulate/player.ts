import { stepFrom, stepUpTo, timeOf } from "../run/decimal.js";
import type { FactStore } from "../run/fact-store.js";
import type { Change, Scenario, ScenarioEvent } from "./scenario.js";

/** Brings about a scenario's events in a store of facts. An event applies before the step at its time. */
export class Player {
  private next = 0;
  /** The events that have begun and not ended, with how often each has happened. */
  private readonly open = new Map<ScenarioEvent, number>();

  constructor(
    private readonly scenario: Scenario,
    private readonly store: FactStore,
    private readonly stepSeconds: number,
  ) {
    for (const change of scenario.facts) this.apply(change, 1, 0);
    store.begun = true;
  }

  /** Call before each step. Gives whether anything happened. */
  play(): boolean {
    const { events } = this.scenario;
    const { stepSeconds, store, open } = this;
    while (this.next < events.length && stepFrom(events[this.next]!.at, stepSeconds) <= store.now)
      open.set(events[this.next++]!, 0);
    const happens = open.size > 0;
    const time = timeOf(store.now, stepSeconds);
    for (const [event, done] of open) {
      const { at, every, until = every ? Infinity : at } = event;
      const passed = Math.max(0, Math.min(time, until) - at);
      const due = every ? stepUpTo(passed, every) + 1 : 1;
      for (const change of event.changes)
        this.apply(change, due - done, until > at ? passed / (until - at) : 1);
      if (stepFrom(until, stepSeconds) <= store.now) open.delete(event);
      else open.set(event, due);
    }
    return happens;
  }

  private apply(change: Change, times: number, progress: number): void {
    const { store } = this;
    if (change.kind === "ramp")
      return store.set(change.fact, change.from + (change.to - change.from) * progress);
    if (times === 0) return;
    if (change.kind === "set") return store.set(change.fact, change.value);
    const added = store.add(change.fact, change.value, change.kind === "kill" ? -times : times);
    if (change.kind === "kill" && change.killed) store.add(change.killed, added, -1);
  }
}
