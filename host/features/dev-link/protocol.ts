/** What `modyard dev --serve` and a game's page say to each other, as JSON. */
import * as z from "zod";

export const DEV_PORT = 5183;
/** In the page's address, as in `?modyard-dev=5183`. */
export const DEV_PARAMETER = "modyard-dev";
/** The WebSocket's subprotocol. A change to the messages takes a new one. */
export const DEV_PROTOCOL = "modyard-dev-1";

export type ToGame =
  /** Files are in base64. */
  | { type: "put"; id: string; files: Record<string, string> }
  | { type: "remove"; id: string }
  | { type: "command"; line: string };

const fault = z.object({
  code: z.string(),
  message: z.string(),
  mod: z.string().optional(),
  file: z.string().optional(),
  line: z.int().min(1).optional(),
  column: z.int().min(0).optional(),
  stack: z.string().optional(),
});

export const fromGameSchema = z.discriminatedUnion("type", [
  z.object({
    type: z.literal("log"),
    event: z.object({ mod: z.string(), level: z.enum(["debug", "info", "warn", "error"]), text: z.string() }),
  }),
  z.object({ type: z.enum(["fault", "warning"]), event: fault }),
  z.object({
    type: z.literal("state"),
    event: z.object({ mod: z.string(), state: z.string() }),
    ticks: z.int(),
  }),
  z.object({ type: z.literal("put"), id: z.string(), ok: z.boolean(), ran: z.boolean(), runs: z.boolean() }),
  z.object({ type: z.literal("answer"), ok: z.boolean(), text: z.string() }),
]);

export type FromGame = z.output<typeof fromGameSchema>;
