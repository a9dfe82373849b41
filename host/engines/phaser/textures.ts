import type Phaser from "phaser";
import type { Decoded, Media } from "./media.js";

type Texture = Phaser.Textures.Texture;
type Source = Phaser.Textures.TextureSource;
type Frames = Record<string, Phaser.Textures.Frame>;

const SCRATCH = "modyard scratch";

/** Gives `texture` other pixels under the same frames, and returns those that it had. */
function swapSource(texture: Texture, source: Source): Source {
  const [old] = texture.source.splice(0, 1, source);
  for (const frame of Object.values(texture.frames as Frames))
    if (frame.source === old) frame.source = source;
  return old!;
}

/**
 * Makes `texture` show what `from` does. Sprites, animations, particles and tiles hold on to frames, and Phaser
 * throws when it draws a destroyed one. So each frame lives on, as its namesake or else as the first.
 */
function become(texture: Texture, from: Texture): void {
  const frames = texture.frames as Frames;
  for (const name of new Set([...Object.keys(frames), ...Object.keys(from.frames)])) {
    const model = from.get(from.has(name) ? name : from.firstFrame);
    const frame = frames[name] ?? texture.add(name, 0, 0, 0, 1, 1)!;
    Object.assign(frame, model, { texture, name, data: structuredClone((model as { data?: object }).data) });
  }
  texture.source = [...from.source];
  texture.firstFrame = from.firstFrame;
}

/** Sprites and images note the size of their frame when they are given it. */
function resize(objects: readonly Phaser.GameObjects.GameObject[], texture: Texture): void {
  for (const object of objects) {
    const sprite = object as Phaser.GameObjects.Sprite & { list?: Phaser.GameObjects.GameObject[] };
    if (sprite.texture === texture && /^(Sprite|Image)$/.test(sprite.type))
      sprite.setFrame(sprite.frame.name);
    if (Array.isArray(sprite.list)) resize(sprite.list, texture);
  }
}

/** Keeps Phaser's textures the same as the assets. */
export function fillTextures(game: Phaser.Game, media: Media): void {
  const { textures } = game;
  const list = textures.list as Record<string, Texture>;
  /** Those whose asset has gone. They draw nothing, and come back with it if anything still holds them. */
  const retired = new Map<string, WeakRef<Texture>>();
  /** The game's own pixels, while a mod's stand in for them. */
  const originals = new Map<string, { source: Source; shown: HTMLImageElement }>();

  function add(key: string, { image, frames }: NonNullable<Decoded["picture"]>): Texture {
    return (frames ? textures.addAtlasJSONArray(key, image, { frames }) : textures.addImage(key, image))!;
  }
  function unlisted(picture: NonNullable<Decoded["picture"]>, owner: Texture): Texture {
    const made = add(SCRATCH, picture);
    textures.removeKey(SCRATCH);
    made.source[0]!.texture = owner;
    return made;
  }

  /** A replacement is stretched to the original's size, so that the game's frames and bodies still fit. */
  function replace(key: string): void {
    const [texture, original] = [list[key], originals.get(key)];
    const image = media.replacementOf(key, "picture")?.image;
    if (!texture || image === original?.shown) return;
    if (original) swapSource(texture, original.source).destroy();
    originals.delete(key);
    if (!image) return;
    const { width, height } = texture.source[0]!;
    const canvas = Object.assign(document.createElement("canvas"), { width, height });
    canvas.getContext("2d")!.drawImage(image, 0, 0, width, height);
    const { source } = unlisted({ image: canvas as never, frames: undefined }, texture);
    originals.set(key, { source: swapSource(texture, source[0]!), shown: image });
  }

  function renew(name: string): void {
    const picture = media.decoded.get(name)?.picture;
    const texture = list[name] ?? retired.get(name)?.deref();
    const pixels = list[name]?.source[0];
    if (picture) retired.delete(name);
    if (picture && !texture) add(name, picture);
    else if (picture && texture) {
      become((list[name] = texture), unlisted(picture, texture));
      for (const { sys } of game.scene.getScenes(false)) resize(sys.displayList?.list ?? [], texture);
    } else if (texture && pixels) {
      become(texture, textures.get("__DEFAULT"));
      textures.removeKey(name);
      retired.set(name, new WeakRef(texture));
    }
    pixels?.destroy();
    if (name.startsWith("game:")) textures.getTextureKeys().forEach(replace);
  }

  textures.on("addtexture", (key: string) => key !== SCRATCH && replace(key));
  textures.on("removetexture", (key: string) => {
    originals.get(key)?.source.destroy();
    originals.delete(key);
  });
  for (const name of media.decoded.keys()) renew(name);
  media.changes.add(renew);
}
