/**
 * - `button`: down or up. A wheel notch is a button that goes down and up at once.
 * - `stick`: rests at a level from -1 to 1.
 * - `motion`: a distance since the last frame.
 */
export type KeyKind = "button" | "stick" | "motion";

export interface Key {
  /** For the keyboard, `KeyboardEvent.code`: a place, whatever the layout prints on it. */
  readonly name: string;
  readonly label: string;
  readonly kind: KeyKind;
  readonly device: "keyboard" | "mouse" | "gamepad";
  /** What Unreal 3 and 4 call it. */
  readonly unreal: readonly string[];
}

type Row = readonly [name: string, label: string, unreal?: string, kind?: KeyKind];

const DIGITS = ["Zero", "One", "Two", "Three", "Four", "Five", "Six", "Seven", "Eight", "Nine"];
const DIRECTIONS = ["Up", "Down", "Left", "Right"];
const SIDES = ["Left", "Right"];

function numbers(from: number, to: number): number[] {
  return Array.from({ length: to - from + 1 }, (_, i) => from + i);
}

const KEYBOARD: readonly Row[] = [
  ...[..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"].map((letter): Row => [`Key${letter}`, letter, letter]),
  ...DIGITS.map((word, n): Row => [`Digit${n}`, `${n}`, `${word} ${n}`]),
  ...numbers(1, 24).map((n): Row => [`F${n}`, `F${n}`, `F${n}`]),
  ...DIRECTIONS.map((way): Row => [`Arrow${way}`, way, way]),
  ...SIDES.flatMap((side): Row[] => [
    [`Shift${side}`, `${side} Shift`, `${side}Shift`],
    [`Control${side}`, `${side} Ctrl`, `${side}Control`],
    [`Alt${side}`, `${side} Alt`, `${side}Alt`],
    [`Meta${side}`, `${side} Meta`, `${side}Command`],
  ]),
  ["Space", "Space", "SpaceBar"],
  ["Enter", "Enter", "Enter"],
  ["Escape", "Esc", "Escape"],
  ["Tab", "Tab", "Tab"],
  ["Backspace", "Backspace", "BackSpace"],
  ["Insert", "Insert", "Insert"],
  ["Delete", "Delete", "Delete"],
  ["Home", "Home", "Home"],
  ["End", "End", "End"],
  ["PageUp", "Page Up", "PageUp"],
  ["PageDown", "Page Down", "PageDown"],
  ["CapsLock", "Caps Lock", "CapsLock"],
  ["NumLock", "Num Lock", "NumLock"],
  ["ScrollLock", "Scroll Lock", "ScrollLock"],
  ["Pause", "Pause", "Pause"],
  ["PrintScreen", "Print Screen", "PrintScreen"],
  ["ContextMenu", "Menu"],
  ["Backquote", "`", "Tilde ` ~"],
  ["Minus", "-", "Underscore Hyphen Minus -"],
  ["Equal", "=", "Equals ="],
  ["BracketLeft", "[", "LeftBracket ["],
  ["BracketRight", "]", "RightBracket ]"],
  ["Backslash", "\\", "Backslash \\"],
  ["Semicolon", ";", "Semicolon ;"],
  ["Quote", "'", "Quote Apostrophe '"],
  ["Comma", ",", "Comma ,"],
  ["Period", ".", "Period ."],
  ["Slash", "/", "Slash /"],
  ["IntlBackslash", "Intl \\"],
  ["IntlRo", "Ro"],
  ["IntlYen", "Yen"],
  ...DIGITS.map((word, n): Row => [`Numpad${n}`, `Num ${n}`, `NumPad${word}`]),
  ["NumpadAdd", "Num +", "Add"],
  ["NumpadSubtract", "Num -", "Subtract"],
  ["NumpadMultiply", "Num *", "Multiply"],
  ["NumpadDivide", "Num /", "Divide"],
  ["NumpadDecimal", "Num .", "Decimal"],
  ["NumpadEnter", "Num Enter"],
  ["AnyKey", "Any key", "AnyKey"],
];

/** In the order of `MouseEvent.button`. */
const MOUSE_BUTTONS: readonly Row[] = [
  ["MouseLeft", "Left click", "LeftMouseButton"],
  ["MouseMiddle", "Middle click", "MiddleMouseButton"],
  ["MouseRight", "Right click", "RightMouseButton"],
  ["Mouse4", "Mouse 4", "ThumbMouseButton"],
  ["Mouse5", "Mouse 5", "ThumbMouseButton2"],
  ...numbers(6, 12).map((n): Row => [`Mouse${n}`, `Mouse ${n}`]),
];

const MOUSE: readonly Row[] = [
  ...MOUSE_BUTTONS,
  ["WheelUp", "Wheel up", "MouseScrollUp"],
  ["WheelDown", "Wheel down", "MouseScrollDown"],
  ["Wheel", "Wheel", "MouseWheelAxis", "motion"],
  ["MouseX", "Mouse X", "MouseX", "motion"],
  ["MouseY", "Mouse Y", "MouseY", "motion"],
];

/** In the order of the Gamepad API's standard mapping. */
const PAD_BUTTONS: readonly Row[] = [
  ["PadA", "Pad A", "XboxTypeS_A Gamepad_FaceButton_Bottom"],
  ["PadB", "Pad B", "XboxTypeS_B Gamepad_FaceButton_Right"],
  ["PadX", "Pad X", "XboxTypeS_X Gamepad_FaceButton_Left"],
  ["PadY", "Pad Y", "XboxTypeS_Y Gamepad_FaceButton_Top"],
  ...SIDES.map((s): Row => [`Pad${s}Bumper`, `${s} bumper`, `XboxTypeS_${s}Shoulder Gamepad_${s}Shoulder`]),
  ...SIDES.map((s): Row => [`Pad${s}Trigger`, `${s} trigger`, `XboxTypeS_${s}Trigger Gamepad_${s}Trigger`]),
  ["PadBack", "Pad Back", "XboxTypeS_Back Gamepad_Special_Left"],
  ["PadStart", "Pad Start", "XboxTypeS_Start Gamepad_Special_Right"],
  ...SIDES.map((s): Row => [
    `Pad${s}Stick`,
    `${s} stick click`,
    `XboxTypeS_${s}Thumbstick Gamepad_${s}Thumbstick`,
  ]),
  ...DIRECTIONS.map((way): Row => [
    `Pad${way}`,
    `D-pad ${way.toLowerCase()}`,
    `XboxTypeS_DPad_${way} Gamepad_DPad_${way}`,
  ]),
  ["PadHome", "Pad Home"],
];

const GAMEPAD: readonly Row[] = [
  ...PAD_BUTTONS,
  ...SIDES.flatMap((s): Row[] => [
    [`Pad${s}X`, `${s} stick X`, `XboxTypeS_${s}X Gamepad_${s}X`, "stick"],
    [`Pad${s}Y`, `${s} stick Y`, `XboxTypeS_${s}Y Gamepad_${s}Y`, "stick"],
    [
      `Pad${s}TriggerAxis`,
      `${s} trigger travel`,
      `XboxTypeS_${s}TriggerAxis Gamepad_${s}TriggerAxis`,
      "stick",
    ],
    ...DIRECTIONS.map((way): Row => [
      `Pad${s}Stick${way}`,
      `${s} stick ${way.toLowerCase()}`,
      `Gamepad_${s}Stick_${way}`,
    ]),
  ]),
];

function keysOf(device: Key["device"], rows: readonly Row[]): Key[] {
  return rows.map(([name, label, unreal, kind = "button"]) => ({
    name,
    label,
    kind,
    device,
    unreal: unreal?.split(" ") ?? [],
  }));
}

/** Every key by name. Right, up and away from the player are positive. */
export const KEYS: ReadonlyMap<string, Key> = new Map(
  [...keysOf("keyboard", KEYBOARD), ...keysOf("mouse", MOUSE), ...keysOf("gamepad", GAMEPAD)].map((key) => [
    key.name,
    key,
  ]),
);

export const ANY_KEY = "AnyKey";
export const MOUSE_BUTTON_NAMES = MOUSE_BUTTONS.map(([name]) => name);
export const PAD_BUTTON_NAMES = PAD_BUTTONS.map(([name]) => name);
