import { build } from "esbuild";
import { expect, test } from "vitest";

test("a client's bundle holds no sandbox, Wasm or package", async () => {
  const { metafile } = await build({
    entryPoints: ["host/client.ts"],
    bundle: true,
    write: false,
    metafile: true,
    format: "esm",
  });
  const files = Object.keys(metafile.inputs);
  expect(files).toContain("host/net/create-client.ts");
  expect(
    files.filter((file) =>
      /node_modules|^build\/|^host\/(core|mods)\/|^sandbox\/(?!errors|limits)/.test(file),
    ),
  ).toEqual([]);
});
