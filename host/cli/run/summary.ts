import type { ModStatus, ProfileEntry } from "../../kernel/mods/host.js";
import { TICK_MS } from "../../node/testing/stage.js";
import { printable } from "../../kernel/text/index.js";
import { counted, table } from "../output.js";

const whole = (value: number): string => Math.round(value).toLocaleString("en-US");
const kibibytes = (bytes: number): string => `${whole(Math.round(bytes / 1024) || 0)} KiB`;

export function statusLines(mods: readonly ModStatus[]): string[] {
  const rows = mods.map(({ id, manifest, state, fuel, memoryBytes, fault }) => [
    printable(id),
    printable(manifest?.version ?? ""),
    state,
    whole(fuel),
    kibibytes(memoryBytes),
    printable(fault?.code ?? ""),
  ]);
  const failed = mods.some(({ fault }) => fault);
  return table([["mod", "version", "state", "fuel", "memory", failed ? "fault" : ""], ...rows], [3, 4]);
}

export function profileLines(profile: readonly ProfileEntry[]): string[] {
  const rows = profile.map(({ mod, name, calls, fuel, timeMs, memoryBytes }) => [
    mod,
    printable(name),
    whole(calls),
    whole(fuel),
    whole(fuel / Math.max(calls, 1)),
    `${timeMs.toFixed(2)} ms`,
    kibibytes(memoryBytes),
  ]);
  return table([["mod", "hook", "calls", "fuel", "fuel/call", "time", "growth"], ...rows], [2, 3, 4, 5, 6]);
}

export function ticksLine(ticks: number, slowestTickMs: number): string {
  const played = `${counted(ticks, "tick")} (${(ticks * TICK_MS) / 1000} s of game time).`;
  return ticks > 0 ? `${played} The slowest took ${slowestTickMs.toFixed(1)} ms.` : played;
}
