import { type Capability, defineCapability, defineFunction } from "../../../sandbox/index.js";
import type { Limits } from "../../limits.js";
import { replySchema } from "../../kernel/net/index.js";
import type { Room } from "./room.js";
import { classSchema, sendSchema, textSchema } from "./schemas.js";

export function chatCapability(room: Room, limits: Limits): Capability {
  return defineCapability({
    name: "chat",
    description: "Write in the chat, and add ways to speak",
    permissions: {
      "chat.read": "Read, change and block everything said in the chat, even whispers and anonymous messages",
      "chat.speak": "Write in the chat in any player's name",
    },
    functions: {
      send: defineFunction({
        description: "Sends a message, to everyone unless `to` or its class says otherwise.",
        args: [textSchema.describe("text"), sendSchema.optional().describe("options")],
        returns: replySchema,
        fuel: 2_000,
        handler(mod, text, options) {
          if (options?.speaker !== undefined) mod.require("chat.speak");
          return room.send(room.authors.of(mod), text, options);
        },
      }),
      defineClass: defineFunction({
        description: "Adds a way to speak, such as yelling or a radio.",
        args: [classSchema.describe("chatClass")],
        registers: { what: "chat classes", max: limits.chatClassesPerMod },
        fuel: 3_000,
        handler: (mod, definition) => room.defineClass(room.authors.of(mod), definition),
      }),
    },
  });
}
