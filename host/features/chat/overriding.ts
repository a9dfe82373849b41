import * as z from "zod";
import { colorSchema } from "../../kernel/net/index.js";
import type { OverrideKind } from "../../kernel/patches/overridable.js";
import { type ClassDefinition, classSchema } from "./schemas.js";

export type ClassRow = Omit<ClassDefinition, "id" | "color" | "canHear" | "canSay" | "wording"> & {
  color?: string;
};

/** The game's classes as rows, without their functions. */
export function classRows(
  own: ReadonlyMap<string, ClassDefinition>,
): Omit<OverrideKind<ClassRow>, "changed"> {
  return {
    name: "chat",
    schema: (): z.ZodObject =>
      classSchema
        .omit({ id: true, canHear: true, canSay: true, wording: true })
        .extend({ color: colorSchema.optional() }),
    // A change to any of these could publish what a player meant for one other, or for nobody to trace.
    fixed: ["prefix", "noSpaceAfter", "direct", "anonymous"],
    ids: () => own.keys(),
    original(id) {
      const definition = own.get(id);
      if (!definition) return undefined;
      const { id: _id, canHear: _hear, canSay: _say, wording: _wording, color, ...row } = definition;
      return typeof color === "string" ? { ...row, color } : row;
    },
    objection: (id, { direct, range }) =>
      direct && range !== own.get(id)?.range
        ? "A direct message reaches its player at any range."
        : undefined,
  };
}
