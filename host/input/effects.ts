import { menusOf } from "../hud/index.js";
import { type Host, kernelOf, type RunningMod } from "../mods/index.js";
import type { Reply } from "../net/index.js";
import { quote } from "../text/index.js";
import type { ActionEvent, ActionOptions } from "./input.js";

export type Effect = (player: string) => void;

/** Only the first failure is reported, since a player can press the key all day. */
function effect(
  host: Host,
  mod: RunningMod | undefined,
  what: string,
  run: (player: string) => Reply | string,
): Effect {
  let reported = false;
  return (player) => {
    const outcome = run(player);
    if (reported || (typeof outcome !== "string" && outcome.ok)) return;
    reported = true;
    const fault = {
      code: "key-does-nothing",
      message: `A key is bound to ${what}, which failed. ${typeof outcome === "string" ? outcome : outcome.message}`,
    };
    if (mod) mod.report(fault);
    else kernelOf(host).warn(fault);
  };
}

/** Runs a console command as the player. */
export function commandEffect(host: Host, line: string, mod?: RunningMod): Effect {
  return effect(host, mod, `the command ${quote(line)}`, () => "The game has no console commands.");
}

/** Opens a menu for the player, or closes it if it is open. */
function menuEffect(host: Host, menu: string, mod?: RunningMod): Effect {
  return effect(
    host,
    mod,
    `the menu ${quote(menu)}`,
    (player) => menusOf(host)?.toggle(mod, player, menu) ?? "The game has no HUD.",
  );
}

/** An action's `onPress`, followed by its command and its menu. */
export function pressHandler(
  host: Host,
  { onPress, command, menu }: Pick<ActionOptions, "onPress" | "command" | "menu">,
  mod?: RunningMod,
): (event: ActionEvent) => void {
  const runCommand = command === undefined ? undefined : commandEffect(host, command, mod);
  const toggleMenu = menu === undefined ? undefined : menuEffect(host, menu, mod);
  return (event) => {
    const { player } = event;
    onPress?.(event);
    if (mod?.alive === false) return;
    runCommand?.(player);
    toggleMenu?.(player);
  };
}
