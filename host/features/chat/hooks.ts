import * as z from "zod";
import { anyValue } from "../../../sandbox/schemas.js";
import { defineHook } from "../../kernel/hooks/index.js";

const event = z.object({
  class: z.string(),
  text: z.string(),
  speaker: z.string().describe("The speaking player's id, even if anonymous; empty if no player speaks."),
  mod: z.string().describe("The mod that sends it; empty if none does."),
  anonymous: z.boolean(),
  data: anyValue.optional().describe("What its sender attached."),
});

export type ChatEvent = z.output<typeof event>;

/** The hooks that every chat message passes, in this order. */
export const chatHooks = {
  edit: defineHook({
    name: "chat.edit",
    kind: "modify",
    description: "Change a chat message's text, or make it anonymous.",
    permission: "chat.read",
    event,
    writable: ["text", "anonymous"],
  }),
  beforeSend: defineHook({
    name: "chat.beforeSend",
    kind: "veto",
    description: "Refuse a chat message, as edited. The speaker is shown the reason.",
    permission: "chat.read",
    event,
  }),
  sent: defineHook({
    name: "chat.sent",
    kind: "notify",
    description: "A chat message was sent.",
    permission: "chat.read",
    event: event.extend({ receivers: z.array(z.string()).describe("The ids of those who got it.") }),
  }),
};
