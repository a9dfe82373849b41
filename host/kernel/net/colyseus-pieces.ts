/** How messages travel in a Colyseus room. The host's go whole; a client's in pieces, each after one of these marks. */

export const MESSAGE_TYPE = "modyard";

/** The first message of a link, whole. */
export const OPENING = "!";
export const MORE = "+";
const LAST = ".";

/** By default Colyseus drops a client that sends more than 4,096 bytes at once, and a character takes up to three. */
const PIECE_CHARS = 1_300;

export function* piecesOf(text: string): Iterable<string> {
  for (let at = 0, end; at < text.length; at = end) {
    end = at + PIECE_CHARS;
    // Half of a surrogate pair would not survive UTF-8.
    if (text.codePointAt(end - 1)! > 0xffff) end--;
    yield (end < text.length ? MORE : LAST) + text.slice(at, end);
  }
}
