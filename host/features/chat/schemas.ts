import * as z from "zod";
import { callback } from "../../../sandbox/index.js";
import { colorSchema, fontSchema, recipientsSchema } from "../../kernel/net/index.js";

export const NAME_CHARS = 64;

const speaker = z.string().describe("speaker");
const text = z.string().describe("text");

const prefix = z
  .string()
  .max(24)
  .regex(
    /^[^\s\p{L}\p{N}]\S*$/u,
    'expected a prefix that starts with a sign and has no spaces, such as "/me"',
  )
  .refine((value) => value !== "/", 'expected more than "/", which starts a command');

const format = z
  .string()
  .max(120)
  .refine((value) => value.split("{text}").length === 2, 'expected "{text}" once, as in "{name}: {text}"');

export const classSchema = z
  .strictObject({
    id: z.string().regex(/^[\w.:-]{1,64}$/, "expected up to 64 letters, digits and . : _ -"),
    label: z.string().max(64).optional().describe("Its name in hints."),
    prefix: z
      .union([prefix, z.array(prefix).max(8)])
      .optional()
      .describe(
        'What a player types first, such as "/me". The longest that matches wins, in any letter case.',
      ),
    noSpaceAfter: z
      .boolean()
      .optional()
      .describe('Lets text follow a prefix that ends in a sign at once: "//hi".'),
    format: format.optional().describe('With {name}, {text} and {to}. "{name}: {text}" by default.'),
    color: z
      .union([colorSchema, callback([speaker, text], colorSchema)])
      .optional()
      .describe("A CSS colour, or a function that gives one for each message of a player."),
    font: fontSchema.optional(),
    range: z
      .number()
      .min(0)
      .optional()
      .describe("How far from the speaker it is heard; everywhere by default."),
    canHear: callback([speaker, z.string().describe("listener"), text], z.boolean())
      .optional()
      .describe("Asked for each other player in range."),
    canSay: callback([speaker, text], z.union([z.boolean(), z.string()]))
      .optional()
      .describe("False, or a sentence for the speaker, refuses the message."),
    deadCanSpeak: z.boolean().optional(),
    anonymous: z.boolean().optional().describe("No client is told who spoke."),
    direct: z.boolean().optional().describe("The first word names the one player who hears it."),
    timestamp: z.boolean().optional().describe("Shows the time of day beside it."),
  })
  .meta({ title: "ChatClass" });

export const sendSchema = z
  .strictObject({
    class: z.string().optional().describe('"say" if it has a speaker or a name, and otherwise "system".'),
    to: recipientsSchema.optional().describe("The only players who get it, whatever its class's range."),
    speaker: z.string().optional().describe('The player in whose name it is said. Needs "chat.speak".'),
    name: z.string().max(NAME_CHARS).optional().describe("Who it is from, where no player speaks."),
    anonymous: z.boolean().optional(),
    color: colorSchema.optional().describe("In place of its class's."),
  })
  .meta({ title: "ChatSendOptions" });

export type ClassDefinition = z.output<typeof classSchema>;
export type SendOptions = z.output<typeof sendSchema>;
