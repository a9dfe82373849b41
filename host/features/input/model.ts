import type { Client, ClientChannel, Refusal, Reply } from "../../kernel/net/index.js";
import { Listeners } from "../../kernel/net/listeners.js";
import { type BindingList, type KeyBinding, listBindings } from "./binding-list.js";
import { Capture } from "./capture.js";
import { modifierOf, MODIFIERS, parseChords } from "./chord.js";
import { type Control, idOf } from "./control.js";
import { DerivedKeys } from "./derived-keys.js";
import { Dispatcher } from "./dispatcher.js";
import type { InputClient, ModifierKeys } from "./input-client.js";
import { type Bound, KeyIndex } from "./key-index.js";
import { ANY_KEY, KEYS } from "./key-table.js";
import { clamp } from "./readings.js";
import { CHANNEL, type InputShape, MAX_MOTION, type Pointer } from "./shape.js";

const CONTROL_PREFIX = "control:";
const CANCELLED: Refusal = { ok: false, reason: "cancelled", message: "No key was chosen." };
const UNKNOWN: Refusal = { ok: false, reason: "unknown-control", message: "There is no such action." };

/** The host would refuse a frame with any other pointer, and the keys in it too. */
function sound(pointer: Pointer | undefined): Pointer | undefined {
  if (!pointer) return undefined;
  const { x, y, width, height, world } = pointer;
  if (![x, y, width, height].every((pixels) => pixels >= 0 && pixels <= MAX_MOTION)) return undefined;
  const place = world?.filter((part) => part !== undefined);
  const isPlace = place && [2, 3].includes(place.length) && place.every(Number.isFinite);
  return { x, y, width, height, ...(isPlace && { world: place as unknown as Pointer["world"] }) };
}

class Model implements InputClient {
  capturing: InputClient["capturing"];

  readonly #channel: ClientChannel<InputShape>;
  readonly #dispatcher: Dispatcher;
  readonly #derived = new DerivedKeys();
  readonly #controls = new Map<string, Control>();
  readonly #changes = new Listeners();
  readonly #actionListeners = new Map<string, Listeners<[down: boolean]>>();
  /** The modifier keys that are down, which go on counting while a key is being captured. */
  readonly #modifierKeys = new Set<string>();
  #locate: (() => Pointer | undefined) | undefined;
  #capture: Capture | undefined;
  #index: KeyIndex | undefined;
  #list: BindingList | undefined;

