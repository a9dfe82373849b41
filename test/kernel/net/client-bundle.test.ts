import { build } from "esbuild";
import { expect, test } from "vitest";

test("a client's bundle holds no sandbox, Wasm or schema library", async () => {
  const { metafile } = await build({
    entryPoints: ["host/client.ts"],
    bundle: true,
    write: false,
    metafile: true,
    format: "esm",
  });
  const files = Object.keys(metafile.inputs);
  expect(files).toContain("host/kernel/net/create-client.ts");
  expect(
    files.filter((file) =>
      /zod|quickjs|comlink|^build\/|^host\/kernel\/(wasm-core|mods)\/(?!errors|limits)|^sandbox\/(?!errors|limits)/.test(
        file,
      ),
    ),
  ).toEqual([]);
});
