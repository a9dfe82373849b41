/** `npm run demo`: builds the playground to static files, and serves them. */
import { mkdir, writeFile } from "node:fs/promises";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { buildSite } from "./node/build-site.js";
import { type Address, listeningCommand, run } from "./node/command.js";
import { serveSite } from "./node/serve-site.js";

async function demo({ port, host, out, serve }: Address & { out: string; serve: boolean }): Promise<void> {
  const site = await buildSite("solo");
  await mkdir(out, { recursive: true });
  for (const [name, bytes] of site) await writeFile(path.join(out, name), bytes);
  console.log(`The playground's static files are in ${out}`);
  if (serve) console.log(`Play at ${(await serveSite(site, port, host)).url}`);
}

await run(
  listeningCommand("npm run demo --", 5180)
    .option("--out <folder>", "where the files go", fileURLToPath(new URL("dist", import.meta.url)))
    .option("--no-serve", "only build")
    .action(demo),
);
