/** Calls and results of a mod, as a divergence names them. */
import type { Place } from "../../../sandbox/fault.js";
import type { ApiOutline } from "../../../sandbox/mailbox.js";

/** A function in the text of a call: its id, its line and its file. */
const FUNCTION = /"\uE000f(\d+):([^:"]*):((?:[^"\\]|\\.)*)"/g;
const MOST_CHARS = 300;

/** An edit moves functions to other lines, which is no change in behaviour. */
export const withoutPlaces = (text: string): string => text.replace(FUNCTION, '"function $1"');

export function brief(text: string): string {
  const plain = text
    .replace(/"\uE000b\w+"/g, "bytes")
    .replaceAll('"\uE000u"', "undefined")
    .replaceAll('"\uE000N"', "NaN");
  return plain.length > MOST_CHARS ? `${plain.slice(0, MOST_CHARS)}…` : plain;
}

export class Wording {
  private readonly names: string[];
  private readonly callbacks = new Map<number, Place & { call: string }>();

  constructor(api: ApiOutline) {
    this.names = api.flatMap(([capability, functions]) => functions.map(([name]) => `${capability}.${name}`));
  }

  call(target: number, text: string): string {
    return `${this.names[target] ?? "the host"}(${brief(withoutPlaces(text).slice(1, -1))})`;
  }

  /** Notes the functions that a call hands over. */
  learn(target: number, text: string): void {
    if (!text.includes("\uE000f")) return;
    const call = `${this.names[target]}(${/^\[("[\w.:-]{1,80}")/.exec(text)?.[1] ?? ""})`;
    for (const [, id, line, file] of text.matchAll(FUNCTION))
      this.callbacks.set(
        Number(id),
        Number(line) > 0 && !file!.startsWith("<") ? { call, file, line: Number(line) } : { call },
      );
  }

  callback(id: number | undefined): Place & { call: string } {
    return this.callbacks.get(id!) ?? { call: id === undefined ? "(load)" : "(an answer)" };
  }
}
