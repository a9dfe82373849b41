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
const CHILDREN = {};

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
  if (children.length) {
    const only = children.length > 1 ? children : children[0];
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
    ? { type: "group", key: props.key, children: made }
    : { ...made, key: props.key };
}

let lastId = 0;
let changed: unknown[] = [];

function record(given: Props, id: number, children: Sent["children"]): Sent {
  const props: Props = {};
  const plain: Props = {};
  let count = 0;
  for (const name in given) {
    const value = given[name];
    if (value === undefined) continue;
    count++;
    if (name === "children") props[name] = CHILDREN;
    else if (typeof value === "function") props[name] = plain[name] = true;
    else props[name] = typeof (plain[name] = value) === "object" ? stringify(value) : value;
  }
  changed.push([id, plain, children.map((child) => child?.id ?? 0)]);
  return { id, props, count, children, given };
}

const listOf = (children: unknown): readonly unknown[] =>
  children === undefined ? NONE : isArray(children) ? children : [children];

/** For a control whose own properties have not changed. */
function withChildren(old: Sent, given: Props, children: Sent["children"]): Sent {
  const before = old.children;
  let moved = children.length !== before.length;
  for (let i = 0; i < children.length && !moved; i++)
    moved = children[i] !== before[i] && children[i]?.id !== before[i]?.id;
  return moved ? record(given, old.id, children) : { ...old, children };
}

/** Gives `old` itself if nothing in it has changed, and nothing if its own properties have. Most of the fuel goes here. */
function ifAlike(given: Props, old: Sent): Sent | undefined {
  const props = old.props;
  let left = old.count;
  let inner: unknown;
  for (const name in given) {
    const value = given[name];
    if (value === undefined) continue;
    --left;
    if (value === props[name]) continue;
    if (typeof value === "function" && props[name] === true) old.given = given;
    else if (props[name] === CHILDREN) inner = value;
    else if (typeof value !== "object" || stringify(value) !== props[name]) return undefined;
  }
  if (left) return undefined;
  if (inner === undefined) return old;
  const children = compareAll(isArray(inner) ? inner : [inner], old.children);
  return children === old.children ? old : withChildren(old, given, children);
}

function compare(given: Props, old: Sent | undefined): Sent {
  if (old?.props.type !== given.type) old = undefined;
  return (
    (old && ifAlike(given, old)) ??
    record(given, old?.id ?? ++lastId, compareAll(listOf(given.children), old?.children ?? NONE))
  );
}

/** A control with a key is the one that had that key, and any other the one that had its place. */
function compareAll(list: readonly unknown[], before: Sent["children"]): Sent["children"] {
  const length = list.length;
  let after = length === before.length ? undefined : before.slice(0, length);
  let byKey: Map<unknown, Sent> | undefined;
  for (let i = 0; i < length; i++) {
    let child = list[i] as Props | undefined;
    let old = before[i];
    let sent = old && child?.type && !byKey ? ifAlike(child, old) : undefined;
    if (sent === old && sent) continue;
    if (!sent && !isNothing(child)) {
      if (typeof child !== "object") child = { type: "text", text: child };
      else if (isArray(child)) child = { type: "group", children: child };
      const { key } = child;
      if (key !== old?.props.key || (byKey && key !== undefined)) {
        byKey ??= new Map(before.slice(i).flatMap((one) => (one ? [[one.props.key, one]] : [])));
        old = key === undefined ? undefined : byKey.get(key);
        byKey.delete(key);
      }
      sent = compare(child, old);
    }
    if (sent !== before[i] || i >= before.length) (after ??= before.slice())[i] = sent;
  }
  return after ?? before;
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
    if (!shown && !opens && given.type === "panel") {
      // There is nothing to send, but the host still checks the permission.
      send({ base: [0, 0], root: 0, controls: "[]", opens });
      return { ok: false, reason: "not-open", message: "The panel is not open." };
    }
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
