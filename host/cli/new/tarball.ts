import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { packageManifest, packageRoot } from "../own-package.js";

const BLOCK = 512;
/** Where a ustar header has the fields that npm reads. */
const AT = { name: 0, mode: 100, size: 124, time: 136, checksum: 148, kind: 156, magic: 257 };

function header(name: string, size: number): Buffer {
  const bytes = Buffer.alloc(BLOCK);
  const octal = (value: number, digits: number): string => value.toString(8).padStart(digits, "0");
  bytes.write(name, AT.name);
  bytes.write(octal(0o644, 7), AT.mode);
  bytes.write(octal(size, 11), AT.size);
  bytes.write(octal(0, 11), AT.time);
  bytes.write(" ".repeat(8), AT.checksum);
  bytes.write("0", AT.kind);
  bytes.write("ustar\x0000", AT.magic);
  const checksum = bytes.reduce((sum, byte) => sum + byte);
  bytes.write(`${octal(checksum, 6)}\0`, AT.checksum);
  return bytes;
}

function filesAt(name: string): string[] {
  const place = path.join(packageRoot, name);
  if (!existsSync(place)) return [];
  if (!statSync(place).isDirectory()) return [name];
  return readdirSync(place)
    .sort()
    .flatMap((inner) => filesAt(`${name}/${inner}`));
}

/** Without its scripts, which only a checkout can run and which npm would warn of. */
function manifestBytes(): Buffer {
  return Buffer.from(JSON.stringify({ ...packageManifest, scripts: undefined }, null, 2));
}

/** This very package as an npm tarball. `npm pack` would try to build it, which an installed copy cannot do. */
export function ownTarball(): Buffer {
  const entries = ["package.json", "README.md", "LICENSE", ...packageManifest.files]
    .flatMap(filesAt)
    .flatMap((name) => {
      const content = name === "package.json" ? manifestBytes() : readFileSync(path.join(packageRoot, name));
      return [
        header(`package/${name}`, content.length),
        content,
        Buffer.alloc(-content.length & (BLOCK - 1)),
      ];
    });
  return gzipSync(Buffer.concat([...entries, Buffer.alloc(2 * BLOCK)]));
}
