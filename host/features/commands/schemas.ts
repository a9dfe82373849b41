import * as z from "zod";
import { anyValue, callback } from "../../../sandbox/schemas.js";

const name = z
  .string()
  .regex(
    /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_.-]{0,63}$/u,
    'use one word of up to 64 letters, digits, ".", "-" and "_".',
  );

const argumentSchema = z
  .strictObject({
    name,
    type: z
      .enum(["string", "text", "integer", "number", "boolean", "choice", "player"])
      .default("string")
      .describe('"text" takes the rest of the line. "player" takes a name or id, and gives the id.'),
    description: z.string().max(200).optional(),
    optional: z.boolean().optional(),
    default: z.union([z.string().max(200), z.number(), z.boolean()]).optional(),
    min: z.number().optional(),
    max: z.number().optional(),
    choices: z.array(z.string().min(1).max(100)).min(1).max(100).optional(),
  })
  .meta({ title: "CommandArgument" });

const callSchema = z
  .object({
    sender: z.string().optional().describe("The player's id. Absent where the game itself ran the command."),
    args: z.record(z.string(), anyValue).describe("The declared arguments by name, converted and checked."),
    text: z.string().describe("What followed the command's name, as typed."),
    words: z.array(z.string()).describe("The same, split at spaces outside double quotes."),
  })
  .meta({ title: "CommandCall" });

export const commandSchema = z
  .strictObject({
    name: name.describe("Matched in any letter case."),
    help: z.string().max(500).default(""),
    args: z.array(argumentSchema).max(16).optional().describe("Without this, any arguments are accepted."),
    admin: z.boolean().default(false).describe("Only the game, and players whom it allows, may run it."),
    run: callback([callSchema.describe("call")], z.unknown()).describe(
      "A string that it returns is its answer to the sender; `{ ok: false, reason, message }` refuses. It may be async.",
    ),
  })
  .meta({ title: "Command" });

export const refusalSchema = z.object({
  ok: z.literal(false),
  reason: z
    .string()
    .regex(/^[\w-]{1,64}$/)
    .catch("refused"),
  message: z.string().optional().catch(undefined),
});

export type Argument = z.output<typeof argumentSchema>;
export type Declaration = z.output<typeof commandSchema>;
