import { createHash } from "node:crypto";
import { Zip, ZipDeflate } from "fflate";
import { fail } from "../errors.js";
import { printable } from "../kernel/text/index.js";
import { isError } from "./check/findings.js";
import { type CheckFlags, checkMods, diagnosticsOf, printFindings } from "./check/index.js";
import { counted, EXIT, print, printJson } from "./output.js";
import type { ShelvedMod } from "./shelf.js";
import { isShipped } from "../node/build/shipped.js";
import { TSCONFIG } from "../node/build/tsconfig.js";
import { readPackage } from "../kernel/mods/reading/package.js";
import { writeFile } from "./write-file.js";

/** A zip holds local time, so this is the same in every time zone. */
const FIXED_TIME = new Date(2000, 0, 1, 12);

/** The same files give the same bytes, whatever their order, dates and modes. */
function zipOf(files: ReadonlyMap<string, Uint8Array>, names: readonly string[]): Buffer {
  const chunks: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    chunks.push(chunk);
  });
  for (const name of names) {
    const entry = Object.assign(new ZipDeflate(name, { level: 9 }), { mtime: FIXED_TIME });
    zip.add(entry);
    entry.push(files.get(name)!, true);
  }
  zip.end();
  return Buffer.concat(chunks);
}

export async function bundle(
  place: string,
  { game, out, json }: CheckFlags & { out?: string },
): Promise<void> {
  const shipped = (shelved: ShelvedMod): ShelvedMod => {
    if (shelved.place !== place) {
      fail(
        "no-mods",
        `${printable(place)} has no mod.json. Give one mod, such as ${printable(shelved.place)}.`,
      );
    }
    const { main, rules = [] } = shelved.package.manifest ?? {};
    // The build reads tsconfig.json, and the zip has no use for it.
    const named = [main, ...rules, TSCONFIG];
    return shelved.without(out).only((file) => isShipped(file) || named.includes(file));
  };
  const { shelf, findings } = await checkMods(place, game, shipped);
  const diagnostics = diagnosticsOf(findings);
  if (!json) printFindings(findings);
  if (findings.some(isError)) {
    process.exitCode = EXIT.failed;
    return json ? printJson({ diagnostics }) : print("Nothing was written, because of the errors above.");
  }
  const { files, manifest } = readPackage((await shelf[0]!.build()).source, shelf[0]!.limits, []);
  const names = [...files.keys()].filter((name) => name !== TSCONFIG).sort();
  const zip = zipOf(files, names);
  const file = out ?? `${manifest!.id}-${manifest!.version.trim()}.zip`;
  writeFile(file, zip);
  const sha256 = createHash("sha256").update(zip).digest("hex");
  if (json) return printJson({ file, files: names, bytes: zip.length, sha256, diagnostics });
  print(
    ...names.map((name) => `  ${printable(name)}`),
    `Wrote ${printable(file)}: ${counted(names.length, "file")}, ${counted(zip.length, "byte")}, SHA-256 ${sha256}`,
  );
}
