import { runCommand } from "../commands/index.js";
import { menusOf } from "../hud/index.js";
import { type BaseHost, kernelOf, type RunningMod } from "../../kernel/mods/index.js";
import { refuse, type Reply } from "../../kernel/net/index.js";
import { quote } from "../../kernel/text/index.js";
import type { ActionEvent, ActionOptions } from "./input.js";

export type Effect = (player: string) => void;

/** The refusals that mean a mistake in the binding. Others are a command's own business. */
const MISTAKES = ["unknown-command", "bad-command", "unknown-menu"];

/** A mistake is reported only once, since a player can press the key all day. */
function effect(
  host: BaseHost,
  mod: RunningMod | undefined,
  what: string,
  run: (player: string) => Reply | Promise<Reply>,
): Effect {
  let reported = false;
  return (player) => {
    const reply = run(player);
    if (reply instanceof Promise || reply.ok || reported || !MISTAKES.includes(reply.reason)) return;
    reported = true;
    const fault = { code: "key-does-nothing", message: `A key is bound to ${what}. ${reply.message}` };
    if (mod) mod.report(fault);
    else kernelOf(host).warn(fault);
  };
}

/** Runs a console command as the player. */
export function commandEffect(host: BaseHost, line: string, mod?: RunningMod): Effect {
  return effect(host, mod, `the command ${quote(line)}`, (sender) => runCommand(host, line, { sender, mod }));
}

/** Opens a menu for the player, or closes it if it is open. */
function menuEffect(host: BaseHost, menu: string, mod?: RunningMod): Effect {
  return effect(
    host,
    mod,
    `the menu ${quote(menu)}`,
    (player) => menusOf(host)?.toggle(mod, player, menu) ?? refuse("unknown-menu", "The game has no HUD."),
  );
}

/** An action's `onPress`, followed by its command and its menu. */
export function pressHandler(
  host: BaseHost,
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
