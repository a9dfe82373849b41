import type { Dispose } from "../../../sandbox/index.js";
import type { Author } from "../../kernel/mods/for-features/author.js";
import type { Player, Position } from "../../kernel/net/index.js";
import { isConditional, releaseChoices } from "./choices.js";
import { type Context, scopedId } from "./context.js";
import { PromptKeys } from "./prompt-keys.js";
import { keyCode, type PromptDefinition } from "./schemas.js";
import { type Near, type Placed, SpatialIndex } from "./spatial-index.js";

type GivenOption = NonNullable<PromptDefinition["options"]>[number];
export type Option = GivenOption & { key: string; holdMs: number };

/** A prompt as it was last set. Setting it again makes another. */
export interface Prompt extends Placed {
  readonly id: string;
  readonly author: Author;
  /** Kept for as long as the options read the same, so that a prompt that is set every tick can still be used. */
  readonly serial: number;
  readonly position: Position;
  readonly label: string | undefined;
  readonly scale: number;
  readonly distance: number;
  readonly options: readonly Option[];
  readonly conditional: boolean;
  readonly to: ReadonlySet<string> | undefined;
  readonly temporary: boolean;
  readonly unreserve: Dispose;
}

const DEFAULT_DISTANCE = 2.5;
/** A prompt that names many players counts as several. */
const RECEIVERS_PER_PROMPT = 16;

function toOption({ label, key = "E", holdMs = 0, visible, enabled, onSelect }: GivenOption): Option {
  return { label, key: keyCode(key), holdMs, visible, enabled, onSelect };
}

function readSame(before: readonly Option[], after: readonly Option[]): boolean {
  const isSame = ({ label, key, holdMs }: Option, other: Option): boolean =>
    label === other.label && key === other.key && holdMs === other.holdMs;
  return before.length === after.length && before.every((option, index) => isSame(option, after[index]!));
}

export function isFor({ to }: Prompt, player: string): boolean {
  return !to || to.has(player);
}

/** Every world prompt. Each author has an index, so that none can crowd out another's. */
export class Prompts {
  /** Rises with every change. */
  version = 0;
  /** The work of all queries so far, in distance checks. */
  checks = 0;

  private readonly byId = new Map<string, Prompt>();
  private readonly indexes = new Map<Author, SpatialIndex<Prompt>>();
  /** When each temporary prompt was last set or seen, oldest first. */
  private readonly lastWantedMs = new Map<Prompt, number>();

  private readonly keys: PromptKeys;

  constructor(private readonly context: Context) {
    this.keys = new PromptKeys(context.host);
  }

  get(id: string): Prompt | undefined {
    return this.byId.get(id);
  }

  set(author: Author, definition: PromptDefinition): string {
    const { position, label, scale = 1, distance = DEFAULT_DISTANCE, temporary = false } = definition;
    const [x, y, z = 0] = position;
    const { id: name = `${x},${y},${z}`, viewDistance = distance * 2 } = definition;
    const id = scopedId(author, name);
    const previous = this.byId.get(id);
    const to = definition.to === undefined ? undefined : new Set([definition.to].flat());
    const unreserve = this.reserve(author, definition, to?.size ?? 0, previous);
    const options = (definition.options ?? []).map(toOption);
    for (const { key } of options) this.keys.use(author, key);
    const serial = previous && readSame(previous.options, options) ? previous.serial : this.context.serial();
    const radius = Math.max(viewDistance, distance);
    const conditional = options.some(isConditional);
    if (previous) this.delete(previous);
    this.add({
      x,
      y,
      z,
      radius,
      id,
      author,
      serial,
      position,
      label,
      scale,
      distance,
      options,
      conditional,
      to,
      temporary,
      unreserve,
    });
    return name;
  }

  remove(author: Author, id: string): boolean {
    const prompt = this.byId.get(scopedId(author, id));
    if (prompt) this.delete(prompt);
    return prompt !== undefined;
  }

  removeAuthor(author: Author): void {
    if (!this.indexes.has(author)) return;
    this.keys.removeAuthor(author);
    for (const prompt of this.byId.values()) if (prompt.author === author) this.delete(prompt);
    this.indexes.delete(author);
  }

  /** What the player is near enough to see, nearest first. */
  around({ id, position }: Player): Near<Prompt>[] {
    const found: Near<Prompt>[] = [];
    if (!position) return found;
    for (const index of this.indexes.values()) {
      index.checks = 0;
      found.push(
        ...index.nearest(position, this.context.host.limits.promptsShown, (prompt) => isFor(prompt, id)),
      );
      this.checks += index.checks;
    }
    return this.indexes.size > 1 ? found.sort((a, b) => a.squaredDistance - b.squaredDistance) : found;
  }

  /** Keeps a temporary prompt for longer. */
  want(prompt: Prompt): void {
    const { timeMs } = this.context.host;
    const lastMs = this.lastWantedMs.get(prompt);
    if (lastMs === undefined || lastMs === timeMs) return;
    this.lastWantedMs.delete(prompt);
    this.lastWantedMs.set(prompt, timeMs);
  }

  removeUnwanted(): void {
    const { timeMs, limits } = this.context.host;
    for (const [prompt, lastMs] of this.lastWantedMs) {
      if (timeMs - lastMs < limits.temporaryPromptMs) break;
      this.delete(prompt);
    }
  }

  /** A prompt that replaces another takes over its share of the quota, and the old one stays if that is too little. */
  private reserve(
    author: Author,
    { options }: PromptDefinition,
    receivers: number,
    previous?: Prompt,
  ): Dispose {
    const take = (count: number): Dispose =>
      author.reserve(
        "world prompts",
        this.context.host.limits.promptsPerMod,
        1 + Math.floor(count / RECEIVERS_PER_PROMPT),
      );
    previous?.unreserve();
    try {
      return take(receivers);
    } catch (error) {
      if (previous) Object.assign(previous, { unreserve: take(previous.to?.size ?? 0) });
      releaseChoices(options);
      throw error;
    }
  }

  private add(prompt: Prompt): void {
    const index = this.indexes.get(prompt.author) ?? new SpatialIndex();
    this.indexes.set(prompt.author, index);
    index.add(prompt);
    this.byId.set(prompt.id, prompt);
    if (prompt.temporary) this.lastWantedMs.set(prompt, this.context.host.timeMs);
    this.version++;
  }

  private delete(prompt: Prompt): void {
    this.indexes.get(prompt.author)!.remove(prompt);
    this.byId.delete(prompt.id);
    this.lastWantedMs.delete(prompt);
    this.version++;
    prompt.unreserve();
    releaseChoices(prompt.options);
  }
}
