import { type Player, refuse, type Reply, unknownPlayer } from "../../kernel/net/index.js";
import { quote } from "../../kernel/text/index.js";
import { foldName, mayStartWith, quotedStart, wordsIn } from "../commands/index.js";
import { fromFirstSeen } from "./wording.js";

const NAMES_KEPT = 1_000;

interface Reading {
  name: string;
  to: Player;
  text: string;
}

/** Finds whom a private message is for. It never guesses, so that no name can draw another's whispers. */
export class Addresses {
  /** Names of several words that have been seen, with whose they were. A player may have left, or been renamed. */
  private readonly seen = new Map<string, string>();

  remember({ id, name }: Player): void {
    const folded = foldName(name);
    if (!folded.includes(" ")) return;
    this.seen.delete(folded);
    this.seen.set(folded, id);
    if (this.seen.size > NAMES_KEPT) this.seen.delete(this.seen.keys().next().value!);
  }

  /** Reads `bob hello`, `Bob Smith hello` or `"Bob Smith" hello`. */
  read(typed: string, players: readonly Player[]): Reply<Reading> {
    const line = fromFirstSeen(typed);
    if (line === "") return refuse("empty-message", "Give a player's name, and then the message.");
    const quoted = quotedStart(line);
    const named = players.map((player) => ({ player, folded: foldName(player.name) }));
    const answering = (name: string, text: string): Reading[] => {
      const wanted = foldName(name);
      const found = named.filter(({ player, folded }) => player.id === name || (wanted && folded === wanted));
      return found.map(({ player }) => ({ name, to: player, text }));
    };
    const readings = quoted ? answering(...quoted) : [];
    const words = [...line.matchAll(/\S+/g)];
    // Straight quotes always settle it, whatever names others have taken.
    const isSettled = quoted !== undefined && line.startsWith('"');
    for (const count of isSettled ? [] : new Set([1, ...named.map(({ folded }) => wordsIn(folded))])) {
      const last = words[count - 1];
      const end = last && last.index + last[0].length;
      if (end) readings.push(...answering(line.slice(0, end), line.slice(end).trimStart()));
    }
    const [reading] = readings;
    if (!reading) return unknownPlayer(quoted?.[0] ?? words[0]![0]);
    const other = readings.find(({ to }) => to !== reading.to);
    if (other?.name === reading.name)
      return refuse("ambiguous-player", `Several players answer to ${quote(reading.name)}.`);
    const rival = other?.name ?? (quoted ? undefined : this.rivalTo(reading, line, players));
    if (rival === undefined) return { ok: true, ...reading };
    const message = `That may mean ${quote(reading.name)} or ${quote(rival)}. Put the name in quotes.`;
    return refuse("ambiguous-player", message);
  }

  private rivalTo({ name, to }: Reading, line: string, players: readonly Player[]): string | undefined {
    const [folded, read] = [foldName(line), foldName(name)];
    const isRival = (other: string): boolean => other !== read && mayStartWith(folded, other);
    const here = players.find((player) => player !== to && isRival(foldName(player.name)));
    return here?.name ?? [...this.seen].find(([other, id]) => id !== to.id && isRival(other))?.[0];
  }
}
