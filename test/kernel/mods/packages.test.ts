import { symlinkSync } from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { strToU8, zipSync } from "fflate";
import { readMods } from "modyard/node";
import { describe, expect, test } from "vitest";
import { folderWith } from "../../support/cli.js";
import { mod, testHost } from "../../support/mods.js";

const manifest = (id: string) => JSON.stringify({ id, version: "1.0.0", api: 1 });
const zipOf = (files: Record<string, string | Uint8Array>) =>
  zipSync(
    Object.fromEntries(
      Object.entries(files).map(([name, data]) => [name, typeof data === "string" ? strToU8(data) : data]),
    ),
  );

describe("a manifest", () => {
  test.each([
    [{ version: "1.0" }, "bad-manifest", 3, /three numbers/],
    [{ id: "../x" }, "bad-manifest", 2, /letters, digits/],
    [{ api: 2, permissions: 5 }, "unknown-api", 4, /api 2/],
    [{ api: undefined }, "bad-manifest", 1, /api is missing/],
    [{ permissions: "storage" }, "bad-manifest", 5, /must be a list/],
    [{ dependencies: { b: "newest" } }, "bad-manifest", 6, /version range/],
    [{ dependencies: [{ toString: 1 }] }, "bad-manifest", 5, /must be an object/],
    [{ main: "mian.js" }, "bad-manifest", 5, /Did you mean "main.js"/],
    [{ main: "../main.js" }, "bad-manifest", 5, /outside/],
    [{ settings: { n: { type: "integer", default: 9, max: 5 } } }, "bad-manifest", 8, /at most 5/],
  ])("with %o is refused at its place", async (fields, code, line, message) => {
    const { load } = await testHost();
    const [status] = await load(mod("a", "", fields));
    expect(status).toMatchObject({
      id: "a",
      state: "refused",
      fault: { code, file: "mod.json", line, message: expect.stringMatching(message) },
    });
  });

  test("loads in any encoding and letter case, with warnings for what is unknown", async () => {
    const { load, warnings, logs } = await testHost();
    const text =
      '\uFEFF{\r\n"ID": "a", "Version": "1.0.0", "API": 1,\r\n"Permissions": ["STORAGE", "storgae"], "dependancies": {}, }';
    const [status] = await load({
      files: { "MOD.JSON": new Uint8Array(Buffer.from(text, "utf16le")), "Main.JS": "console.log(1)" },
    });
    expect(status).toMatchObject({
      id: "a",
      state: "running",
      manifest: { permissions: ["storage", "storgae"] },
    });
    expect(logs).toEqual(["1"]);
    expect(warnings.map(({ message, line }) => [line, /Did you mean (.*)\?/.exec(message)?.[1]])).toEqual([
      [3, '"dependencies"'],
      [3, '"storage"'],
    ]);
  });
});

describe("a zip", () => {
  const files = { "mod.json": manifest("z"), "main.js": 'console.log("zipped")' };

  test("loads with or without a folder around the mod", async () => {
    const { load, logs } = await testHost();
    await load(
      { zip: zipOf(files) },
      {
        zip: zipOf({
          "y-1.0\\mod.json": manifest("y"),
          "y-1.0\\main.js": files["main.js"],
          "__MACOSX/y/._x": "",
        }),
      },
    );
    expect(logs).toEqual(["zipped", "zipped"]);
  });

  function understated() {
    const zip = Buffer.from(zipOf({ ...files, big: new Uint8Array(5e6) }));
    for (let at = 0; at < zip.length - 4; at++) if (zip.readUInt32LE(at) === 5e6) zip.writeUInt32LE(10, at);
    return new Uint8Array(zip);
  }

  test.each([
    ["an entry above its top", () => zipOf({ ...files, "a/../../evil.js": "" }), /outside the mod's folder/],
    ["an absolute entry", () => zipOf({ ...files, "C:\\evil.js": "" }), /outside the mod's folder/],
    ["too much in it", () => zipOf({ ...files, big: new Uint8Array(1_000_001) }), /modBytes/],
    ["more in it than it says", understated, /does not unpack to the size/],
    [
      "too many files",
      () => zipOf(Object.fromEntries(Array.from({ length: 2001 }, (_, i) => [`f${i}`, ""]))),
      /filesPerMod/,
    ],
    ["a very long name", () => zipOf({ ...files, ["\u0301".repeat(600)]: "" }), /too long/],
    ["its end cut off", () => zipOf(files).slice(0, -30), /damaged/],
  ])("with %s is refused", async (_what, make, message) => {
    const { load } = await testHost({ limits: { modBytes: 1_000_000 } });
    const [good, bad] = await load({ name: "bad", zip: make() }, mod("good"));
    expect([good.state, bad.state]).toEqual(["running", "refused"]);
    expect(bad.fault).toMatchObject({ code: "bad-package", message: expect.stringMatching(message) });
  });
});

test("damage anywhere in a manifest or a zip gives a state, never an exception", async () => {
  const { host, load } = await testHost();
  const fields = {
    permissions: ["storage"],
    dependencies: {},
    conflicts: { x: "^1" },
    group: "g",
    settings: { s: { type: "choice", default: "a", choices: ["a"] } },
  };
  const text = strToU8(JSON.stringify({ id: "a", version: "1.0.0", api: 1, ...fields }));
  const zip = zipOf({ "mod.json": text, "notes.txt": "x".repeat(300) });
  const damage = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 3 });
  await fc.assert(
    fc.asyncProperty(fc.boolean(), damage, async (zipped, changes) => {
      const bytes = (zipped ? zip : text).slice();
      for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
      const [status] = await load(zipped ? { zip: bytes } : { files: { "mod.json": bytes } });
      expect(status.state === "running" || status.fault!.message.length > 0).toBe(true);
      await host.unload(status.id);
    }),
    { seed: 3, numRuns: Number(process.env.MODYARD_FUZZ_RUNS ?? 300) },
  );
});

test("a folder of mods is read with its zips, and a link out of a mod leads nowhere", async () => {
  const folder = folderWith({
    "my mod/mod.json": manifest("a"),
    "my mod/main.js": 'import "./lib/x.js";',
    "my mod/lib/x.js": 'console.log("a")',
    "b.zip": zipOf({ "mod.json": manifest("b") }),
    "c/mod.json": manifest("c"),
    "c/main.js": 'import "./link.js";',
    "d/main.js": "",
    "notes/readme.txt": "",
    "secret.js": 'console.log("secret")',
  });
  if (process.platform !== "win32")
    symlinkSync(path.join(folder, "secret.js"), path.join(folder, "c/link.js"));
  const { load, logs } = await testHost();
  const states = await load(...(await readMods(folder)));
  expect(states.map(({ id, fault }) => [id, fault?.code])).toEqual([
    ["a", undefined],
    ["b", undefined],
    ["c", "bad-import"],
    ["d", "bad-manifest"],
  ]);
  expect(logs).toEqual(["a"]);
  await expect(readMods(path.join(folder, "absent"))).rejects.toThrow(/no file or folder/);
});
