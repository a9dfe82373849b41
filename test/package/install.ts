import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { root } from "../support/cli.js";

const manifest = JSON.parse(readFileSync(path.join(root, "package.json"), "utf8"));

export const INSTALL = ["install", "--prefer-offline", "--no-audit", "--no-fund"];

/** Runs a program to its end. `output` is both of its streams. */
export function execute(cwd: string, command: string, ...args: string[]) {
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(VITEST|NODE_ENV$)/.test(name)),
  );
  // On Windows npm is a batch file, which only a shell can start.
  const shell = process.platform === "win32" && command === "npm";
  const given = shell ? args.map((arg) => `"${arg}"`) : args;
  const child = spawn(command, given, {
    cwd,
    shell,
    env: { ...env, NO_COLOR: "1" },
    stdio: ["ignore", "pipe", "pipe"],
  });
  let [stdout, output] = ["", ""];
  child.stdout.setEncoding("utf8").on("data", (text) => ((stdout += text), (output += text)));
  child.stderr.setEncoding("utf8").on("data", (text) => (output += text));
  return new Promise<{ status: number | null; stdout: string; output: string }>((resolve, reject) => {
    child.on("error", reject).on("close", (status) => resolve({ status, stdout, output }));
  });
}

/** Gives a program's standard output, or throws all that it printed if it fails. */
export async function succeed(cwd: string, command: string, ...args: string[]) {
  const { status, stdout, output } = await execute(cwd, command, ...args);
  if (status !== 0) throw new Error(`${command} ${args.join(" ")} ended with ${status}:\n${output}`);
  return stdout;
}

function buildHash() {
  const hash = createHash("sha256").update(JSON.stringify(manifest));
  for (const entry of readdirSync(path.join(root, "dist"), { recursive: true, withFileTypes: true })) {
    if (entry.isFile()) hash.update(entry.name).update(readFileSync(path.join(entry.parentPath, entry.name)));
  }
  return hash.digest("hex").slice(0, 16);
}

/** The path of what `npm pack` makes. Each build is packed once, whichever test asks first. */
export async function tarball() {
  const file = path.join(root, "build", `modyard-${buildHash()}.tgz`);
  if (existsSync(file)) return file;
  const scratch = mkdtempSync(path.join(root, "build", "pack-"));
  try {
    await succeed(root, "npm", "pack", "--ignore-scripts", "--pack-destination", scratch);
    renameSync(path.join(scratch, readdirSync(scratch)[0]), file);
  } finally {
    rmSync(scratch, { recursive: true });
  }
  return file;
}

export function writeFiles(folder: string, files: Record<string, string>) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), text);
  }
}

/** A new project outside the checkout, with the tarball and these of our development dependencies installed. */
export async function installedProject(packages: string[] = []) {
  const folder = mkdtempSync(path.join(tmpdir(), "modyard é "));
  const remove = () => rmSync(folder, { recursive: true, force: true });
  writeFiles(folder, { "package.json": JSON.stringify({ private: true, type: "module" }) });
  try {
    const others = packages.map((name) => `${name}@${manifest.devDependencies[name]}`);
    await succeed(folder, "npm", ...INSTALL, await tarball(), ...others);
  } catch (error) {
    remove();
    throw error;
  }
  /** The installed command, as the start of a call to `execute` or `succeed`. */
  const modyard = [
    process.execPath,
    path.join(folder, "node_modules/modyard", manifest.bin.modyard),
  ] as const;
  return { folder, modyard, remove };
}

export type Project = Awaited<ReturnType<typeof installedProject>>;
