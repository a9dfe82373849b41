import * as z from "zod";
import { decodeText, describeIssues, parseJson } from "../../kernel/text/index.js";

/** Each frame is an object in Phaser, made in one go. */
const MAX_FRAMES = 4_096;

const length = z.int().min(1).max(16_384);
const offset = z.int().min(0).max(16_384);
const rectangle = z.object({ x: offset, y: offset, w: length, h: length });
/** Phaser keeps frames in a plain object, and calls its methods. */
const frameName = z
  .string()
  .refine((name) => !(name in {}) && name !== "__BASE", "Phaser cannot take this name");
const frame = z.object({
  frame: rectangle,
  rotated: z.boolean().optional(),
  trimmed: z.boolean().optional(),
  spriteSourceSize: rectangle.optional(),
  sourceSize: z.object({ w: length, h: length }).optional(),
  pivot: z.object({ x: z.number(), y: z.number() }).optional(),
});
const listed = z.object({ frames: z.array(frame.extend({ filename: frameName })) });
const named = z.object({ frames: z.record(frameName, frame) });
const grid = z.object({
  frameWidth: length,
  frameHeight: length.optional(),
  margin: offset.default(0),
  spacing: offset.default(0),
});

export type SheetFrame = z.output<typeof listed>["frames"][number];

function checked<Schema extends z.ZodType>(schema: Schema, given: unknown): z.output<Schema> {
  const { data, error } = schema.safeParse(given);
  if (error) throw new Error(describeIssues(error.issues, given));
  return data;
}

function checkCount(count: number): void {
  if (count < 1 || count > MAX_FRAMES)
    throw new Error(`It has ${count} frames. A sheet has 1 to ${MAX_FRAMES}.`);
}

function cut(given: unknown, width: number, height: number): SheetFrame[] {
  const { frameWidth: w, frameHeight: h = w, margin, spacing } = checked(grid, given);
  const fitting = (room: number, size: number): number =>
    Math.max(Math.floor((room - margin + spacing) / (size + spacing)), 0);
  const columns = fitting(width, w);
  const count = columns * fitting(height, h);
  checkCount(count);
  return Array.from({ length: count }, (_, i) => ({
    filename: String(i),
    frame: {
      x: margin + (i % columns) * (w + spacing),
      y: margin + Math.floor(i / columns) * (h + spacing),
      w,
      h,
    },
  }));
}

/**
 * The frames that a picture's JSON file describes: as a grid, or as a texture atlas in either of its forms.
 * Undefined for JSON that is about something else. Throws for a sheet that is wrong.
 */
export function readSheet(bytes: Uint8Array, width: number, height: number): SheetFrame[] | undefined {
  const { value, diagnostics } = parseJson(decodeText(bytes).text);
  const problem = diagnostics.find(({ severity }) => severity === "error");
  if (problem) throw new Error(`Line ${problem.line}: ${problem.message}`);
  const given = Object(value) as { frames?: object; frameWidth?: unknown };
  if (given.frameWidth !== undefined) return cut(given, width, height);
  if (!given.frames) return undefined;
  checkCount(Object.keys(given.frames).length);
  const frames = Array.isArray(given.frames)
    ? checked(listed, given).frames
    : Object.entries(checked(named, given).frames).map(([filename, one]) => ({ filename, ...one }));
  // Phaser reads both sizes of a trimmed frame without looking.
  return frames.map((one) => ({
    ...one,
    trimmed: Boolean(one.trimmed && one.sourceSize && one.spriteSourceSize),
  }));
}
