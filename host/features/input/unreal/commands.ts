import type { Feed } from "../control.js";
import { idOf } from "../control.js";
import { decimal } from "./struct.js";

/** What an Unreal 3 command line does, with its aliases expanded. */
export interface Effects {
  readonly press: string[];
  readonly release: string[];
  readonly feeds: Feed[];
}

/** Aliases that each use the next twice would otherwise double the work at every level. */
export const MAX_SEGMENTS = 64;

const VARIABLE_MODES = new Map<string, Feed["mode"]>([
  ["button", "button"],
  ["toggle", "toggle"],
  ["count", "count"],
  ["axis", "level"],
]);

/** A colon would make a name look like a mod's. */
export function gameId(name: string): string {
  return idOf(name.replaceAll(":", "_"));
}

function axisFeed(axis: string, settings: readonly string[]): Feed {
  const values = new Map(settings.map((setting) => setting.toLowerCase().split("=", 2) as [string, string]));
  const speed =
    decimal(values.get("speed") ?? values.get("speedbase"), 1) * (decimal(values.get("invert"), 1) || 1);
  const absolute = decimal(values.get("absoluteaxis"), 0);
  const deadZone = decimal(values.get("deadzone"), 0);
  return { axis, mode: "level", scale: speed * (absolute || 1), deadZone, perSecond: absolute !== 0 };
}

/** `aliases` holds each name's last command, by lower-case name. Undefined past `MAX_SEGMENTS`. */
export function expand(
  line: string,
  aliases: ReadonlyMap<string, string>,
  self: string,
): Effects | undefined {
  const effects: Effects = { press: [], release: [], feeds: [] };
  let segments = 0;
  const run = (commands: string, within: readonly string[], released: boolean): void => {
    for (const segment of commands.split("|", MAX_SEGMENTS + 1)) {
      if (++segments > MAX_SEGMENTS) return;
      const command = segment.trim().replace(/^onrelease(\s+|$)/i, "");
      const onRelease = released || command !== segment.trim();
      const name = command.toLowerCase();
      const [verb = "", variable, ...settings] = command.split(/\s+/, 16);
      const mode = VARIABLE_MODES.get(verb.toLowerCase());
      if (mode && variable) {
        const axis = gameId(variable);
        if (!onRelease)
          effects.feeds.push(mode === "level" ? axisFeed(axis, settings) : { axis, mode, scale: 1 });
      } else if (aliases.has(name) && !within.includes(name)) {
        // Inside its own expansion a name means the game's command: Jump = "Jump | Axis aUp".
        run(aliases.get(name)!, [...within, name], onRelease);
      } else if (command) {
        (onRelease ? effects.release : effects.press).push(command);
      }
    }
  };
  run(line, [self], false);
  return segments > MAX_SEGMENTS ? undefined : effects;
}
