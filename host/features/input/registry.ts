import type { Dispose } from "../../../sandbox/index.js";
import { fail } from "../../errors.js";
import type { Channel } from "../../kernel/net/index.js";
import { quote } from "../../kernel/text/index.js";
import type { Control } from "./control.js";
import type { ActionEvent, ActionHandlers, AxisEvent, KeyEvent } from "./input.js";
import type { InputShape } from "./shape.js";

export const DEFAULT_HOLD_MS = 400;
export const DEFAULT_REPEAT_MS = 100;

/** A control before it is registered, with what the host does about it. */
export interface Draft {
  readonly control: Omit<Control, "serial">;
  readonly handlers?: ActionHandlers;
  readonly when?: (event: ActionEvent) => unknown;
  readonly holdMs?: number;
  readonly repeatMs?: number;
  readonly whilePaused?: boolean;
}

export interface Entry extends Omit<Draft, "handlers"> {
  readonly control: Control;
  /** The control as it was defined, before any mod's patch. */
  readonly original: Draft["control"];
  readonly handlers: Set<ActionHandlers>;
}

/** A mod that listens to one of the game's actions or axes, ahead of the game. */
export interface Ear extends ActionHandlers {
  readonly rank: number;
  readonly onValue?: ((event: AxisEvent) => void) | undefined;
  /** Whether to keep this player's input from the game and from later mods. */
  consumes(player: string): boolean;
}

export interface Axis {
  readonly id: string;
  readonly onValue?: (event: AxisEvent) => void;
  readonly whilePaused?: boolean;
}

/** Actions and axes that come and go together. */
export interface Definition {
  readonly drafts: readonly Draft[];
  readonly axes: readonly Axis[];
}

/** Every action, axis and key listener of the game and its mods, which it keeps clients told of. */
export class Registry {
  readonly byId = new Map<string, Entry>();
  readonly bySerial = new Map<number, Entry>();
  readonly axes = new Map<string, Axis>();
  readonly keyListeners = new Set<{ listener: (event: KeyEvent) => void }>();
  /** By id, in load order. A list is replaced, never changed. */
  readonly ears = new Map<string, readonly Ear[]>();
  /** Rises whenever controls come, go or change. */
  revision = 0;
  #serials = 0;

  constructor(
    private readonly share: Channel<InputShape>["share"],
    private readonly removed: (entry: Entry) => void,
    private readonly touched: (id: string) => void,
  ) {}

  /** All of it, or with a name that is taken none of it. An action and an axis may share a name. */
  add({ drafts, axes }: Definition): Dispose {
    const ids = new Set<string>();
    const taken =
      drafts.find(({ control: { id } }) => this.byId.has(id) || ids.size === ids.add(id).size)?.control ??
      axes.find(({ id }) => this.axes.has(id));
    if (taken) fail("already-defined", `There is already an action, axis or axis input ${quote(taken.id)}.`);
    const entries = drafts.map((draft) => this.#enter(draft));
    for (const axis of axes) this.axes.set(axis.id, axis);
    const touch = (): void => {
      this.revision++;
      for (const { control } of entries) if (!control.mod) this.touched(control.id);
    };
    touch();
    let present = true;
    return () => {
      if (!present) return;
      present = false;
      for (const { id } of axes) this.axes.delete(id);
      for (const { control } of entries) {
        this.byId.delete(control.id);
        this.bySerial.delete(control.serial);
        this.share(`control:${control.id}`, undefined);
      }
      touch();
      for (const entry of entries) this.removed(entry);
    };
  }

  /** The control keeps its serial, so that whoever holds it goes on holding it. */
  restyle({ control }: Entry, look: Partial<Pick<Control, "label" | "tooltip" | "keys">>): void {
    this.revision++;
    this.share(`control:${control.id}`, Object.assign(control, look));
  }

  listen(id: string, ear: Ear): Dispose {
    this.ears.set(
      id,
      [...(this.ears.get(id) ?? []), ear].sort((a, b) => a.rank - b.rank),
    );
    return () => {
      const rest = this.ears.get(id)?.filter((other) => other !== ear) ?? [];
      if (rest.length > 0) this.ears.set(id, rest);
      else this.ears.delete(id);
    };
  }

  listenToKeys(listener: (event: KeyEvent) => void): Dispose {
    const held = { listener };
    this.keyListeners.add(held);
    this.share("anyKey", true);
    return () => {
      if (this.keyListeners.delete(held) && this.keyListeners.size === 0) this.share("anyKey", undefined);
    };
  }

  #enter(draft: Draft): Entry {
    const control = { ...draft.control, serial: ++this.#serials };
    const entry = {
      ...draft,
      control,
      original: draft.control,
      handlers: new Set(draft.handlers && [draft.handlers]),
    };
    this.byId.set(control.id, entry);
    this.bySerial.set(control.serial, entry);
    this.share(`control:${control.id}`, control);
    return entry;
  }
}
