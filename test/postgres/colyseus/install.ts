/** The versions of Colyseus cannot share a node_modules, so each is installed apart, once. Run it to install all. */
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { INSTALL, succeed, writeFiles } from "../../package/install.js";

const CACHE = path.join(tmpdir(), "modyard-colyseus");

export const VERSIONS = [
  { version: "0.16", node: 20, schema: 3, sdk: "colyseus.js" },
  { version: "0.17", node: 22, schema: 4, sdk: "@colyseus/sdk" },
  { version: "0.18", node: 22, schema: 5, sdk: "@colyseus/sdk" },
];

const isNewEnough = (node: number) => parseInt(process.versions.node) >= node;

export const canRun = ({ node }) => isNewEnough(node) || spawnSync("micromamba", ["--version"]).status === 0;

async function nodeOf(major: number) {
  if (isNewEnough(major)) return process.execPath;
  const prefix = path.join(CACHE, `node-${major}`);
  const file = path.join(prefix, "bin/node");
  const create = ["create", "-y", "-q", "-p", prefix, "-c", "conda-forge", `nodejs=${major}`];
  if (!existsSync(file)) await succeed(tmpdir(), "micromamba", ...create);
  return file;
}

/** Gives the Node to run the server on, and modules that export the server's side and the client's. */
export async function install({ version, node, schema, sdk }) {
  const folder = path.join(CACHE, version);
  const parts = ["core", "ws-transport", "redis-presence", "redis-driver"].map((name) => `@colyseus/${name}`);
  if (!existsSync(path.join(folder, "sdk.js"))) {
    writeFiles(folder, { "package.json": '{ "private": true, "type": "module" }' });
    const packages = [...parts, sdk].map((name) => `${name}@${version}`);
    await succeed(
      folder,
      "npm",
      ...INSTALL,
      "--ignore-scripts",
      ...packages,
      "express@5",
      `@colyseus/schema@${schema}`,
    );
    writeFiles(folder, {
      "server.js": [...parts, "@colyseus/schema"].map((name) => `export * from "${name}";\n`).join(""),
      "sdk.js": `export * from "${sdk}";\n`,
    });
  }
  return { folder, node: await nodeOf(node) };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const engine of VERSIONS) {
    if (canRun(engine)) await install(engine);
    else
      console.log(`Colyseus ${engine.version} will be skipped: it needs Node ${engine.node}, or micromamba.`);
  }
}
