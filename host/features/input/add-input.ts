import type * as z from "zod";
import { fail } from "../../errors.js";
import { type BaseHost, kernelOf, type RunningMod } from "../../kernel/mods/index.js";
import { describeIssues, quote } from "../../kernel/text/index.js";
import { promptControl } from "../hud/index.js";
import { inputCapability } from "./capability.js";
import { keyLabel } from "./chord.js";
import { idOf, MODIFIER_ID } from "./control.js";
import { defineAction, defineAxis } from "./definitions.js";
import { pressHandler } from "./effects.js";
import type { Input, InputOptions } from "./input.js";
import { InputHub } from "./input-hub.js";
import { bindPromptKeys } from "./prompt-keys.js";
import { gameActionSchema, gameAxisSchema } from "./schemas.js";
import { importUnreal } from "./unreal/import.js";

const MODIFIER_KEYS = ["AltLeft", "PadLeftBumper"];
/** Above every mod's, so that none can consume the modifier. */
const MODIFIER_PRIORITY = 1000;
const CONFLICTS_NAMED = 5;

function check(schema: z.ZodObject, options: unknown): void {
  const { error } = schema.safeParse(options);
  if (error) fail("bad-option", describeIssues(error.issues, options, Object.keys(schema.shape)));
}

function warnOfConflicts(host: BaseHost, hub: InputHub, mod: RunningMod): void {
  const isOwn = (id: string): boolean => id.startsWith(idOf("", mod.id));
  if (!mod.has("input")) return;
  // A prompt's key acts only beside the prompt, so sharing it is no mistake of the mod's.
  const clashes = hub
    .conflicts()
    .map(({ key, controls }) => ({
      key,
      controls: controls.filter((id) => !id.startsWith(promptControl(""))),
    }))
    .filter(({ controls }) => controls.some(isOwn) && !controls.every(isOwn));
  if (clashes.length === 0) return;
  const named = clashes
    .slice(0, CONFLICTS_NAMED)
    .map(({ key, controls }) => `${keyLabel(key)} with ${quote(controls.find((id) => !isOwn(id))!)}`);
  const more = clashes.length > named.length ? `, and ${clashes.length - named.length} more` : "";
  kernelOf(host).warn({
    code: "key-conflict",
    mod: mod.id,
    message: `Mod "${mod.id}" shares default keys: ${named.join(", ")}${more}.`,
  });
}

/** Reads players' keys for the game, and offers mods the capability `input`. Players come from `addServer`. */
export function addInput(
  host: BaseHost,
  { modifierKeys = MODIFIER_KEYS, pointer = false }: InputOptions = {},
): Input {
  const { keysPerControl } = host.limits;
  const tooltip = "Hold it to change what other keys do.";
  const modifier = defineAction(
    {
      name: MODIFIER_ID,
      label: "Modifier",
      tooltip,
      keys: modifierKeys,
      priority: MODIFIER_PRIORITY,
      whilePaused: true,
    },
    undefined,
    keysPerControl,
  );
  const hub = new InputHub(host);
  hub.registry.add(modifier);
  if (pointer) hub.readPointers();
  bindPromptKeys(host, hub.registry);
  host.offer(inputCapability(host, hub));
  kernelOf(host).extend({ started: (mod) => warnOfConflicts(host, hub, mod) });
  return {
    addAction(options) {
      check(gameActionSchema, options);
      const onPress = pressHandler(host, options);
      return hub.registry.add(defineAction({ ...options, onPress }, undefined, keysPerControl));
    },
    addAxis(options) {
      check(gameAxisSchema, options);
      return hub.registry.add(defineAxis(options, undefined, keysPerControl));
    },
    importUnreal: (ini, options = {}) => importUnreal(host, hub.registry, ini, options),
    on(id, handlers) {
      const listening = hub.action(idOf(id)).handlers;
      const own = { ...handlers };
      listening.add(own);
      return () => void listening.delete(own);
    },
    onAnyKey: (listener) => hub.registry.listenToKeys(listener),
    setPaused: (paused, player) => hub.setPaused(paused, player),
    isPaused: (player) => hub.isPaused(player),
    pointer: (player) =>
      pointer
        ? hub.players.get(player)?.pointer
        : fail("bad-option", "input.pointer needs addInput(host, { pointer: true })."),
    isDown: (player, id) => hub.isDown(player, idOf(id)),
    isOn: (player, id) => hub.isOn(player, idOf(id)),
    value: (player, id) => hub.value(player, idOf(id)),
    samples: (player, id) => hub.samples(player, idOf(id)),
    keys: (player, id) => hub.keys(player, idOf(id)),
    conflicts: (player) => hub.conflicts(player),
  };
}
