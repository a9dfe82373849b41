import * as z from "zod";
import { defineCapability, defineFunction } from "../../../sandbox/index.js";
import { defineHook } from "../hooks/index.js";
import type { BaseHost } from "../mods/index.js";
import { quote } from "../text/index.js";
import { hubOf } from "./hub.js";
import type { Player } from "./player.js";
import type { Refusal } from "./protocol.js";
import { refuse } from "./requests.js";

const FUEL_PER_PLAYER = 40;

export const positionSchema = z.tuple([z.number(), z.number(), z.number().optional()]);

export const playerArgument = z.string().describe("player");

/** One player's id, or several. */
export const recipientsSchema = z.union([z.string(), z.array(z.string().max(256)).max(1_000)]);

export const replySchema = z.union([
  z.object({ ok: z.literal(true) }),
  z.object({ ok: z.literal(false), reason: z.string(), message: z.string().optional() }),
]);

const playerSchema = z
  .object({
    id: z.string(),
    name: z.string(),
    alive: z.boolean(),
    position: positionSchema.optional().describe("Absent if the game has given none."),
  })
  .meta({ title: "Player" });

const event = z.object({ player: z.string().describe("The player's id."), name: z.string() });

/** The hooks that tell of players coming and going. */
export const playerHooks = {
  joined: defineHook({
    name: "players.joined",
    kind: "notify",
    description: "A player joined. Reconnecting after a short break is not joining.",
    permission: "players",
    event,
  }),
  left: defineHook({
    name: "players.left",
    kind: "notify",
    description: "A player left, was removed, or did not reconnect in time.",
    permission: "players",
    event,
  }),
};

function describe({ id, name, alive, position }: Player): z.output<typeof playerSchema> {
  return position ? { id, name, alive, position: [...position] } : { id, name, alive };
}

/** Lets mods learn of players. Calling it again does nothing. */
export function offerPlayers(host: BaseHost): void {
  const hub = hubOf(host);
  if (hub.announce) return;
  hub.announce = (what, { id, name }) => host.fire(playerHooks[what], { player: id, name });
  host.define(playerHooks.joined);
  host.define(playerHooks.left);
  host.offer(
    defineCapability({
      name: "players",
      description: "See who is playing, and where they are",
      functions: {
        list: defineFunction({
          description: "Every player, in the order that they joined.",
          args: [],
          returns: z.array(playerSchema),
          handler(mod) {
            mod.charge(hub.seats.size * FUEL_PER_PLAYER);
            return hub.players().map(describe);
          },
        }),
        get: defineFunction({
          description: "One player, or undefined if nobody with this id has joined.",
          args: [z.string().describe("id")],
          returns: playerSchema.optional(),
          handler(_mod, id) {
            const player = hub.player(id);
            return player && describe(player);
          },
        }),
      },
    }),
  );
}

export function unknownPlayer(id: string): Refusal {
  return refuse("unknown-player", `Nobody called ${quote(id)} is here.`);
}
