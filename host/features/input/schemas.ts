import * as z from "zod";
import { callback } from "../../../sandbox/index.js";
import { positionSchema } from "../../kernel/net/index.js";
import { MAX_MOTION } from "./shape.js";

const MAX_MOD_PRIORITY = 100;
const MAX_AXIS_INPUTS = 32;
const MAX_SCALE = 1e6;

export const chordText = z.string().max(64);
const name = z
  .string()
  .regex(/^[^\s:/]{1,64}$/, "expected 1 to 64 characters, without spaces, colons or slashes");
const label = z.string().max(80);

const described = {
  name: name.describe("Unique among the mod's actions and axes. Players' keys are saved under it."),
  label: label.optional().describe("The name by default."),
  section: label.optional().describe("A heading on the key-binding screen."),
  tooltip: z.string().max(300).optional(),
  whilePaused: z.boolean().optional().describe("Goes on working while the game has paused input."),
};

const player = z.string().describe("The player's id.");

const actionEvent = z
  .object({
    player,
    heldMs: z.number().describe("Game time since the press."),
    modifier: z.boolean().describe("Whether the player holds the shared modifier."),
    on: z.boolean().describe("The action's toggle, which each press flips. It starts off."),
  })
  .meta({ title: "ActionEvent" });

const axisEvent = z
  .object({
    player,
    value: z.number().describe("The sum of the axis's inputs in this tick."),
    samples: z.number().describe("How many presses and movements went into it."),
  })
  .meta({ title: "AxisEvent" });

export const keyEvent = z.object({ player, key: z.string(), down: z.boolean() }).meta({ title: "KeyEvent" });

const handler = callback([actionEvent.describe("event")]).optional();

export const actionSchema = z
  .strictObject({
    ...described,
    keys: z.array(chordText).optional().describe('Default chords, such as "KeyG" or "Ctrl+Shift+KeyG".'),
    onPress: handler.describe("At each press."),
    onRelease: handler.describe("Follows every press, also when the player loses focus or their connection."),
    onHold: handler.describe("Once, when the action has been held for `holdMs`."),
    onRepeat: handler.describe("From `holdMs` on, every `repeatMs` and at most once a tick."),
    holdMs: z.number().min(0).optional().describe("400 by default."),
    repeatMs: z.number().min(0).optional().describe("100 by default; 0 is every tick."),
    when: callback([actionEvent.describe("event")], z.unknown())
      .optional()
      .describe("Asked at each press. If it gives false, the press goes on to the key's other actions."),
    consume: z
      .boolean()
      .optional()
      .describe("Keeps a press from the key's actions and axes that come later."),
    priority: z
      .number()
      .min(-MAX_MOD_PRIORITY)
      .max(MAX_MOD_PRIORITY)
      .optional()
      .describe("Higher is offered a key first; 0 by default."),
    command: z
      .string()
      .max(256)
      .optional()
      .describe("One of the mod's console commands, run as the player at each press."),
    menu: z
      .string()
      .max(64)
      .optional()
      .describe("The id of one of the mod's menus, which each press opens or closes."),
  })
  .meta({ title: "InputAction" });

const axisInput = z.strictObject({
  keys: z.array(chordText).min(1),
  scale: z.number().min(-MAX_SCALE).max(MAX_SCALE).optional().describe("1 by default."),
  deadZone: z.number().min(0).lt(1).optional().describe("A stick within this reads 0. 0.15 by default."),
  name: name.optional().describe("What the player's keys are saved under; the first default key by default."),
  label: label.optional(),
});

export const axisSchema = z
  .strictObject({
    ...described,
    inputs: z
      .array(axisInput)
      .min(1)
      .max(MAX_AXIS_INPUTS)
      .describe("Each is a row that the player can rebind."),
    onValue: callback([axisEvent.describe("event")])
      .optional()
      .describe("Once a tick for each player whose value is not 0, and once more when it returns to 0."),
  })
  .meta({ title: "InputAxis" });

export const earSchema = z
  .strictObject({
    ...actionSchema.pick({ onPress: true, onRelease: true, onHold: true, onRepeat: true }).shape,
    onValue: axisSchema.shape.onValue,
    consume: z
      .union([z.boolean(), callback([player.describe("player")], z.boolean())])
      .optional()
      .describe("Keeps a press, or an axis's value in this tick, from the game and from later mods."),
  })
  .meta({ title: "InputListener" });

const pixels = z.number().min(0).max(MAX_MOTION);

export const pointerSchema = z
  .object({
    x: pixels.describe("In CSS pixels from the left of the game's surface."),
    y: pixels,
    width: pixels,
    height: pixels,
    world: positionSchema
      .optional()
      .describe("Absent unless the game's page says where that is in the world."),
  })
  .meta({ title: "Pointer" });

const gameFunction = z.custom((value) => typeof value === "function", "expected a function").optional();

/** The game's options are a mod's, with plain functions and any priority. */
export const gameActionSchema = actionSchema.extend({
  onPress: gameFunction,
  onRelease: gameFunction,
  onHold: gameFunction,
  onRepeat: gameFunction,
  when: gameFunction,
  priority: z.number().optional(),
});

export const gameAxisSchema = axisSchema.extend({ onValue: gameFunction });
