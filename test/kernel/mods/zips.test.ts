import { execFileSync } from "node:child_process";
import { readFileSync, symlinkSync } from "node:fs";
import path from "node:path";
import { strToU8, Zip, ZipDeflate, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { folderWith } from "../../support/cli.js";
import { testHost } from "../../support/mods.js";

const FILES = {
  "mod.json": '{ "id": "lamp", "version": "1.0.0", "api": 1 }',
  "main.js": "console.log(1000)",
};
const bytesOf = (files) =>
  Object.fromEntries(Object.entries(files).map(([name, data]) => [name, Buffer.from(data)]));
const stored = (files, options = {}) => Buffer.from(zipSync(bytesOf(files), { level: 0, ...options }));
/** Where the directory's entry for a file starts. */
const entryOf = (zip, name) => zip.lastIndexOf(name) - 46;

async function outcome(zip) {
  const { load, logs, warnings } = await testHost();
  const [{ fault }] = await load({ name: "lamp", zip });
  return { said: fault?.message ?? logs.join(), warnings: warnings.map(({ message }) => message) };
}

test("no flipped bit changes what a mod does", async () => {
  const { host, load, logs } = await testHost();
  const zip = stored(FILES);
  for (let at = 0; at < zip.length; at++) {
    const flipped = Uint8Array.from(zip);
    flipped[at] ^= 8;
    const [{ id, state }] = await load({ zip: flipped });
    expect(logs.splice(0), `byte ${at}`).toEqual(state === "running" ? ["1000"] : []);
    await host.unload(id);
  }
  zip[zip.indexOf("1000")] ^= 8;
  expect((await outcome(zip)).said).toMatch(/"main.js" does not match its checksum/);
});

test("a zip written as a stream loads although an asset is itself a zip", async () => {
  const streamed = (files) => {
    const chunks = [];
    const zip = new Zip((_, chunk) => chunks.push(chunk));
    for (const [name, bytes] of Object.entries(bytesOf(files))) {
      const entry = new ZipDeflate(name, { level: 0 });
      zip.add(entry);
      entry.push(bytes, true);
    }
    zip.end();
    return Buffer.concat(chunks);
  };
  const art = streamed({ "main.js": "console.log('inner')" });
  expect((await outcome(streamed({ "art.ora": art, ...FILES }))).said).toBe("1000");
  expect((await outcome(stored({ "art.zip": stored(FILES), ...FILES }).subarray(0, -10))).said).toMatch(
    /end is missing/,
  );
});

test.each([
  ["encrypted", 8, 1, /"main.js" is encrypted/],
  ["bzip2", 10, 12, /"main.js" is compressed with bzip2/],
  ["LZMA", 10, 14, /LZMA/],
  ["Deflate64", 10, 9, /Deflate64/],
  ["a link", 40, 0o120777, /"main.js" is a symbolic link/],
])("an entry that is %s is refused as that", async (_, field, value, message) => {
  const zip = stored(FILES);
  zip.writeUInt16LE(value, entryOf(zip, "main.js") + field);
  expect((await outcome(zip)).said).toMatch(message);
});

test.each([
  ["UTF-8 that is not marked", Buffer.from("größe"), 0],
  ["code page 437", Buffer.from("6772 94e1 65".replaceAll(" ", ""), "hex"), 1],
])("a name in %s is read", async (_, name, warnings) => {
  const standIn = "#".repeat(name.length);
  const zip = stored({ ...FILES, "main.js": 'import "./größe.js"', [`${standIn}.js`]: FILES["main.js"] });
  for (const at of [zip.indexOf(standIn), zip.lastIndexOf(standIn)]) name.copy(zip, at);
  expect(await outcome(zip)).toEqual({
    said: "1000",
    warnings: Array(warnings).fill(expect.stringMatching(/437/)),
  });
});

test.each([
  [
    "two folders around the mod",
    stored({ "a/b/mod.json": FILES["mod.json"], "a/b/main.js": FILES["main.js"] }),
    /^1000$/,
  ],
  ["a program in front", Buffer.concat([strToU8("#!/bin/sh\n"), stored(FILES)]), /^1000$/],
  ["two mods", stored({ "a/mod.json": "", "b/mod.json": "" }), /several mods: "a\/mod.json", "b\/mod.json"/],
  ["the mod's zip in it", stored({ "lamp.zip": stored(FILES) }), /"lamp.zip" is the mod/],
  ["another format", Buffer.from("7z\xbc\xaf'\x1c", "latin1"), /a 7z archive/],
])("a zip with %s is loaded or explained", async (_, zip, said) => {
  expect((await outcome(zip)).said).toMatch(said);
});

function hasInfoZip() {
  try {
    return execFileSync("zip", ["-v"]).includes("Info-ZIP");
  } catch {
    return false;
  }
}

describe.skipIf(!hasInfoZip())("what Info-ZIP makes", () => {
  test.each([
    ["", /^1000$/],
    ["-fz", /^1000$/],
    ["-fd", /^1000$/],
    ["-y", /^1000$/],
    ["-P secret", /encrypted/],
    ["-Z bzip2", /bzip2/],
  ])("with the flags '%s'", async (flags, said) => {
    const folder = folderWith({
      "灯/mod.json": FILES["mod.json"],
      "灯/main.js": 'import "./данные/число.js"',
      "灯/данные/число.js": FILES["main.js"] + " ".repeat(500),
    });
    symlinkSync("main.js", path.join(folder, "灯/notes"));
    execFileSync("zip", ["-qr", ...flags.split(" ").filter(Boolean), "out.zip", "灯"], { cwd: folder });
    expect((await outcome(readFileSync(path.join(folder, "out.zip")))).said).toMatch(said);
  });
});
