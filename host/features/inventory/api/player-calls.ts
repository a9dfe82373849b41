import * as z from "zod";
import { positionSchema } from "../../../kernel/net/index.js";
import { credentialsSchema } from "../ledger/credentials.js";
import { PILE } from "../model/names.js";
import { type Call, call, type Parts } from "./calls.js";
import { arg } from "./steps.js";

/** The calls about what players see and are: their screens, the ground around them, their jobs. */
export function playerCalls({ ledger, viewers }: Parts): Record<string, Call> {
  return {
    setScreen: call({
      description:
        "Shows or hides a player's inventory screen. Hiding it closes what the player could close.",
      args: [arg.player, z.boolean().describe("shown")],
      run: (scope, player, shown) => viewers.setScreen(scope, player, shown),
    }),
    isScreenShown: call({
      description: "Whether a player has their inventory screen up.",
      args: [arg.player],
      returns: z.boolean(),
      run: (_scope, player) => viewers.screens.has(player),
    }),
    piles: call({
      description: "The piles of dropped items. Each is an inventory.",
      args: [],
      returns: z.array(z.object({ id: z.string(), position: positionSchema })),
      run(scope) {
        scope.require("read", PILE);
        return Array.from(ledger.piles, ([id, position]) => ({ id, position: [...position] }));
      },
    }),
    setCredentials: call({
      description:
        "Gives a player jobs and licences for shops, in place of those that the caller gave before, until it stops.",
      args: [arg.player, credentialsSchema.nullable().describe("credentials")],
      run: (scope, player, held) => ledger.register.set(scope, player, held),
    }),
    credentials: call({
      description: "A player's jobs and licences, as the game's shops see them.",
      args: [arg.player],
      returns: z.object({ jobs: z.record(z.string(), z.number()), licences: z.array(z.string()) }),
      run(scope, player) {
        scope.require("read", "");
        return ledger.register.of(player, "");
      },
    }),
  };
}
