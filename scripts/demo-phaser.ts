/** `npm run demo:phaser`: installs this checkout's package into examples/phaser, as a stranger would, and starts it. */
import { spawnSync } from "node:child_process";
import { renameSync } from "node:fs";
import path from "node:path";

const game = path.resolve("examples/phaser");

function npm(cwd: string, args: string[], output: "inherit" | "pipe" = "inherit"): string {
  const { status, stdout } = spawnSync(process.execPath, [process.env.npm_execpath!, ...args], {
    cwd,
    encoding: "utf8",
    stdio: ["inherit", output, "inherit"],
  });
  if (status !== 0) process.exit(status ?? 1);
  return stdout;
}

const packed = npm(".", ["pack", "--silent", "--ignore-scripts", "--pack-destination", game], "pipe");
renameSync(path.join(game, packed.trim().split("\n").at(-1)!), path.join(game, "modyard.tgz"));
// Named, so that npm unpacks it again although its version is the same. For that reason too, Vite is forced.
npm(game, ["install", "--no-audit", "--no-fund", "--no-package-lock", "--no-save", "./modyard.tgz"]);
npm(game, ["run", "dev", "--", "--force", ...process.argv.slice(2)]);
