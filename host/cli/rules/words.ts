// Values and events as people read them.
import type { RuleSimulation, RuleSpread } from "../../features/rules/simulate/simulation.js";
import { printable } from "../../kernel/text/index.js";

export function showValue(value: unknown, mostChars = Infinity): string {
  const text =
    typeof value === "number" ? String(value) : printable(JSON.stringify(value).replaceAll('","', '", "'));
  return shorten(text, mostChars);
}

export function shorten(text: string, mostChars: number): string {
  return text.length > mostChars ? `${text.slice(0, mostChars - 1)}…` : text;
}

export const roughly = (number: number, digits = 4): number =>
  Number.isInteger(number) ? number : Number(number.toPrecision(digits));

export function showCount({ min, max, mean }: RuleSpread): string {
  return min === max ? String(min) : `${roughly(mean, 3)} (${min} to ${max})`;
}

export function showEvent(event: RuleSimulation["firstRun"][number]): string {
  if (event.kind === "message") return `${event.sender}: ${event.text}`;
  if (event.kind === "sound") return event.cue;
  const enemies = event.enemies ? event.enemies.join(", ") || "nobody" : "the whole pool";
  return `${event.name ? `${event.name}: ` : ""}${enemies}, difficulty ${roughly(event.difficulty)}`;
}
