import { buildArray, type IniArray, type IniSection } from "./ini.js";

/** The arrays of one section that bind keys. */
export interface BindingList extends IniArray {
  readonly section: IniSection;
}

const NOT_THE_PLAYER = /debug|editor|unrealed|^\/script\/.*playerinput$/i;
const ENGINE_SECTIONS = ["engine.playerinput", "/script/engine.inputsettings"];

export function arrayOf(section: IniSection, name: string): IniArray {
  return buildArray(section.lines.filter(({ property }) => property === name));
}

export function listOf(section: IniSection): BindingList {
  const debug = /^\/script\/.*playerinput$/i.test(section.name) ? ["debugexecbindings"] : [];
  const arrays = ["bindings", "actionmappings", "axismappings", ...debug].map((name) =>
    arrayOf(section, name),
  );
  const entries = arrays.flatMap((array) => array.entries);
  entries.sort((a, b) => Number(b.inBase) - Number(a.inBase) || a.line - b.line);
  return { section, entries, idle: arrays.flatMap((array) => array.idle) };
}

/**
 * The lists that could be the player's, the likeliest first. A game's own input class replaces the engine's
 * list, so the longest of those leads, unless it is too short to be a whole list.
 */
export function playerLists(lists: readonly BindingList[]): BindingList[] {
  const weight = ({ section, entries }: BindingList): number =>
    entries.length / (ENGINE_SECTIONS.includes(section.name.toLowerCase()) ? 2 : 1);
  return lists
    .filter(({ section, entries }) => entries.length > 0 && !NOT_THE_PLAYER.test(section.name))
    .sort((a, b) => weight(b) - weight(a));
}
