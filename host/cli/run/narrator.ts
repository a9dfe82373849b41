import { type Fault, type BaseHost, kernelOf } from "../../kernel/mods/index.js";
import { ruleMessageHook, ruleWaveHook } from "../../features/rules/index.js";
import { printable } from "../../kernel/text/index.js";
import { paint, print } from "../output.js";
import { describeFault, type ShelvedMod } from "../shelf.js";

const LEVEL_STYLES = { debug: "dim", info: "cyan", warn: "yellow", error: "red" } as const;

/** What rule files set off is all that shows of a mod without a script. */
function narrateRules(host: BaseHost): void {
  if (!kernelOf(host).offered().hooks.includes(ruleWaveHook)) return;
  const say = ({ mod = "game", file }: { mod?: string; file: string }, text: string): void =>
    print(`${paint("cyan", `[${mod}]`)} ${printable(`${file} ${text}`)}`);
  host.on(ruleMessageHook, (message) => say(message, `says: ${message.text}`));
  host.on(ruleWaveHook, (wave) => say(wave, `sends a wave${wave.name ? `: ${wave.name}` : "."}`));
}

/** Prints what happens in a host, for people. */
export function narrate(host: BaseHost, shelf: () => Iterable<ShelvedMod>): void {
  narrateRules(host);
  narrateEvents(host, shelf);
}

/** A fault that repeats is shown once, until its mod starts again. */
export function narrateEvents(
  host: Pick<BaseHost, "watch" | "ticks">,
  shelf: () => Iterable<ShelvedMod>,
): void {
  const latest = new Map<string, string>();
  const show = (severity: "error" | "warning", fault: Fault & { mod?: string }): void => {
    const topic = `${severity} ${fault.mod}`;
    const text = JSON.stringify([fault.message, fault.file, fault.line]);
    if (latest.get(topic) === text) return;
    latest.set(topic, text);
    const mod = [...shelf()].find((shelved) => shelved.package.id === fault.mod);
    print(describeFault(severity, fault, mod));
  };
  host.watch("log", ({ mod, level, text }) => {
    const lines = printable(text, { multiline: true }).replaceAll("\n", "\n    ");
    print(`${paint(LEVEL_STYLES[level], `[${printable(mod)}]`)} ${lines}`);
  });
  host.watch("fault", (fault) => show("error", fault));
  host.watch("warning", (warning) => show("warning", warning));
  host.watch("state", ({ mod, state }) => {
    if (state === "stopped") print(paint("red", `${printable(mod)} was stopped at tick ${host.ticks}.`));
    else for (const severity of ["error", "warning"]) latest.delete(`${severity} ${mod}`);
  });
}
