import { describe, expect, test } from "vitest";
import { folderWith } from "../support/cli.js";
import { modFiles, startModyard } from "./mods.js";

const API = 'import { hooks } from "modyard/mod";\n';

describe.skipIf(process.platform === "win32")("the command's end", () => {
  test("one Ctrl-C that arrives many times still lets mods unload", async () => {
    const script = `${API}hooks.on("unload", () => console.log("unloaded"));`;
    const dev = startModyard("dev", folderWith(modFiles("tidy", script)), "--data", folderWith());
    await dev.until("Watching");
    const unloaded = dev.until("unloaded");
    for (let count = 0; count < 3; count++) {
      dev.child.kill("SIGINT");
      await new Promise((resolve) => setTimeout(resolve, 1));
    }
    await expect(unloaded).resolves.toContain("[tidy]");
  });

  test.each([
    ["a mod fails after it has gone", 'if (tick === 50) throw new Error("late")', "100", 1],
    ["the run would never end", "", "1e12", 141],
  ])("with a reader that leaves, the status is true when %s", async (_, ending, ticks, status) => {
    const script = `${API}hooks.on("tick", ({ tick }) => { console.log("x".repeat(8000)); ${ending} });`;
    const run = startModyard("run", folderWith(modFiles("loud", script)), "--ticks", ticks);
    run.child.stdout.destroy();
    expect(await run.ended).toBe(status);
  });
});
