import type Phaser from "phaser";

type Paint = (pen: CanvasRenderingContext2D, half: number) => void;

const fade =
  (...stops: [at: number, color: string][]): Paint =>
  (pen, half) => {
    const gradient = pen.createRadialGradient(half, half, 0, half, half, half);
    for (const stop of stops) gradient.addColorStop(...stop);
    pen.fillStyle = gradient;
    pen.fillRect(0, 0, half * 2, half * 2);
  };

const badge =
  (color: string, path: string): Paint =>
  (pen, half) => {
    fade([0, `${color}88`], [1, `${color}00`])(pen, half);
    pen.translate(half, half);
    Object.assign(pen, { fillStyle: color, strokeStyle: "#fff", lineWidth: 1.5, lineJoin: "round" });
    pen.fill(new Path2D(path));
    pen.stroke(new Path2D(path));
  };

const TEXTURES: Record<string, [size: number, Paint]> = {
  glow: [64, fade([0, "#ffff"], [0.25, "#fff7"], [0.6, "#fff1"], [1, "#fff0"])],
  dot: [16, fade([0, "#fff"], [0.55, "#fff"], [1, "#fff0"])],
  ring: [128, fade([0.7, "#fff0"], [0.92, "#fff6"], [0.96, "#fff"], [1, "#fff0"])],
  mote: [8, fade([0, "#eafff2"], [0.35, "#5dffa0cc"], [1, "#19d98a00"])],
  coin: [32, badge("#ffc83d", "M0-7 5 0 0 7-5 0z")],
  repair: [56, badge("#4dff9a", "M-4-11h8v7h7v8h-7v7h-8v-7h-7v-8h7z")],
  weapon: [64, badge("#ffffff", "M3-15-9 2h7l-2 13L9-3H2z")],
};

export const tintOf = (color = "#ffffff"): number => parseInt(color.slice(1), 16);

/** The game's own few pictures. Foes' come from mods, and the plugin has put them in the cache. */
export function makeTextures(textures: Phaser.Textures.TextureManager): void {
  for (const [key, [size, paint]] of Object.entries(TEXTURES)) {
    if (textures.exists(key)) continue;
    const texture = textures.createCanvas(key, size, size)!;
    paint(texture.context, size / 2);
    texture.refresh();
  }
}
