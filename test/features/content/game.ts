import { addContent, assetRef, type ContentOptions, defineTable, type HostOptions, rowRef, z } from "modyard";
import { mod, testHost } from "../../support/mods.js";

export const ores = defineTable({
  name: "ores",
  description: "Ores",
  row: z.object({ value: z.number() }),
  rows: { coal: { value: 1 }, gold: { value: 9 } },
});

export const foes = defineTable({
  name: "foes",
  description: "Foes",
  visible: true,
  row: z.object({
    lives: z.int().min(1),
    speed: z.number(),
    name: z.string().optional(),
    flies: z.boolean().optional(),
    temper: z.enum(["calm", "very angry"]).optional(),
    tags: z.array(z.string()).optional(),
    stats: z.object({ armor: z.number().default(2), maxRange: z.number().optional() }).optional(),
    drops: rowRef(ores).optional(),
    fears: rowRef("foes").optional(),
    picture: assetRef("image").optional(),
  }),
  rows: { bat: { lives: 1, speed: 2 }, rat: { lives: 2, speed: 1, drops: "coal" } },
});

/** A mod with the permission "content". Files that are not text or bytes are written as JSON. */
export function contentMod(id: string, files: Record<string, unknown>, manifest: object = {}) {
  const written = Object.entries(files).map(([name, content]) => [
    name,
    typeof content === "string" || content instanceof Uint8Array ? content : JSON.stringify(content, null, 2),
  ]);
  return mod(id, Object.fromEntries(written), { permissions: ["content"], ...manifest });
}

export const foeMod = (id: string, patch: unknown, manifest?: object) =>
  contentMod(id, { "data/foes.json": patch }, manifest);

export async function contentGame(options: ContentOptions = {}, hostOptions?: HostOptions) {
  const game = await testHost(hostOptions);
  const content = addContent(game.host, { tables: [foes, ores], ...options });
  return { ...game, content, rows: content.rows(foes) };
}

/** The header of a PNG, which is all that the host reads, and `extra` bytes that differ with `seed`. */
export function png(width = 1, height = 1, extra = 0, seed = 0) {
  const bytes = new Uint8Array(33 + extra).map((_, i) => i * 31 + seed);
  bytes.set([0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10, 0, 0, 0, 13, 0x49, 0x48, 0x44, 0x52]);
  new DataView(bytes.buffer).setUint32(16, width);
  new DataView(bytes.buffer).setUint32(20, height);
  return bytes;
}
