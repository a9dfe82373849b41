import { type Asset, kindOf } from "../../features/content/assets/names.js";
import type { Content } from "../../features/content/public.js";
import type { HostEvents } from "../../kernel/mods/host.js";
import { Listeners } from "../../kernel/net/listeners.js";
import { readSheet, type SheetFrame } from "./sheet.js";

/** Decoded sound takes about 23 MB a minute, however small its file. */
const SOUND_SECONDS_PER_MOD = 600;
const PROBE_MS = 3_000;
const SAMPLE_RATE = 48_000;

/** An asset as Phaser can take it at once. */
export interface Decoded {
  mod: string | undefined;
  picture?: { image: HTMLImageElement; frames: SheetFrame[] | undefined };
  sound?: { buffer: AudioBuffer; tag: HTMLAudioElement };
}

const stemOf = (name: string): string => name.replace(/\.[^./:]*$/, "").toLowerCase();

/** Decodes assets as they come and go, one at a time and with no need of a game. */
export class Media {
  readonly decoded = new Map<string, Decoded>();
  /** Told the name of each asset that came, changed or went. */
  readonly changes = new Listeners<[name: string]>();
  private queue = Promise.resolve();
  private closed = false;
  /** A phone, or a hidden tab, may load no sound until the player is there. The game must not wait for each. */
  private probesAnswer = true;

  constructor(
    private readonly content: Content,
    private readonly warn: (warning: HostEvents["warning"]) => void,
  ) {
    content.watchAssets((names) => {
      const sheets = new Set(names.filter((name) => /\.json$/i.test(name)).map(stemOf));
      this.take([...names, ...content.assets().filter((name) => sheets.has(stemOf(name)))]);
    });
    this.take(content.assets());
  }

  loaded(): Promise<void> {
    return this.queue;
  }

  close(): void {
    this.closed = true;
    this.decoded.clear();
  }

  /** What a mod has put in the place of something that the game loaded under `key`, with or without its ending. */
  replacementOf<Kind extends "picture" | "sound">(key: string, kind: Kind): Decoded[Kind] {
    const wanted = `game:${key}`.toLowerCase();
    for (const [name, decoded] of this.decoded) {
      if (decoded.mod && decoded[kind] && [name.toLowerCase(), stemOf(name)].includes(wanted))
        return decoded[kind];
    }
    return undefined;
  }

  private take(names: readonly string[]): void {
    for (const name of new Set(names)) this.queue = this.queue.then(() => this.renew(name));
  }

  private async renew(name: string): Promise<void> {
    const asset = this.closed ? undefined : this.content.asset(name);
    const complain = (cause: unknown): undefined => {
      const message = `Phaser cannot use ${name}. ${(cause as Error).message}`;
      // One that changed while it was being read has its own turn to come.
      if (asset === this.content.asset(name)) this.warn({ mod: asset?.mod, code: "bad-asset", message });
    };
    const decoded = asset && (await this.decode(name, asset).catch(complain));
    if (this.closed) return;
    if (decoded) this.decoded.set(name, decoded);
    else if (!this.decoded.delete(name)) return;
    this.changes.notify(name);
  }

  private async decode(name: string, { bytes, type, mod }: Asset): Promise<Decoded | undefined> {
    if (kindOf(type) === "image") {
      const image = Object.assign(new Image(), { src: this.content.url(name) });
      await image.decode();
      const sheet = this.content.asset(`${stemOf(name)}.json`);
      return { mod, picture: { image, frames: sheet && readSheet(sheet.bytes, image.width, image.height) } };
    }
    if (kindOf(type) !== "sound") return undefined;
    const tag = await this.probe(name);
    const checkLength = (seconds: number): void => {
      for (const [other, decoded] of this.decoded)
        if (decoded.mod === mod && other !== name) seconds += decoded.sound?.buffer.duration ?? 0;
      if (mod && seconds > SOUND_SECONDS_PER_MOD)
        throw new Error(
          `A mod's sounds must state their length, and last ${SOUND_SECONDS_PER_MOD} s in all at most.`,
        );
    };
    checkLength(tag.duration);
    const buffer = await new OfflineAudioContext(1, 1, SAMPLE_RATE).decodeAudioData(
      new Uint8Array(bytes).buffer,
    );
    checkLength(buffer.duration);
    return { mod, sound: { buffer, tag } };
  }

  /** Learns a sound's length without decoding it, where the browser will tell. */
  private probe(name: string): Promise<HTMLAudioElement> {
    const tag = new Audio(this.content.url(name));
    return new Promise((resolve, reject) => {
      const settle = (answered: boolean): void => {
        clearTimeout(timer);
        this.probesAnswer = answered;
        resolve(tag);
      };
      const timer = setTimeout(() => settle(false), this.probesAnswer ? PROBE_MS : 0);
      tag.onloadedmetadata = () => settle(true);
      tag.onerror = () => {
        clearTimeout(timer);
        reject(new Error("This browser cannot play it."));
      };
    });
  }
}
