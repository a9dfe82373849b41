import type { Client, ClientChannel, Reply } from "../../kernel/net/index.js";
import { Glide, Progress } from "./motion.js";
import { HUD_CHANNEL, type HudShape, promptControl } from "./shape.js";
import type { ActionView, BarView, HudClient, HudFrame, PromptView } from "./views.js";
import { inputOf, keyLabel, printedOn } from "../input/index.js";

type State = HudShape["state"];
type Kind = "bar" | "action" | "notification" | "prompt";
type ValueOf<Of extends Kind> = State[`${Of}:0`];

class HudModel implements HudClient {
  private readonly channel: ClientChannel<HudShape>;
  private readonly glides = new Map<string, Glide>();
  private readonly progresses = new Map<string, Progress>();
  /** `key` is the option's own, and `code` is the player's for it. */
  private pressed: { key?: string; code?: string } | undefined;

  constructor(private readonly client: Client) {
    this.channel = client.channel<HudShape>(HUD_CHANNEL);
    this.follow(this.channel.state.keys());
    this.channel.subscribe((keys) => this.follow(keys));
  }

  frame(nowMs = performance.now()): HudFrame {
    const isGliding = this.all("bar").some(([id, look]) => this.glides.get(id)?.isMoving(look, nowMs));
    return {
      bars: this.bars(nowMs),
      actions: this.actions(nowMs),
      notifications: this.all("notification")
        .map(([, notification]) => notification)
        .sort((a, b) => a.id - b.id),
      menu: this.channel.get("menu"),
      prompts: this.prompts(nowMs),
      animating: isGliding || this.progresses.size > 0,
    };
  }

  subscribe(listener: () => void): () => void {
    const stops = [
      this.channel.subscribe(() => listener()),
      inputOf(this.client).subscribe(() => listener()),
    ];
    return () => stops.forEach((stop) => stop());
  }

  cancelAction(id: number): Promise<Reply> {
    return this.channel.request("cancelAction", id);
  }

  dismiss(notification: number): Promise<Reply> {
    return this.channel.request("dismiss", notification);
  }

  choose(index: number): Promise<Reply> {
    return this.channel.request("choose", { serial: this.channel.get("menu")?.serial ?? 0, index });
  }

  closeMenu(): Promise<Reply> {
    return this.channel.request("closeMenu", this.channel.get("menu")?.serial ?? 0);
  }

  press(prompt: string, option: number): Promise<Reply> {
    this.pressed = {};
    const serial = this.channel.get(`prompt:${prompt}`)?.serial ?? 0;
    return this.channel.request("press", { prompt, serial, option });
  }

  release(): void {
    if (this.pressed) this.channel.send("release");
    this.pressed = undefined;
  }

  keyDown(code: string): boolean {
    return this.pressed?.code === code || this.pressNearest((key) => this.keysFor(key).includes(code), code);
  }

  keyUp(code: string): void {
    if (this.pressed?.code === code) this.release();
  }

  followInput(when = (): boolean => true): () => void {
    const input = inputOf(this.client);
    const stops = new Map<string, () => void>();
    const listen = (): void => {
      for (const { key } of this.all("prompt").flatMap(([, { options }]) => options)) {
        if (stops.has(key)) continue;
        const onPress = (): unknown =>
          when() && !this.channel.get("menu") && this.pressNearest((one) => one === key);
        const onRelease = (): unknown => this.pressed?.key === key && this.release();
        stops.set(key, input.on(promptControl(key), { onPress, onRelease }));
      }
    };
    listen();
    stops.set(
      "",
      this.channel.subscribe((keys) => [...keys].some((key) => key.startsWith("prompt:")) && listen()),
    );
    return () => stops.forEach((stop) => stop());
  }

  /** One press may come both from the page and through input. */
  private pressNearest(matches: (key: string) => boolean, code?: string): boolean {
    if (this.pressed?.key !== undefined && matches(this.pressed.key)) return true;
    for (const id of this.channel.get("reach") ?? []) {
      const option = this.channel
        .get(`prompt:${id}`)
        ?.options.find(({ key, enabled }) => enabled && matches(key));
      if (!option) continue;
      void this.press(id, option.index);
      this.pressed = { key: option.key, code };
      return true;
    }
    return false;
  }

