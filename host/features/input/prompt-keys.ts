import { type BaseHost, kernelOf } from "../../kernel/mods/index.js";
import { promptControl, promptKeyBinders } from "../hud/index.js";
import { keyLabel } from "./chord.js";
import { checkKeys, defineAction } from "./definitions.js";
import { ANY_KEY } from "./key-table.js";
import type { Registry } from "./registry.js";

const USUAL_KEY = "KeyE";
const PAD_KEYS = ["PadX", "PadA", "PadB", "PadY"];
/** Below every other, so that it hides none. */
const PRIORITY = -1000;

/** Makes each key of prompts an action, on which clients press them. A key that input does not know stays a plain key. */
export function bindPromptKeys(host: BaseHost, registry: Registry): void {
  promptKeyBinders.set(host, (key) => {
    if (!checkKeys([key], ["button"], 1).ok || key === ANY_KEY) return undefined;
    const action = {
      name: promptControl(key),
      label: `Interact (${keyLabel(key)})`,
      keys: [key],
      priority: PRIORITY,
    };
    return registry.add(defineAction(action, undefined, 1));
  });

  const id = promptControl(USUAL_KEY);
  let revision = 0;
  /** The usual key also gets a button of the pad: the first that nothing else has by default. */
  function choosePadKey(): void {
    const entry = registry.byId.get(id);
    if (!entry || revision === registry.revision) return;
    const taken = new Set(
      [...registry.byId.values()].flatMap((other) => (other === entry ? [] : other.control.keys)),
    );
    registry.restyle(entry, { keys: [USUAL_KEY, PAD_KEYS.find((key) => !taken.has(key)) ?? []].flat() });
    revision = registry.revision;
  }
  kernelOf(host).extend({ tick: choosePadKey });
}
