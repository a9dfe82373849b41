import type { Player } from "../../kernel/net/index.js";

/** A name as a keyboard of any kind may type it: in any case and width, and without what cannot be seen. */
export function foldName(name: string): string {
  return name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/\p{Default_Ignorable_Code_Point}/gu, "")
    .replace(/[‘’]/g, "'")
    .replace(/\s+/g, " ")
    .trim();
}

export const wordsIn = (folded: string): number => folded.split(" ").length;

/** Whether a line may start with a name of several words, even if it goes on to shorten it or to add a comma. */
export function mayStartWith(foldedLine: string, foldedName: string): boolean {
  const start = foldedName.split(" ", 2).join(" ");
  const rest = foldedLine.slice(start.length);
  return start.includes(" ") && foldedLine.startsWith(start) && !/^[\p{LC}\p{N}]/u.test(rest);
}

/** A player other than `id` whose longer name a line may start with: "Red Fox", where "Red" was read. */
export function rivalIn(line: string, id: string, players: readonly Player[]): Player | undefined {
  const folded = foldName(line);
  return players.find((player) => player.id !== id && mayStartWith(folded, foldName(player.name)));
}
