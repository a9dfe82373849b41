import * as z from "zod";

/*
 * Items, kinds and inventories share one naming scheme. The game's are plain ("chest") and a mod's are qualified
 * ("@miner/chest"), so no mod can take a name from another. Stacks have ids such as "#2.1f".
 */

export const ANY_ITEM = "*";

/** How the id of a pile of dropped items starts. */
export const PILE = "modyard.ground:";

export const MAX_NAME_CHARS = 128;

const RULE = 'must not be "*", start with "#" or "@", or hold a control character';

const plain = (text: z.ZodString): z.ZodString =>
  text
    .min(1)
    .max(MAX_NAME_CHARS)
    .regex(/^(?!\*$)[^#@\p{Cc}\p{Cs}][^\p{Cc}\p{Cs}]*$/u, RULE);

/** An inventory's id is taken exactly as given, since it may hold a player's id. */
export const plainName = plain(z.string());

/** The name of an item or a kind, with its accents composed. */
export const definedName = plain(z.string().normalize());

/** A plain name, or one that says whose it is: "@miner/chest", or "@/chest" for the game's. */
export const fullName = z
  .string()
  .min(1)
  .max(256)
  .regex(/^(?:@[^/\p{Cc}\p{Cs}]*\/)?(?!\*$)[^#@\p{Cc}\p{Cs}][^\p{Cc}\p{Cs}]*$/u, RULE)
  .refine(
    (name) => unqualified(name).length <= MAX_NAME_CHARS,
    `must have at most ${MAX_NAME_CHARS} characters`,
  );

export const isStackId = (name: string): boolean => name.startsWith("#");

export function qualify(mod: string | undefined, name: string): string {
  return mod === undefined ? name : `@${mod}/${name}`;
}

export function modOf(name: string): string | undefined {
  return name.startsWith("@") ? name.slice(1, name.indexOf("/")) : undefined;
}

export function unqualified(name: string): string {
  return name.startsWith("@") ? name.slice(name.indexOf("/") + 1) : name;
}
