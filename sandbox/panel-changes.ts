/**
 * Finds what has changed between two descriptions of a panel. It runs where the panel is described, in a sandbox or in
 * the game: copying a whole panel out of a sandbox costs many times more than comparing it there.
 */

type Props = Record<string, unknown>;
type Revision = [serial: number, revision: number];

/** A control as the host has it. Only `given` ever changes, so a description that is refused spoils nothing. */
interface Sent {
  readonly id: number;
  /** Functions are `true`, and objects are their JSON. */
  readonly props: Props;
  readonly count: number;
  /** A child that was left out keeps its place, so that those after it keep theirs. */
  readonly children: readonly (Sent | undefined)[];
  /** Its latest description, which has its handlers. */
  given: Props;
}

/** Calls a control's handler. `gone` says that the host has dropped the panel. */
type Hear = (control: number, handler: string, args: unknown[], gone: boolean) => unknown;

/** What the host is given. */
export interface PanelChange {
  /** The revision that this changes. Without it, the panel is whole. */
  base?: Revision | undefined;
  root: number;
  /** JSON: `[id, props, children]` for each control that is new or has changed. */
  controls: string;
  opens: boolean;
  hear?: Hear | undefined;
}

type Answer = { ok: true; revision?: Revision } | { ok: false; reason: string; message?: string | undefined };

interface Shown {
  root: Sent;
  revision: Revision | undefined;
}

const { isArray } = Array;
const { stringify } = JSON;
const NONE: readonly never[] = [];
const GROUP = { type: "group" };
const NOT_OPEN = "not-open";

const isNothing = (value: unknown): boolean =>
  value === null || value === undefined || typeof value === "boolean";

function textOf(children: unknown): string {
  if (isArray(children)) return children.reduce((text: string, child) => text + textOf(child), "");
  if (isNothing(children)) return "";
  if (typeof children === "object") throw new TypeError("Only text can be inside <text> and <button>.");
  return `${children}`;
}

/** What JSX is compiled to. It gives the plain object that a modder could have written. */
export function element(type: unknown, given: Props | null, ...children: unknown[]): unknown {
  const props = given ?? {};
  if (children.length > 0) {
    const only = children.length === 1 ? children[0] : children;
    if (type === "text") props.text = typeof only === "string" ? only : textOf(only);
    else if (type === "button") props.label = typeof only === "string" ? only : textOf(only);
    else props.children = only;
  }
  if (typeof type === "string") {
    props.type = type;
    return props;
  }
  if (type === null) return children;
  const made = (type as (props: Props) => unknown)(props);
  if (props.key === undefined || isNothing(made)) return made;
  return isArray(made) || typeof made !== "object"
    ? { ...GROUP, key: props.key, children: made }
    : { ...made, key: props.key };
}

const comparable = (value: unknown): unknown =>
  typeof value === "function" ? true : typeof value === "object" ? stringify(value) : value;

let lastId = 0;
let changed: unknown[] = [];

function record(given: Props, id: number, children: Sent["children"]): Sent {
  const props: Props = {};
  const plain: Props = {};
  let count = 0;
  for (const name in given) {
    const value = given[name];
    count++;
    if (name === "children") continue;
    props[name] = comparable(value);
    plain[name] = typeof value === "function" ? true : value;
  }
  changed.push([id, plain, children.map((child) => child?.id ?? 0)]);
  return { id, props, count, children, given };
}

function compareChildren(list: readonly unknown[], before: Sent["children"]): Sent["children"] {
  const { length } = list;
  let after = length === before.length ? undefined : ([] as (Sent | undefined)[]);
  let byKey: Map<unknown, Sent> | undefined;
  for (let i = 0; i < length; i++) {
    let child = list[i] as Props;
    let sent: Sent | undefined;
    if (typeof child === "object" ? child !== null : child !== undefined && typeof child !== "boolean") {
      if (typeof child !== "object") child = { type: "text", text: child };
      else if (child.type === undefined && isArray(child)) child = { type: "group", children: child };
      const { key } = child;
      let old = before[i];
      if (byKey ? key !== undefined || old?.props.key !== undefined : old?.props.key !== key) {
        byKey ??= new Map(before.slice(i).flatMap((one) => (one ? [[one.props.key, one]] : [])));
        old = key === undefined ? undefined : byKey.get(key);
        byKey.delete(key);
      }
      sent = compare(child, old);
    }
    if (after) after[i] = sent;
    else if (sent !== before[i]) (after = before.slice(0, i))[i] = sent;
  }
  return after ?? before;
}

/** Gives `old` itself if nothing in it has changed. */
function compare(given: Props, old: Sent | undefined): Sent {
  if (old !== undefined && old.props.type !== given.type) old = undefined;
  const inner = given.children;
  const children =
    inner === undefined ? NONE : compareChildren(isArray(inner) ? inner : [inner], old?.children ?? NONE);
  if (old === undefined) return record(given, ++lastId, children);
  const { props } = old;
  let left = old.count;
  for (const name in given) {
    const value = given[name];
    if (value === props[name]) {
      if (value === undefined && !(name in props)) return record(given, old.id, children);
    } else if (name !== "children" && comparable(value) !== props[name])
      return record(given, old.id, children);
    left--;
  }
  if (left !== 0 || (inner !== undefined && "children" in old.given === false))
    return record(given, old.id, children);
  const before = old.children;
  old.given = given;
  if (children === before) return old;
  const moved = children.length !== before.length || children.some((one, i) => one?.id !== before[i]?.id);
  return moved ? record(given, old.id, children) : { ...old, children };
}

function find(sent: Sent | undefined, id: number): Sent | undefined {
  if (sent === undefined || sent.id === id) return sent;
  for (const child of sent.children) {
    const found = find(child, id);
    if (found) return found;
  }
  return undefined;
}

/** Makes the function with which one author describes their panels. `send` gives a change to the host. */
export function describer(): (
  send: (change: PanelChange) => Answer,
  panel: unknown,
  opens: boolean,
) => Answer {
  const all = new Map<string, Shown>();
  return function describe(send, panel, opens): Answer {
    const given = (typeof panel === "object" && panel !== null ? panel : {}) as Props;
    const name = stringify([given.id, given.player]);
    const shown = all.get(name);
    if (!shown && !opens && given.type === "panel")
      return { ok: false, reason: NOT_OPEN, message: "The panel is not open." };
    const controls: unknown[] = (changed = []);
    const root = compare(given, shown?.root);
    changed = [];
    const hear: Hear = (control, handler, args, gone) => {
      const run = find(all.get(name)?.root, control)?.given[handler];
      if (gone) all.delete(name);
      return typeof run === "function" ? run(...args) : undefined;
    };
    const base = shown?.revision;
    const answer = send({
      base,
      root: root.id,
      controls: stringify(controls),
      opens,
      hear: shown ? undefined : hear,
    });
    if (answer.ok) {
      all.set(name, { root, revision: answer.revision });
      return { ok: true };
    }
    if (!shown || answer.reason !== "stale-panel") return answer;
    // The mod ran out of fuel before it heard of the last change, or that the panel had gone.
    all.delete(name);
    return describe(send, panel, opens);
  };
}
