import * as z from "zod";
import {
  type Callback,
  callback,
  type Capability,
  defineCapability,
  defineFunction,
  type Dispose,
  type Mod,
} from "../../../sandbox/index.js";
import { fail } from "../../errors.js";
import { quote } from "../../kernel/text/index.js";
import { type BaseHost, kernelOf } from "../../kernel/mods/index.js";
import { type Control, idOf, MODIFIER_ID } from "./control.js";
import { defineAction, defineAxis } from "./definitions.js";
import { pressHandler } from "./effects.js";
import type { ActionEvent } from "./input.js";
import type { InputHub } from "./input-hub.js";
import { ANY_KEY } from "./key-table.js";
import type { Definition } from "./registry.js";
import { actionSchema, axisSchema, earSchema, keyEvent, pointerSchema } from "./schemas.js";

const ANY_KEY_PERMISSION = "input.anyKey";
const POINTER_PERMISSION = "input.pointer";
/** Each control is sent to every player, and makes every client index its keys again. */
const FUEL_PER_CONTROL = 4000;
const FUEL_PER_PLAYER = 100;
const FUEL_PER_KEY = 400;
/** A refusal looks through the names for one to suggest. */
const FUEL_PER_REFUSAL = 100_000;

function chargingRefusal<Args extends unknown[], Result>(
  handler: (mod: Mod, ...args: Args) => Result,
): (mod: Mod, ...args: Args) => Result {
  return (mod, ...args) => {
    try {
      return handler(mod, ...args);
    } catch (error) {
      mod.charge(FUEL_PER_REFUSAL);
      throw error;
    }
  };
}

