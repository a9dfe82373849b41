import type { Callback } from "../../../sandbox/index.js";
import { fail } from "../../errors.js";
import type { Author } from "../../kernel/mods/for-features/author.js";
import { imageUrl } from "../../kernel/net/index.js";
import type { Limits } from "../../limits.js";
import { ASSET, isHandler } from "./controls.js";
import type { Described } from "./reading.js";
import type { ControlState } from "./shape.js";
import { type Control, parentsIn } from "./tree.js";

export type Hear = Callback<[control: number, handler: string, args: unknown[], gone: boolean], void>;

interface Image {
  readonly number: number;
  readonly url: string;
}

const FUEL_PER_VISIT = 30;

const imageOf = ({ props }: Described): string | undefined => props.src ?? props.icon;
const sameList = (a: readonly number[], b: readonly number[]): boolean =>
  a.length === b.length && a.every((id, i) => id === b[i]);

/** As with the capability `inventory`, a plain name is the mod's own if it has one, and otherwise the game's. */
function meaningsOf(name: string, { mod }: Author): string[] {
  return mod && !/^[@#]/.test(name) ? [`@${mod.id}/${name}`, name] : [name.replace(/^@\//, "")];
}

/** One panel as its players were last sent it. */
export class Panel {
  readonly controls = new Map<number, Control>();
  /** Those who have closed it, if it is everyone's. */
  readonly closedBy = new Set<string>();
  parents = new Map<number, number>();
  root = 0;
  revision = 0;
  chars = 0;
  private images = new Map<string, Image>();
  private lastImage = 0;

  constructor(
    readonly author: Author,
    readonly id: string,
    readonly player: string | undefined,
    readonly serial: number,
    public hear: Hear,
    /** Sets or deletes the key that has this after the serial number. */
    private readonly publish: (suffix: string, value: unknown) => void,
  ) {}

  /** Takes all of a change, or throws and takes none. `room` is the size that the panel may grow to. Gives the characters sent. */
  change(root: number, changed: readonly Described[], limits: Limits, room: number): number {
    const { controls, author } = this;
    const fresh = new Map(changed.map((control) => [control.id, control]));
    const get = (id: number): Described | undefined => fresh.get(id) ?? controls.get(id);
    const reshaped = root !== this.root || changed.some((control) => this.reshapes(control));
    if (reshaped) author.charge((controls.size + fresh.size) * FUEL_PER_VISIT);
    const parents = reshaped ? parentsIn(root, get, limits.panelControls) : this.parents;
    const images = reshaped
      ? this.imagesFor(
          [...parents.keys()].map((id) => get(id)!),
          limits,
        )
      : this.images;
    const gone = reshaped ? [...controls.values()].filter(({ id }) => !parents.has(id)) : [];
    const states = [...fresh.values()]
      .filter(({ id }) => parents.has(id))
      .map((control) => {
        const state = this.stateOf(control, images);
        return { control, state, chars: JSON.stringify(state).length + control.children.length };
      });
    const newImages = reshaped ? [...images].filter(([name]) => !this.images.has(name)) : [];
    const oldImages = reshaped ? [...this.images].filter(([name]) => !images.has(name)) : [];

    let [sent, freed] = [0, 0];
    for (const { control, chars } of states)
      [sent, freed] = [sent + chars, freed + (controls.get(control.id)?.chars ?? 0)];
    for (const [, { url }] of newImages) sent += url.length;
    for (const [, { url }] of oldImages) freed += url.length;
    for (const { chars } of gone) freed += chars;
    const total = this.chars + sent - freed;
    if (author.mod && total > limits.panelChars)
      fail("over-quota", `A panel and its images may have ${limits.panelChars} characters (panelChars).`);
    if (author.mod && total > room)
      fail(
        "over-quota",
        `A mod's panels may have ${limits.panelCharsPerMod} characters in all (panelCharsPerMod).`,
      );

    const revision = ++this.revision;
    for (const { id } of gone) {
      controls.delete(id);
      this.publish(`.${id}`, undefined);
    }
    for (const { control, state, chars } of states) {
      const old = controls.get(control.id);
      controls.set(control.id, {
        ...control,
        chars,
        relabelledAt: old && old.props.label === control.props.label ? old.relabelledAt : revision,
        shiftedAt: old?.children.length === control.children.length ? old.shiftedAt : revision,
      });
      this.publish(`.${control.id}`, state);
    }
    for (const [, { number }] of oldImages) this.publish(`:i${number}`, undefined);
    for (const [, { number, url }] of newImages) this.publish(`:i${number}`, url);
    Object.assign(this, { root, parents, images, chars: total });
    this.publish("", { id: this.id, mod: author.mod?.id, root });
    this.publish(":r", revision);
    return sent;
  }

  withdraw(): void {
    for (const id of this.controls.keys()) this.publish(`.${id}`, undefined);
    for (const { number } of this.images.values()) this.publish(`:i${number}`, undefined);
    for (const suffix of ["", ":r"]) this.publish(suffix, undefined);
  }

  /** Whether the whole tree must be looked at again. */
  private reshapes(control: Described): boolean {
    const old = this.controls.get(control.id);
    if (old?.props.type !== control.props.type || old.props.key !== control.props.key) return true;
    return imageOf(old) !== imageOf(control) || !sameList(old.children, control.children);
  }

  /** An image is sent once, however many controls show it. */
  private imagesFor(controls: readonly Described[], limits: Limits): Map<string, Image> {
    const images = new Map<string, Image>();
    const { mod } = this.author;
    let chars = 0;
    for (const name of controls.map(imageOf)) {
      if (name === undefined || ASSET.test(name) || images.has(name)) continue;
      if (!mod && !name.startsWith("data:"))
        fail("bad-image", `The game's images are assets, such as "game:${name}", or data: URLs.`);
      const image = this.images.get(name) ?? {
        number: ++this.lastImage,
        url: mod ? imageUrl(mod, name, limits) : name,
      };
      images.set(name, image);
      // It is refused for its size, so the rest need not be read.
      if (mod && (chars += image.url.length) > limits.panelChars) break;
    }
    return images;
  }

  private stateOf(control: Described, images: ReadonlyMap<string, Image>): ControlState {
    const { key, id, player, src, icon, options, columns, ...props } = control.props;
    const image = imageOf(control);
    return {
      ...(Object.fromEntries(Object.entries(props).filter(([name]) => !isHandler(name))) as typeof props),
      options: options?.map((option) =>
        typeof option === "string" ? { value: option, label: option } : option,
      ),
      columns: columns?.map((label) => ({ label })),
      image: image && (images.get(image)?.number ?? image),
      inventories: props.type === "inventory" ? meaningsOf(id!, this.author) : undefined,
      children: control.children.length > 0 ? control.children.filter((child) => child !== 0) : undefined,
    };
  }
}
