/** Checks what a player says they did against the panel as it is. Nothing that fails reaches its author. */
import { type Refusal, refuse } from "../../kernel/net/index.js";
import type { Panel } from "./panel.js";
import type { ControlType, ControlValue, PanelEvent } from "./shape.js";
import type { Control } from "./tree.js";

export const STALE = refuse("stale-panel", "That has changed. Try again.");

const DEFAULT_LENGTH = 200;
const NOT_TEXT = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069]/u;

/** Gives what was expected, if the value is not that. */
type Check = (value: ControlValue | undefined, control: Control, panel: Panel) => string | undefined;

const number: Check = (value, { props: { min, max, step = 1 } }) => {
  if (typeof value !== "number") return "a number";
  if (value < min!) return `${min} or more`;
  if (value > max!) return `${max} or less`;
  const steps = (value - (min ?? 0)) / step;
  return Math.abs(steps - Math.round(steps)) < 1e-6 ? undefined : `a number in steps of ${step}`;
};

function childrenOf({ children }: Control, panel: Panel): Control[] {
  return children
    .flatMap((id) => panel.controls.get(id) ?? [])
    .flatMap((child) => (child.props.type === "group" ? childrenOf(child, panel) : [child]));
}

const CHECKS: Partial<Record<ControlType, Check>> = {
  button: (value) => (value === undefined ? undefined : "no value"),
  checkbox: (value) => (typeof value === "boolean" ? undefined : "true or false"),
  slider: number,
  numberField: number,
  choice: (value, { props }) =>
    props.options!.some((option) => (typeof option === "string" ? option : option.value) === value)
      ? undefined
      : "one of the options",
  textField: (value, { props: { maxLength = DEFAULT_LENGTH } }) =>
    typeof value === "string" && value.length <= maxLength && !NOT_TEXT.test(value)
      ? undefined
      : `one line of up to ${maxLength} characters`,
  tabs(value, control, panel) {
    const tab = typeof value === "number" ? childrenOf(control, panel)[value]?.props : undefined;
    return tab && !tab.hidden && !tab.disabled ? undefined : "one of the tabs";
  },
};

/** Without a key, a control is known only by its place, where the player may have seen another. */
function isAsSeen(control: Control, panel: Panel, revision: number): boolean {
  const { type, key } = control.props;
  if (revision > panel.revision) return false;
  if (key === undefined && type === "button" && control.relabelledAt > revision) return false;
  let placed = type === "button" || type === "checkbox";
  for (let at: Control | undefined = control; at; at = panel.controls.get(panel.parents.get(at.id)!)) {
    if (at.props.hidden || at.props.disabled || (placed && at.shiftedAt > revision)) return false;
    placed &&= at.props.key === undefined;
  }
  return true;
}

/** Gives the refusal, or the name of the handler to call if the control has one. */
export function judge(
  panel: Panel,
  { control: id, revision, value, submit }: PanelEvent,
): Refusal | string | undefined {
  const control = panel.controls.get(id);
  const check = control && CHECKS[control.props.type];
  if (!check || !isAsSeen(control, panel, revision)) return STALE;
  const expected = check(value, control, panel);
  if (expected) return refuse("bad-request", `Expected ${expected}.`);
  const handler = submit ? "onSubmit" : control.props.type === "button" ? "onPress" : "onChange";
  return control.props[handler] && handler;
}
