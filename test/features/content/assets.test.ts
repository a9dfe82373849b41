import { resolveObjectURL } from "node:buffer";
import { expect, test } from "vitest";
import { contentGame, contentMod, png } from "./game.js";

const latin = (text: string) => new Uint8Array(Buffer.from(text, "latin1"));
const svg = (inner: string, size = 'width="8" height="8"') =>
  `<svg xmlns="http://www.w3.org/2000/svg" ${size}>${inner}</svg>`;
const gltf = (rest: object) => JSON.stringify({ asset: { version: "2.0" }, ...rest });
const word = (value: number) => Buffer.from(new Uint32Array([value]).buffer);

function glb(json: string, binary: Uint8Array) {
  const chunks = [word(json.length), latin(`JSON${json}`), word(binary.length), latin("BIN\0"), binary];
  return new Uint8Array(Buffer.concat([latin("glTF"), word(2), word(0), ...chunks]));
}
const textured = (image: Uint8Array) =>
  glb(
    gltf({
      buffers: [{}],
      bufferViews: [{ buffer: 0, byteLength: image.length }],
      images: [{ bufferView: 0 }],
    }),
    image,
  );

test.each<[string, string | Uint8Array]>([
  ["image/png", png()],
  ["image/gif", latin("GIF89a\x02\0\x02\0\0\0\0;")],
  [
    "image/svg+xml",
    `<?xml version="1.0"?><!-- drawn -->${svg('<style>.a{fill:url(#g)}</style><path d="M0 0"/>')}`,
  ],
  ["audio/wav", latin("RIFF\0\0\0\0WAVEfmt ")],
  ["audio/ogg", latin("OggS\0")],
  ["font/woff2", latin("wOF2\0")],
  ["model/gltf-binary", textured(png())],
  ["application/json", '{ "frames": [] }'],
  ["text/plain", "<html><script>alert(1)</script><svg></svg>"],
  ["application/octet-stream", latin("\0\x07")],
])("%s is known by its bytes, not its name", async (type, bytes) => {
  const { load, content, faults } = await contentGame();
  await load(contentMod("a", { "assets/thing.html": bytes }));
  expect([content.asset("a:thing.html")?.type, faults]).toEqual([type, []]);
});

test.each<[string, string | Uint8Array]>([
  ["assetPixels", png(50_000, 50_000)],
  ["assetPixels", latin("GIF89a\x01\0\x01\0\0\0\0,\0\0\0\0\xff\xff\xff\xff\0\x02\0;")],
  ["assetPixels", svg("", 'viewBox="0 0 1 90000" width="4000"')],
  ["assetPixels", textured(png(50_000, 50_000))],
  ["damaged", png().subarray(0, 14)],
  ["must be PNG", latin("BM\0\0\0\0\0\0\0\0")],
  ['element "script"', svg("<script>alert(1)</script>")],
  ['element "script"', svg('<x:script xmlns:x="http://www.w3.org/2000/svg"/>')],
  ["event handler", svg("<g onload ='alert(1)'/>")],
  ["a link", svg('<linearGradient href="//example.invalid/a"/>')],
  ["fetches", svg('<g style="fill: URL( //example.invalid/a)"/>')],
  ["an escape", svg('<g style="fill: &#117;rl(//example.invalid/a)"/>')],
  ["inside a style", svg("<style>@im<!-- -->port '//example.invalid/a';</style>")],
  ["entities", `<!DOCTYPE svg [<!ENTITY a "b">]>${svg("")}`],
  ["would fetch", gltf({ buffers: [{ uri: "//example.invalid/a.bin" }] })],
  ["playlist", "#EXTM3U\n//example.invalid/a"],
])("an asset is refused for %s (%#), and the others stay", async (why, bytes) => {
  const { load, content, faults } = await contentGame();
  await load(contentMod("a", { "assets/bad": bytes, "assets/good.png": png() }));
  expect(faults).toMatchObject([
    { code: "bad-asset", file: "assets/bad", message: expect.stringContaining(why) },
  ]);
  expect(content.assets()).toEqual(["a:good.png"]);
});

test("names work in any letter case and with backslashes, and a row's must be of its kind", async () => {
  const { load, content, rows, faults } = await contentGame();
  const patch = { bat: { picture: ".\\Assets\\bugs\\WASP.png" }, rat: { picture: "buzz.png" } };
  await load(
    contentMod("wasps", {
      "Assets/Bugs/Wasp.PNG": png(),
      "assets/buzz.png": latin("OggS"),
      "data/foes.json": patch,
    }),
  );
  expect(content.asset("Wasps:bugs\\wasp.png")).toStrictEqual({
    bytes: png(),
    type: "image/png",
    mod: "wasps",
  });
  expect(content.asset(rows.bat.picture!)?.mod).toBe("wasps");
  expect(faults).toMatchObject([
    { code: "broken-reference", message: expect.stringContaining("is no image") },
  ]);
});

test("mods replace the game's assets where it allows, and a URL goes with its asset", async () => {
  const assets = { "bugs/bat.png": png(1), "logo.png": png(1) };
  const { load, host, content, faults } = await contentGame({ assets, replaceable: ["bugs/"] });
  const [own, heard] = [content.url("bugs/bat.png")!, [] as unknown[]];
  content.watchAssets((names) => heard.push(names));
  await load(
    contentMod("a", { "assets/@game/bugs/bat.png": png(2), "assets/@game/logo.png": png(2) }),
    contentMod("b", { "assets/@game/Bugs/BAT.png": png(3) }),
  );
  expect(faults).toMatchObject([{ mod: "a", message: 'The game does not let mods replace "logo.png".' }]);
  expect(content.conflicts()).toMatchObject([{ id: "game:bugs/bat.png", mods: ["a", "b"] }]);
  expect(resolveObjectURL(own)).toBeUndefined();
  expect(resolveObjectURL(content.url("game:bugs/bat.png")!)?.type).toBe("image/png");
  await host.unload("b");
  expect(content.asset("bugs/bat.png")).toMatchObject({ bytes: png(2), mod: "a" });
  await host.unload("a");
  expect(content.asset("bugs/bat.png")).toEqual({ bytes: png(1), type: "image/png" });
  expect(heard).toEqual(Array(3).fill(["game:bugs/bat.png"]));
});
