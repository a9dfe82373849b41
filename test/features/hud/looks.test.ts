import { addChat } from "modyard";
import { expect, test } from "vitest";
import { startHud } from "./screen.js";

const KINDS = {
  colours: {
    use: ({ hud }, color) => hud.setBar({ id: "a", color }),
    good: ["gold", "#F2E6A0", "#fff8", "rgb(242, 230, 160)", "hsl(120deg 50% 50% / 0.5)"],
    bad: [
      "url(//a.example)",
      "red;background:url(a)",
      "var(--x)",
      "rgb(0,0,0) url(a)",
      "red\n",
      "\\75rl(a)",
      "",
    ],
  },
  fonts: {
    use: ({ chat }, font) => chat.defineClass({ id: "a", font })(),
    good: ["Georgia, serif", "Press Start 2P", "メイリオ"],
    bad: ["url(a)", "a; src: url(a)", 'a"', "a}@import b", "a\\", `${"a ".repeat(5_000)}(`],
  },
  images: {
    use: ({ hud }, icon) => hud.defineMenu({ id: "a", title: "A", items: [{ label: "A", icon }] }),
    good: ["gem.png", "./icons/épée 2.WEBP", "data:image/png;base64,iVBORw=="],
    bad: [
      "https://a.example/a.png",
      "//a.example/a.png",
      "\\\\a.example\\a.png",
      "/a.png",
      "../a.png",
      "a/../../a.png",
      "javascript:a.png",
      "data:text/html;base64,AAAA",
      'data:image/png;base64,AA"),url("a',
    ],
  },
};

test.each(Object.entries(KINDS))(
  "%s that could fetch from elsewhere are refused",
  async (_, { use, good, bad }) => {
    const game = await startHud();
    game.chat = addChat(game.host);
    for (const value of good) expect(() => use(game, value), value).not.toThrow();
    for (const value of bad)
      expect(() => use(game, value), value).toThrow(expect.objectContaining({ code: "bad-option" }));
  },
);

test.each(["missing.png", "big.png", `data:image/png;base64,${"A".repeat(200)}`])(
  "a mod's image (%#) is refused",
  async (icon) => {
    const { load } = await startHud({ imageBytes: 100 });
    const script = `hud.defineMenu({ id: "a", title: "A", items: [{ label: "A", icon: "${icon}" }] })`;
    expect(await load("art", ["hud"], script, { "big.png": new Uint8Array(101) })).toMatchObject({
      fault: { code: "bad-image" },
    });
  },
);
