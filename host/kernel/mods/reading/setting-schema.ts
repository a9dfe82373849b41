import * as z from "zod";

const common = {
  label: z.string().max(100).optional(),
  description: z.string().max(1000).optional(),
  /** One value for the world, or one for each player. */
  scope: z.enum(["world", "player"]).default("world"),
};

const option = z.string().min(1).max(100);

const kinds = z.discriminatedUnion("type", [
  z.strictObject({ type: z.literal("boolean"), default: z.boolean().default(false), ...common }),
  z.strictObject({
    type: z.enum(["integer", "number"]),
    default: z.number(),
    min: z.number().optional(),
    max: z.number().optional(),
    ...common,
  }),
  z.strictObject({
    type: z.literal("string"),
    default: z.string().default(""),
    maxLength: z.int().min(1).max(10_000).default(200),
    ...common,
  }),
  z.strictObject({
    type: z.literal("choice"),
    default: option,
    choices: z.array(option).min(1).max(100),
    ...common,
  }),
]);

/** One entry of a manifest's `settings`. */
export type Setting = z.output<typeof kinds>;

/** What is wrong with a value for a setting, such as "must be at most 5"; undefined if nothing is. */
export function settingProblem(setting: Setting, value: unknown): string | undefined {
  if (setting.type === "boolean") return typeof value === "boolean" ? undefined : "must be true or false";
  if (setting.type === "choice") {
    return setting.choices.includes(value as string)
      ? undefined
      : `must be one of ${setting.choices.join(", ")}`;
  }
  if (setting.type === "string") {
    if (typeof value !== "string") return "must be text";
    return value.length > setting.maxLength ? `must have at most ${setting.maxLength} characters` : undefined;
  }
  if (typeof value !== "number" || !Number.isFinite(value)) return "must be a number";
  if (setting.type === "integer" && !Number.isSafeInteger(value)) return "must be a whole number";
  if (value < (setting.min ?? -Infinity)) return `must be at least ${setting.min}`;
  return value > (setting.max ?? Infinity) ? `must be at most ${setting.max}` : undefined;
}

export const settingSchema = kinds.superRefine((setting, context) => {
  const problem = settingProblem(setting, setting.default);
  if (problem) context.addIssue({ code: "custom", path: ["default"], message: `it ${problem}.` });
});
