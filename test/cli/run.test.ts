import { readdirSync } from "node:fs";
import path from "node:path";
import { strToU8, zipSync } from "fflate";
import { expect, test } from "vitest";
import { LogBook } from "../../host/cli/run/log-book.js";
import { folderWith, modyard } from "../support/cli.js";
import { modFiles, startModyard } from "./mods.js";

const API = 'import { hooks, storage } from "modyard/mod";\n';
const COUNTER = `${API}storage.set("n", (storage.get("n") ?? 0) + 1); console.log(storage.get("n"), Math.random());`;
const texts = (report, id) => report.logs.filter(({ mod }) => mod === id).map(({ text }) => text);

test("a folder of mods and zips runs, and each failure stays with its mod", () => {
  const zipped = Object.entries(modFiles("zipped", 'console.log("unzipped")'));
  const folder = folderWith({
    ...modFiles("honest", {
      "main.ts": `${API}hooks.on("tick", (e: { timeMs: number }) => console.log(e.timeMs));`,
    }),
    ...modFiles("looper", `${API}hooks.on("tick", () => { for (;;); });`),
    ...modFiles("needy", "", { dependencies: { absent: "*" } }),
    "broken/mod.json": "{",
    "zipped.zip": zipSync(Object.fromEntries(zipped.map(([name, text]) => [name, strToU8(text)]))),
  });
  const { status, stderr, json } = modyard("run", folder, "--ticks", "20", "--json");
  expect([status, stderr]).toEqual([1, ""]);
  const report = json();
  expect(Object.fromEntries(report.mods.map(({ id, state, fault }) => [id, [state, fault?.code]]))).toEqual({
    honest: ["running", undefined],
    looper: ["stopped", "out-of-fuel"],
    needy: ["refused", "missing-dependency"],
    broken: ["refused", "bad-manifest"],
    zipped: ["running", undefined],
  });
  expect(texts(report, "honest")).toEqual(Array.from({ length: 20 }, (_, i) => String(50 * (i + 1))));
  expect(texts(report, "zipped")).toEqual(["unzipped"]);
  expect(report.ticks).toBe(20);
  expect(report.slowestTickMs).toBeGreaterThan(0);
});

test("a run repeats with its seed, and keeps nothing without --data", () => {
  const folder = folderWith(modFiles("counter", COUNTER, { permissions: ["storage"] }, ""));
  const line = (...flags: string[]) => texts(modyard("run", folder, "--json", ...flags).json(), "counter")[0];
  const first = line("--seed", "7");
  expect(first).toMatch(/^1 0\./);
  expect(line("--seed", "7")).toBe(first);
  expect(readdirSync(folder).sort()).toEqual(["main.js", "mod.json"]);
  const data = path.join(folderWith(), "new");
  const saved = line("--seed", "8", "--data", data);
  expect(saved).toMatch(/^1 0\./);
  expect(saved).not.toBe(first);
  expect(line("--data", data)).toMatch(/^2 /);
});

test("people see a fault once, with its code, and a mod's text cannot drive the terminal", () => {
  const script = `${API}console.log("\\x1b[2J");\nhooks.on("tick", ({ tick }) => {\n  if (tick < 3) null.x;\n});`;
  const folder = folderWith(modFiles("clumsy", script));
  const { status, stdout } = modyard("run", folder, "--ticks", "5", "--profile");
  expect(status).toBe(1);
  expect(stdout).toContain("[clumsy] \\u001b[2J");
  expect(stdout.split(`${path.join(folder, "clumsy", "main.js")}:4:`)).toHaveLength(2);
  expect(stdout).toMatch(/4 \| {3}if \(tick < 3\) null\.x;\n +\| +\^/);
  expect(stdout).toMatch(/clumsy +tick +5 /);
  expect(stdout).toMatch(/clumsy +1\.0\.0 +running .* script-error/);
});

test("a failure in the unload hook fails the run", () => {
  const folder = folderWith(
    modFiles("late", `${API}hooks.on("unload", () => { throw new Error("late"); });`),
  );
  const { status, json } = modyard("run", folder, "--json");
  expect(status).toBe(1);
  expect(json().mods).toMatchObject([{ state: "running", fault: { message: "Error: late" } }]);
});

test("no mods is an error in the usual document, and a wrong flag is wrong usage", () => {
  const { status, json } = modyard("run", folderWith(), "--json");
  expect(status).toBe(1);
  expect(json()).toMatchObject({ mods: [], logs: [], ticks: 0, diagnostics: [{ code: "no-mods" }] });
  expect(modyard("run", ".", "--ticks", "-1").status).toBe(2);
});

test.skipIf(process.platform === "win32").each([
  ["SIGINT", 130],
  ["SIGKILL", null],
] as const)("data is saved as it goes, and outlasts %s", async (signal, exitStatus) => {
  const script = `${API}console.log("found", storage.get("tick") ?? 0);
    hooks.on("tick", ({ tick }) => { storage.set("tick", tick); if (tick === 60_000) console.log("well on"); });`;
  const folder = folderWith(modFiles("saver", script, { permissions: ["storage"] }));
  const data = folderWith();
  const running = startModyard("run", folder, "--ticks", "1e12", "--data", data);
  await running.until("well on");
  running.child.kill(signal);
  expect(await running.ended).toBe(exitStatus);
  const [line] = texts(modyard("run", folder, "--ticks", "0", "--data", data, "--json").json(), "saver");
  const found = Number(line.split(" ")[1]);
  if (signal === "SIGKILL") expect(found).toBeGreaterThan(0);
  else expect(running.output()).toContain(`${found.toLocaleString("en-US")} ticks`);
});

test("a flood of logs costs only the flooder lines, and not its first or last", () => {
  const book = new LogBook<{ mod: string; n: number }>();
  const long = "x".repeat(8000);
  for (let n = 0; n < 20_000; n++) {
    book.add({ mod: "loud", n }, long);
    book.add({ mod: "quiet", n }, "tick");
  }
  const kept = (id: string) => book.lines().flatMap(({ mod, n }) => (mod === id ? [n] : []));
  expect(kept("quiet")).toHaveLength(20_000);
  expect(kept("loud").length).toBeLessThan(2000);
  expect([kept("loud")[0], kept("loud").at(-1)]).toEqual([0, 19_999]);
  expect(book.dropped).toBe(20_000 - kept("loud").length);
});

test("a mod of rules alone runs with Deep Rock Galactic's vocabulary, beside those given by --with", () => {
  const rules = JSON.stringify({ Messages: [{ Send: { Mutate: "DuringMission" }, Message: "Rock!" }] });
  const folder = folderWith({
    ...modFiles("cheer", { "rules.json": rules }, { rules: "rules.json", dependencies: ["base"] }),
    ...modFiles("base", 'import { chat, grid, hud, input, inventory, rules } from "modyard/mod";'),
  });
  const { status, stdout } = modyard("run", path.join(folder, "cheer"), "--with", path.join(folder, "base"));
  expect(stdout).toContain("[cheer] rules.json says: Rock!");
  expect(status).toBe(0);
});
