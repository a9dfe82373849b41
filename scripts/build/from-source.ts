import path from "node:path";
import { pathToFileURL } from "node:url";

/** Imports a module that uses the host's source, whose `#` imports Node alone would not find. */
export async function importFromSource<Module>(entry: string): Promise<Module> {
  const { build } = await import("esbuild");
  const outfile = path.resolve("build", `${path.basename(entry, ".ts")}.mjs`);
  const target = (id: string): string =>
    id === "#platform" ? "host/node/platform.ts" : `build/${id.replace("#embedded/", "")}.js`;
  await build({
    entryPoints: [entry],
    outfile,
    bundle: true,
    packages: "external",
    platform: "node",
    format: "esm",
    plugins: [
      {
        name: "own-imports",
        setup: ({ onResolve }) =>
          onResolve({ filter: /^#/ }, ({ path: id }) => ({ path: path.resolve(target(id)) })),
      },
    ],
  });
  return (await import(pathToFileURL(outfile).href)) as Module;
}
