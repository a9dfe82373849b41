import * as z from "zod";
import {
  type Capability,
  defineCapability,
  defineFunction,
  type FunctionDeclaration,
} from "../../../sandbox/capability.js";
import { withTraits } from "../../kernel/mods/bridge/catalogue.js";
import type { Authors } from "../../kernel/mods/for-features/author.js";
import { replySchema } from "../../kernel/net/index.js";
import { type Board, changeSchema } from "./board.js";

const id = z.string().max(100).describe("id");
const player = z.string().optional().describe("player");

/** The capabilities that `panelsCapability` made. A game may have one of its own with the same name. */
export const panelCapabilities = new WeakSet<Capability>();

export function panelsCapability(name: string, board: Board, authors: Authors): Capability {
  // The mod gives a whole panel, and its stub passes on what has changed.
  const describing = (kind: "showPanel" | "updatePanel", description: string): FunctionDeclaration =>
    withTraits(
      { kind },
      defineFunction({
        description,
        args: [changeSchema.describe("panel")],
        returns: replySchema,
        fuel: 1_000,
        handler: (mod, change) => board.describe(authors.of(mod), change),
      }),
    );
  const capability = defineCapability({
    name,
    description: "Show windows and HUD panels of its own",
    functions: {
      show: describing(
        "showPanel",
        "Opens a panel, or changes the one that has its id and player. It opens again for those who had closed it.",
      ),
      update: describing(
        "updatePanel",
        "Changes a panel for those who have it open, and opens it for nobody.",
      ),
      close: defineFunction({
        description: "Closes a panel for one player, or takes away everyone's. False if it was not open.",
        args: [id, player],
        returns: z.boolean(),
        fuel: 1_000,
        handler: (mod, id, player) => board.close(authors.of(mod), id, player),
      }),
      isOpen: defineFunction({
        description: "Whether a player is shown this panel, or, without a player, whether everyone's exists.",
        args: [id, player],
        returns: z.boolean(),
        handler: (mod, id, player) => board.isOpen(authors.of(mod), id, player),
      }),
    },
  });
  panelCapabilities.add(capability);
  return capability;
}