  constructor(client: Client) {
    const channel = (this.#channel = client.channel<InputShape>(CHANNEL));
    this.#dispatcher = new Dispatcher({
      index: () => this.#indexed(),
      maxHeld: () => channel.get("limits")?.held ?? 0,
      wantsAnyKey: () => channel.get("anyKey") === true,
      pointer: () => (channel.get("pointer") ? sound(this.#locate?.()) : undefined),
      send: (frame) => channel.send("frame", frame),
      changed: (control, down) => this.#actionListeners.get(control.id)?.notify(down),
    });
    this.#refresh(channel.state.keys());
    channel.subscribe((keys) => this.#refresh(keys));
    // The host lets go of everything when a link breaks, and hears nothing until the next is up.
    client.subscribe(() => this.releaseAll());
  }

  get groups(): BindingList["groups"] {
    return this.#listed().groups;
  }

  get conflicts(): BindingList["conflicts"] {
    return this.#listed().conflicts;
  }

  get maxKeys(): number {
    return this.#channel.get("limits")?.keys ?? 0;
  }

  binding(id: string): KeyBinding | undefined {
    return this.#listed().byId.get(idOf(id));
  }

  subscribe(listener: () => void): () => void {
    return this.#changes.add(listener);
  }

  isDown(id: string): boolean {
    const control = this.#controls.get(idOf(id));
    return control !== undefined && this.#dispatcher.readings.down.has(control);
  }

  value(id: string): number {
    return this.#dispatcher.readings.values.get(idOf(id)) ?? 0;
  }

  on(id: string, handlers: Parameters<InputClient["on"]>[1]): () => void {
    const listeners = this.#actionListeners.get(idOf(id)) ?? new Listeners();
    this.#actionListeners.set(idOf(id), listeners);
    return listeners.add((down) => (down ? handlers.onPress?.() : handlers.onRelease?.()));
  }

  async capture(name: string, slot = Infinity): Promise<Reply> {
    this.releaseAll();
    const control = this.#controls.get(idOf(name));
    if (!control) return UNKNOWN;
    const { id } = control;
    const current = this.#keysOf(control);
    const place = Number.isInteger(slot) && slot >= 0 ? Math.min(slot, current.length) : current.length;
    const [like] = parseChords([current[place] ?? control.keys[0] ?? ""]);
    const analog = like !== undefined && like.key.kind !== "button";
    const kinds = control.accepts.filter((kind) => (kind !== "button") === analog);
    const chord = await new Promise<string | undefined>((settle) => {
      this.#setCapture(
        { id, slot: place },
        new Capture(kinds, (chosen) => {
          this.#setCapture(undefined, undefined);
          settle(chosen);
        }),
      );
    });
    if (chord === undefined) return CANCELLED;
    const keys = [...this.#keysOf(control)];
    keys.splice(place, 1, chord);
    return this.rebind(id, keys);
  }

  cancelCapture(): void {
    this.#capture?.finish(undefined);
  }

  rebind(id: string, keys: readonly string[]): Promise<Reply> {
    return this.#channel.request("rebind", { id, keys: [...keys] });
  }

  reset(which: Parameters<InputClient["reset"]>[0]): Promise<Reply> {
    return this.#channel.request("reset", which ?? {});
  }

  press(name: string, modifiers?: ModifierKeys): boolean {
    const key = KEYS.get(name);
    if (key?.kind !== "button" || name === ANY_KEY) return false;
    if (modifierOf(name)) this.#modifierKeys.add(name);
    if (!this.#capture) return this.#dispatcher.press(name, this.#bits(modifiers));
    this.#capture.press(key, this.#bits(modifiers));
    return true;
  }

  release(name: string): void {
    const key = KEYS.get(name);
    this.#modifierKeys.delete(name);
    if (key) this.#capture?.release(key);
    this.#dispatcher.release(name);
  }

  move(name: string, value: number, modifiers?: ModifierKeys): boolean {
    const key = KEYS.get(name);
    if (!key || key.kind === "button" || !Number.isFinite(value)) return false;
    if (key.kind === "motion" && value === 0) return false;
    const capture = this.#capture;
    const derivedUsed = this.#derived.move(name, value, {
      press: (button) => this.press(button, modifiers),
      release: (button) => this.release(button),
      isUsed: (button) => this.#indexed().match(button, this.#bits(modifiers)).length > 0,
    });
    if (capture) {
      if (capture === this.#capture) capture.move(key, value);
      return true;
    }
    const bits = this.#bits(modifiers);
    const used =
      key.kind === "stick"
        ? this.#dispatcher.tilt(name, clamp(value, 1), bits)
        : this.#dispatcher.move(name, value, bits);
    return used || derivedUsed;
  }

  trackPointer(locate: () => Pointer | undefined): () => void {
    this.#locate = locate;
    return () => void (this.#locate === locate && (this.#locate = undefined));
  }

  releaseAll(): void {
    this.cancelCapture();
    this.#modifierKeys.clear();
    this.#derived.reset();
    this.#dispatcher.releaseAll();
  }

  update(deltaMs: number): void {
    this.#dispatcher.update(deltaMs);
  }

  relabel(): void {
    this.#list = undefined;
    this.#changes.notify();
  }

  #bits(modifiers: ModifierKeys | undefined): number {
    let bits = 0;
    if (!modifiers) for (const name of this.#modifierKeys) bits |= modifierOf(name);
    if (modifiers?.ctrlKey) bits |= MODIFIERS.Ctrl;
    if (modifiers?.shiftKey) bits |= MODIFIERS.Shift;
    if (modifiers?.altKey) bits |= MODIFIERS.Alt;
    if (modifiers?.metaKey) bits |= MODIFIERS.Meta;
    return bits;
  }

  #setCapture(capturing: InputClient["capturing"], capture: Capture | undefined): void {
    this.capturing = capturing;
    this.#capture = capture;
    this.#changes.notify();
  }

  #keysOf(control: Control): readonly string[] {
    return this.#channel.get(`keys:${control.id}`) ?? control.keys;
  }

  #bound(): Bound[] {
    return Array.from(this.#controls.values(), (control) => ({ control, keys: this.#keysOf(control) }));
  }

  #indexed(): KeyIndex {
    return (this.#index ??= new KeyIndex(this.#bound()));
  }

  #listed(): BindingList {
    return (this.#list ??= listBindings(this.#bound()));
  }

  #refresh(keys: Iterable<string>): void {
    const gone: Control[] = [];
    for (const key of keys) {
      if (!key.startsWith(CONTROL_PREFIX)) continue;
      const id = key.slice(CONTROL_PREFIX.length);
      const before = this.#controls.get(id);
      const now = this.#channel.get(`control:${id}`);
      // A mod has changed its keys or its label, and whoever holds it goes on holding it.
      if (before && before.serial === now?.serial) {
        Object.assign(before, now);
        continue;
      }
      if (before) gone.push(before);
      if (now) this.#controls.set(id, { ...now });
      else this.#controls.delete(id);
    }
    this.#index = this.#list = undefined;
    for (const control of gone) this.#dispatcher.forget(control);
    if (this.capturing && !this.#controls.has(this.capturing.id)) this.cancelCapture();
    this.#changes.notify();
  }
}

/** Has those who draw the keys draw them again. */
export function relabel(input: InputClient): void {
  if (input instanceof Model) input.relabel();
}

const models = new WeakMap<Client, InputClient>();

/** A client's input: the same object for the same client. In a browser, give it to `attachInput`. */
export function inputOf(client: Client): InputClient {
  if (!models.has(client)) models.set(client, new Model(client));
  return models.get(client)!;
}
