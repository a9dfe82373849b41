import { fail } from "../../errors.js";
import { quote } from "../../kernel/text/index.js";
import { CONTAINERS } from "./controls.js";
import { type Described, nameOf } from "./reading.js";

/** A control of a panel that is being shown. */
export interface Control extends Described {
  /** Its size on the wire. */
  readonly chars: number;
  /** The last revision that changed its label, and the last that made its list of children longer or shorter. */
  readonly relabelledAt: number;
  readonly shiftedAt: number;
}

const MAX_DEPTH = 32;
const ROW_LAYOUT = ["gap", "align", "card", "wrap", "grow", "width"] as const;

/** Checks that the controls make one tree, and gives the parent of each that is in it; 0 for the root. */
export function parentsIn(
  root: number,
  get: (id: number) => Described | undefined,
  most: number,
): Map<number, number> {
  const parents = new Map<number, number>();
  function visit(id: number, parent: number, holder: Described | undefined, depth: number): Described {
    const control = get(id);
    if (!control || parents.has(id)) fail("bad-panel", "The controls do not make a tree.");
    if (parents.set(id, parent).size > most)
      fail("over-quota", `A panel may have ${most} controls (panelControls).`);
    if (depth > MAX_DEPTH) fail("bad-panel", `Controls may be nested ${MAX_DEPTH} deep.`);
    const { type } = control.props;
    const only = holder && CONTAINERS[holder.props.type];
    if ((type === "panel") !== (holder === undefined))
      fail(
        "bad-panel",
        `The outermost control, and no other, must be a <panel>. Found ${nameOf(control.props)}.`,
      );
    if (type !== "group" && typeof only === "string" && type !== only)
      fail(
        "bad-panel",
        `Only <${only}> can be inside <${holder!.props.type}>. Found ${nameOf(control.props)}.`,
      );
    if (type === "tab" && only !== "tab")
      fail("bad-panel", `${nameOf(control.props)} must be inside <tabs>.`);
    const idle =
      type === "row" && only === "row" && ROW_LAYOUT.find((name) => control.props[name] !== undefined);
    if (idle) fail("bad-panel", `The table lays out its rows, so they take no ${idle}.`);
    let keys: Set<unknown> | undefined;
    for (const child of control.children) {
      const key =
        child === 0 ? undefined : visit(child, id, type === "group" ? holder : control, depth + 1).props.key;
      if (key === undefined) continue;
      if ((keys ??= new Set()).has(key))
        fail("bad-panel", `Two controls in one list have the key ${quote(String(key))}.`);
      keys.add(key);
    }
    return control;
  }
  visit(root, 0, undefined, 0);
  return parents;
}
