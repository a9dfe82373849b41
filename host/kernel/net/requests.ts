import * as z from "zod";
import { type ErrorCode, isStackOverflow } from "../../errors.js";
import type { Limits } from "../../limits.js";
import type { RequestHandler } from "./channel.js";
import type { ClientMessage, Refusal, Reply, RequestMessage } from "./protocol.js";
import { Allowance } from "./rate.js";
import type { Seat } from "./seat.js";

export type AnyHandler = RequestHandler<(payload: unknown) => Reply>;

const clientMessage: z.ZodType<ClientMessage> = z.discriminatedUnion("type", [
  z.object({ type: z.literal("hello"), version: z.number(), parts: z.boolean().optional() }),
  z.object({
    type: z.literal("request"),
    session: z.int(),
    id: z.int(),
    channel: z.string(),
    name: z.string(),
    payload: z.unknown().optional(),
    quiet: z.boolean().optional(),
  }),
  z.object({ type: z.literal("read"), mark: z.int() }),
  z.object({ type: z.literal("bye") }),
]);

const ISSUE_CHARS = 200;

/** Undefined for anything that is not a message of the protocol. */
export function parseClientMessage(text: string): ClientMessage | undefined {
  try {
    return clientMessage.safeParse(JSON.parse(text)).data;
  } catch {
    return undefined;
  }
}

export function refuse(reason: ErrorCode, message: string): Refusal {
  return { ok: false, reason, message };
}

function allowanceFor(seat: Seat, handler: AnyHandler, limits: Limits): Allowance {
  let allowance = seat.allowances.get(handler);
  if (!allowance) {
    const perSecond = handler.perSecond ?? limits.requestsPerSecond;
    allowance = new Allowance(perSecond, handler.burst ?? Math.max(1, perSecond * 2));
    seat.allowances.set(handler, allowance);
  }
  return allowance;
}

function parsePayload(schema: z.ZodType | undefined, payload: unknown): Reply<{ payload: unknown }> {
  if (!schema) return { ok: true, payload: undefined };
  try {
    const { data, error } = schema.safeParse(payload);
    const issue = error?.issues[0];
    if (!issue) return { ok: true, payload: data };
    const place = ["payload", ...issue.path.map(String)].join(".");
    return refuse("bad-request", `${place}: ${issue.message}`.slice(0, ISSUE_CHARS));
  } catch (error) {
    if (isStackOverflow(error)) return refuse("bad-request", "payload: nested too deeply");
    throw error;
  }
}

/** Everything that a request must pass before its handler sees it, cheapest first. */
export function admit(
  request: RequestMessage,
  chars: number,
  handler: AnyHandler,
  { seat, limits, nowMs }: { seat: Seat; limits: Limits; nowMs: number },
): Reply<{ payload: unknown }> {
  const maxChars = handler.maxChars ?? limits.requestChars;
  if (chars > maxChars) return refuse("too-large", `This request may have ${maxChars} characters at most.`);
  if (seat.pendingRequests >= limits.pendingRequests || !allowanceFor(seat, handler, limits).take(nowMs)) {
    return refuse("rate-limited", "Too fast. Wait a moment.");
  }
  return parsePayload(handler.payload, request.payload);
}