  private keysFor(key: string): readonly string[] {
    return inputOf(this.client).binding(promptControl(key))?.keys ?? [key];
  }

  private nameOf(key: string): string {
    const [chord] = this.keysFor(key);
    if (chord !== key || key.startsWith("Pad")) return chord === undefined ? "" : keyLabel(chord);
    return printedOn(key) ?? key.replace(/^(?:Key|Digit)(?=.$)/, "");
  }

  private all<Of extends Kind>(kind: Of): [id: string, value: ValueOf<Of>][] {
    return [...this.channel.state]
      .filter(([key]) => key.startsWith(`${kind}:`))
      .map(([key, value]) => [key.slice(kind.length + 1), value as ValueOf<Of>]);
  }

  private follow(keys: Iterable<string>): void {
    const nowMs = performance.now();
    for (const key of keys) {
      if (key.startsWith("fill:") || key.startsWith("bar:"))
        this.followBar(key.slice(key.indexOf(":") + 1), nowMs);
      else if (key === "hold" || key.startsWith("action:")) this.followProgress(key as "hold", nowMs);
    }
  }

  private followBar(id: string, nowMs: number): void {
    const [look, fill = 0] = [this.channel.get(`bar:${id}`), this.channel.get(`fill:${id}`)];
    const glide = this.glides.get(id);
    if (!look) this.glides.delete(id);
    else if (glide) glide.aim(fill, look, nowMs);
    else this.glides.set(id, new Glide(fill, nowMs));
  }

  private followProgress(key: "hold" | `action:${string}`, nowMs: number): void {
    const report = this.channel.get(key);
    const progress = this.progresses.get(key);
    if (!report) this.progresses.delete(key);
    else if (progress) progress.update(report, nowMs);
    else this.progresses.set(key, new Progress(report, nowMs));
  }

  private bars(nowMs: number): BarView[] {
    return this.all("bar")
      .sort(([a, first], [b, second]) => second.priority - first.priority || (a < b ? -1 : 1))
      .map(([id, look]) => {
        const value = this.channel.get(`fill:${id}`) ?? 0;
        const glide = this.glides.get(id);
        const [shown, opacity] = glide ? [glide.value(look, nowMs), glide.opacity(look, nowMs)] : [value, 1];
        return { id, label: look.label, color: look.color, value, shown, opacity };
      });
  }

  private actions(nowMs: number): ActionView[] {
    return this.all("action")
      .map(([author, { serial, label, color, cancellable }]) => {
        const progress = this.progresses.get(`action:${author}`)?.fraction(nowMs) ?? 0;
        return { id: serial, label, color, cancellable, progress };
      })
      .sort((a, b) => a.id - b.id);
  }

  private prompts(nowMs: number): PromptView[] {
    const reach = this.channel.get("reach") ?? [];
    const hold = this.channel.get("hold");
    const held = this.progresses.get("hold")?.fraction(nowMs) ?? 0;
    const rank = (id: string): number => (reach.includes(id) ? reach.indexOf(id) : reach.length);
    return this.all("prompt")
      .sort(([a, first], [b, second]) => rank(a) - rank(b) || first.serial - second.serial)
      .map(([id, { position, label, scale, options }]) => ({
        id,
        position,
        label,
        scale,
        inReach: reach.includes(id),
        options: options.map((option) => ({
          ...option,
          keyName: this.nameOf(option.key),
          progress: hold?.prompt === id && hold.option === option.index ? held : 0,
        })),
      }));
  }
}

const models = new WeakMap<Client, HudClient>();

/** A client's HUD. It is the same object for the same client. */
export function hudOf(client: Client): HudClient {
  const model = models.get(client) ?? new HudModel(client);
  models.set(client, model);
  return model;
}