/** What mods import as `input`. */
export function inputCapability(host: BaseHost, hub: InputHub): Capability {
  const kernel = kernelOf(host);
  const { controlsPerMod, keysPerControl, keyListenersPerMod } = host.limits;

  // Players decide when these run, so their failures must not count towards stopping the mod.
  function plain<Event, Result>(
    handler: Callback<[Event], Result> | undefined,
  ): ((event: Event) => Result | undefined) | undefined {
    return (
      handler &&
      ((event) => {
        const outcome = kernel.request(handler, event);
        return outcome.ok ? outcome.value : undefined;
      })
    );
  }

  function ownerOf(mod: Mod): Control["mod"] {
    return { id: mod.id, name: kernel.full(mod).manifest.name || mod.id };
  }

  function register(mod: Mod, definition: Definition): Dispose {
    const { drafts } = definition;
    for (const { control } of drafts)
      mod.charge(FUEL_PER_CONTROL + control.keys.length * FUEL_PER_KEY + hub.players.size * FUEL_PER_PLAYER);
    if (drafts.some(({ control }) => control.keys.some((key) => key.endsWith(ANY_KEY))))
      mod.require(ANY_KEY_PERMISSION);
    const giveBack = kernel.reserve(mod, "actions and axis inputs", controlsPerMod, drafts.length);
    try {
      const remove = hub.registry.add(definition);
      return () => {
        giveBack();
        remove();
      };
    } catch (error) {
      giveBack();
      throw error;
    }
  }

  function addAction(mod: Mod, options: z.output<typeof actionSchema>): Dispose {
    const when = plain(options.when);
    const action = {
      ...options,
      onPress: pressHandler(host, { ...options, onPress: plain(options.onPress) }, kernel.full(mod)),
      onRelease: plain(options.onRelease),
      onHold: plain(options.onHold),
      onRepeat: plain(options.onRepeat),
      when: when && ((event: ActionEvent) => Boolean(when(event))),
    };
    return register(mod, defineAction(action, ownerOf(mod), keysPerControl));
  }

  function addAxis(mod: Mod, options: z.output<typeof axisSchema>): Dispose {
    return register(
      mod,
      defineAxis({ ...options, onValue: plain(options.onValue) }, ownerOf(mod), keysPerControl),
    );
  }

  /** A plain name is the mod's own if it has one, and otherwise the game's. "@/jump" and "@other/jump" say whose. */
  function resolve(mod: Mod, name: string): string {
    const { registry, overridable } = hub;
    const exists = (id: string): boolean => registry.byId.has(id) || registry.axes.has(id);
    const own = idOf(name, mod.id);
    if (exists(own)) return own;
    const [, owner, plain] = /^@([^/]*)\/(.+)$/.exec(name) ?? [];
    if (plain === undefined)
      return overridable.permits(kernel.full(mod)) && exists(idOf(name)) ? idOf(name) : own;
    if (owner !== mod.id) overridable.require(kernel.full(mod));
    return idOf(plain, owner || undefined);
  }

  function listen(mod: Mod, name: string, options: z.output<typeof earSchema>): Dispose {
    const { registry, overridable } = hub;
    overridable.require(kernel.full(mod));
    const id = idOf(name.replace(/^@\//, ""));
    const { onValue, consume = false, ...handlers } = options;
    const isAxis = registry.axes.has(id);
    // Each of these throws, with a suggestion, if the game has no such thing.
    if (onValue) hub.value("", id);
    if (!isAxis || Object.values(handlers).some(Boolean)) hub.action(id);
    if (id.includes(":")) fail("unknown-control", `${quote(name)} is not one of the game's actions or axes.`);
    if (consume && (id === MODIFIER_ID || overridable.isLocked(id, "consume")))
      fail("game-locked", `The game does not let mods consume ${quote(name)}.`);
    const asks = typeof consume === "object" ? plain(consume) : undefined;
    return registry.listen(id, {
      ...Object.fromEntries(Object.entries(handlers).map(([key, handler]) => [key, plain(handler)])),
      rank: kernel.full(mod).rank,
      onValue: plain(onValue),
      consumes: (player) => (asks ? asks(player) : consume) === true,
    });
  }

  kernel.extend({ prepare: (mod) => void (mod.has(POINTER_PERMISSION) && mod.own(hub.readPointers())) });

  /** Asks the hub about an action or axis. */
  function own<Question extends "isDown" | "isOn" | "value" | "samples" | "keys">(
    question: Question,
  ): (mod: Mod, player: string, name: string) => ReturnType<InputHub[Question]> {
    return chargingRefusal(
      (mod, player, name) =>
        hub[question](player, resolve(mod, name), true) as ReturnType<InputHub[Question]>,
    );
  }

  const controls = { what: "actions and axes", max: controlsPerMod };
  const reading = [z.string().describe("player"), z.string().max(160).describe("name")] as const;
  return defineCapability({
    name: "input",
    description: "Add key bindings, and know when you use them",
    permissions: {
      [ANY_KEY_PERMISSION]: "See every key that you press, except in text fields",
      [POINTER_PERMISSION]: "See where you point in the game",
    },
    functions: {
      addAction: defineFunction({
        description: "Adds an action that players can rebind. Their own keys win over `keys`.",
        args: [actionSchema.describe("action")],
        registers: controls,
        handler: chargingRefusal(addAction),
      }),
      addAxis: defineFunction({
        description: "Adds an axis: the sum of several keys, sticks or mouse movements.",
        args: [axisSchema.describe("axis")],
        registers: controls,
        handler: chargingRefusal(addAxis),
      }),
      onAnyKey: defineFunction({
        description: "Hears of every key that a player presses or releases outside a text field.",
        permission: ANY_KEY_PERMISSION,
        args: [callback([keyEvent.describe("event")]).describe("listener")],
        registers: { what: "key listeners", max: keyListenersPerMod },
        handler: (_mod, listener) => hub.registry.listenToKeys(plain(listener)!),
      }),
      on: defineFunction({
        description:
          'Hears one of the game\'s actions or axes before the game does, on whatever keys each player has for it. Needs "overrides".',
        args: [reading[1], earSchema.describe("listener")],
        registers: { what: "listeners to the game's controls", max: controlsPerMod },
        fuel: 1_000,
        handler: chargingRefusal(listen),
      }),
      pointer: defineFunction({
        description: "Where the player points; undefined while that is not over the game.",
        permission: POINTER_PERMISSION,
        args: [reading[0]],
        returns: pointerSchema.optional(),
        handler: (_mod, player) =>
          hub.players.get(player)?.pointer as z.output<typeof pointerSchema> | undefined,
      }),
      isPaused: defineFunction({
        description: "Whether the game has paused input, for this player or for everyone.",
        args: [z.string().optional().describe("player")],
        returns: z.boolean(),
        handler: (_mod, player) => hub.isPaused(player),
      }),
      isDown: defineFunction({
        description:
          'Whether the player holds an action. With "overrides", here and below, "@/jump" is the game\'s.',
        args: reading,
        returns: z.boolean(),
        handler: own("isDown"),
      }),
      isOn: defineFunction({
        description: "An action's toggle, which each press flips. It starts off.",
        args: reading,
        returns: z.boolean(),
        handler: own("isOn"),
      }),
      isModifierDown: defineFunction({
        description: "Whether the player holds the modifier that the game and all mods share.",
        args: [reading[0]],
        returns: z.boolean(),
        handler: (_mod, player) => hub.isDown(player, MODIFIER_ID),
      }),
      value: defineFunction({
        description: "The value of an axis in this tick.",
        args: reading,
        returns: z.number(),
        handler: own("value"),
      }),
      samples: defineFunction({
        description:
          "The presses of an action, or the presses and movements of an axis, since the tick before.",
        args: reading,
        returns: z.number(),
        handler: own("samples"),
      }),
      keys: defineFunction({
        description: "The chords that an action has for this player: their own, or else the defaults.",
        args: reading,
        returns: z.array(z.string()),
        handler: own("keys"),
      }),
    },
  });
}
