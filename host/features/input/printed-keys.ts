/** The places whose character depends on the layout. Digits are printed on their keys in every layout. */
const CHARACTER_KEY =
  /^(Key.|Intl\w+|Bracket\w+|Backquote|Backslash|Minus|Equal|Semicolon|Quote|Comma|Period|Slash)$/;

/** A page has one keyboard, whichever clients it has. On a server this stays empty. */
const printed = new Map<string, string>();

/** What the player's keyboard has at a place, such as "A" at "KeyQ" on a French one, if that is known. */
export const printedOn = (code: string): string | undefined => printed.get(code);

export function notePrinted(code: string, character: string): void {
  if (!CHARACTER_KEY.test(code) || !/^[^\s\p{C}]$/u.test(character)) return;
  const capital = character.toUpperCase();
  // Not for such as ß, µ and the Turkish ı, whose capitals stand for other letters.
  printed.set(code, capital.toLowerCase() === character ? capital : character);
}

/** Changes whenever a label does. */
export const printedKeys = (): string => [...printed].join();
