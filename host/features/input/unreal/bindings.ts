import { KEYS } from "../key-table.js";
import type { IniLine } from "./ini.js";
import { decimal, flag, parseStruct, type Struct } from "./struct.js";

interface Keyed {
  /** The key as the file spells it. */
  readonly key: string;
  /** Modyard's name for the key; null for `None`, and for a device that it does not read. */
  readonly input: string | null;
}

interface Modified {
  readonly control: boolean;
  readonly shift: boolean;
  readonly alt: boolean;
}

/** Unreal 3's `Bindings`. An alias is one whose name is no key. */
export interface CommandBinding extends Modified {
  readonly kind: "key" | "alias";
  readonly name: string;
  readonly command: string;
  readonly input: string | null;
  /** True where the binding is off while that modifier is held. */
  readonly ignoreControl: boolean;
  readonly ignoreShift: boolean;
  readonly ignoreAlt: boolean;
}

export interface ActionMapping extends Keyed, Modified {
  readonly kind: "action";
  readonly name: string;
  readonly meta: boolean;
}

export interface AxisMapping extends Keyed {
  readonly kind: "axis";
  readonly name: string;
  readonly scale: number;
}

export type UnrealBinding = CommandBinding | ActionMapping | AxisMapping;

const INPUTS = new Map(
  [...KEYS.values()].flatMap((key) => key.unreal.map((name) => [name.toLowerCase(), key.name])),
);
const OTHER_DEVICES = /^(XboxTypeS|Gamepad|SIXAXIS|WiiU|Orbis|MOBILE)_/i;

export const UNREAL_KEY_NAMES = [...KEYS.values()].flatMap((key) => key.unreal);

export function inputFor(unrealName: string): string | null {
  return INPUTS.get(unrealName.toLowerCase()) ?? null;
}

function keyed({ fields }: Struct): Keyed {
  const written = fields.get("key") || "None";
  // Early versions of Unreal 4 wrote `Key=(KeyName="W")`.
  const nested = parseStruct(written);
  const key = typeof nested === "string" ? written : nested.fields.get("keyname") || "None";
  return { key, input: inputFor(key) };
}

function commandBinding(name: string, struct: Struct): CommandBinding {
  const input = inputFor(name);
  return {
    kind: input !== null || OTHER_DEVICES.test(name) ? "key" : "alias",
    name,
    command: struct.fields.get("command") ?? "",
    input,
    control: flag(struct, "control"),
    shift: flag(struct, "shift"),
    alt: flag(struct, "alt"),
    ignoreControl: flag(struct, "bignorectrl"),
    ignoreShift: flag(struct, "bignoreshift"),
    ignoreAlt: flag(struct, "bignorealt"),
  };
}

function actionMapping(name: string, struct: Struct): ActionMapping {
  return {
    kind: "action",
    name,
    ...keyed(struct),
    control: flag(struct, "bctrl"),
    shift: flag(struct, "bshift"),
    alt: flag(struct, "balt"),
    meta: flag(struct, "bcmd"),
  };
}

function axisMapping(name: string, struct: Struct): AxisMapping {
  return { kind: "axis", name, ...keyed(struct), scale: decimal(struct.fields.get("scale"), 1) };
}

const READERS: Record<string, readonly [nameField: string, (name: string, struct: Struct) => UnrealBinding]> =
  {
    bindings: ["Name", commandBinding],
    debugexecbindings: ["Key", commandBinding],
    actionmappings: ["ActionName", actionMapping],
    axismappings: ["AxisName", axisMapping],
  };

/** Gives the line's binding, or what is wrong with it. */
export function readBinding({ property, value }: IniLine): UnrealBinding | string {
  const struct = parseStruct(value);
  if (typeof struct === "string") return struct;
  const [nameField, read] = READERS[property]!;
  const name = struct.fields.get(nameField.toLowerCase());
  if (/^[“”„]/.test(name ?? "")) return 'it has curly quotes, where straight ones (") are needed';
  return name === undefined ? `it has no ${nameField}` : read(name.trim(), struct);
}
