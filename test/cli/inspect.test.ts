import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { WebSocket } from "ws";
import { wat } from "../sandbox/wasm/modules.js";
import { cliPath, folderWith, modyard } from "../support/cli.js";

const manifest = (id: string) => JSON.stringify({ id, version: "1.0.0", api: 1, permissions: ["storage"] });
const MAIN = `import { hooks, storage } from "modyard/mod";
import { add } from "./sum.wasm";
interface Seen { tick: number }
hooks.on("tick", ({ tick }: Seen) => {
  const doubled: number = add(tick, tick);
  storage.set("last", doubled);
  console.log(doubled, Math.random(), Date.now(), new Date(), new TextDecoder().decode(new TextEncoder().encode("é")), typeof process);
  if (tick === 3) throw new Error("three");
});`;
const FILES = {
  "mine/mod.json": manifest("mine"),
  "mine/main.ts": MAIN,
  "mine/sum.wasm": wat(
    '(func (export "add") (param i32 i32) (result i32) (i32.add (local.get 0) (local.get 1)))',
  ),
  "other/mod.json": manifest("other"),
  "other/main.js": "console.log(typeof InternalError); for (;;);",
};

/** Starts the command, and speaks the inspector's protocol to it. */
async function attach(...args: string[]) {
  const child = spawn(process.execPath, [cliPath, ...args]);
  onTestFinished(() => void child.kill());
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) child[name].on("data", (text) => (output[name] += text));
  const url = await vi.waitUntil(() => /ws:\S+/.exec(output.stderr)?.[0], 30_000);
  const socket = new WebSocket(url);
  const messages = [];
  socket.on("message", (text) => messages.push(JSON.parse(String(text))));
  await once(socket, "open");
  const take = async (wanted) =>
    messages.splice((await vi.waitUntil(() => messages.findIndex(wanted) + 1, 30_000)) - 1, 1)[0];
  let last = 0;
  async function send(method: string, params = {}) {
    const id = ++last;
    socket.send(JSON.stringify({ id, method, params }));
    return (await take((message) => message.id === id)).result;
  }
  async function paused(expression = "0") {
    const [{ callFrameId, location }] = (await take(({ method }) => method === "Debugger.paused")).params
      .callFrames;
    return [
      location.lineNumber + 1,
      (await send("Debugger.evaluateOnCallFrame", { callFrameId, expression })).result.value,
    ];
  }
  await send("Debugger.enable");
  return { child, output, url, send, paused, closed: once(child, "close") };
}

test("a breakpoint stops on a line of main.ts, also after a reload, while game time stands still", async () => {
  const folder = folderWith(FILES);
  const { send, paused, output, url, child, closed } = await attach(
    "dev",
    path.join(folder, "mine"),
    "--inspect-brk=0",
  );
  await send("Debugger.setBreakpointByUrl", { urlRegex: "mine/main\\.ts$", lineNumber: 5 });
  await send("Runtime.runIfWaitingForDebugger");
  expect(await paused()).toEqual([1, 0]);
  await send("Debugger.resume");
  expect(await paused("[doubled, Date.now()].join()")).toEqual([6, "2,50"]);
  writeFileSync(path.join(folder, "mine/main.ts"), MAIN.replace("add(tick, tick)", "-1"));
  await send("Debugger.stepOver");
  expect(await paused("Date.now()")).toEqual([7, 50]);
  await vi.waitUntil(
    async () => (await send("Debugger.resume"), (await paused("doubled"))[1] === -1),
    30_000,
  );
  await send("Debugger.disable");
  child.kill("SIGINT");
  await closed;
  expect([url, output.stderr]).toEqual([
    expect.stringMatching(/^ws:\/\/127\.0\.0\.1:/),
    expect.stringContaining("NOT in the sandbox"),
  ]);
});

test("a debugged mod sees what a sandboxed one does, others stay in the sandbox, and a recording replays", () => {
  const folder = folderWith(FILES);
  const [mine, other, file] = ["mine", "other", "new/a.rec"].map((name) => path.join(folder, name));
  const gist = ({ mods, logs }) => [
    mods.map(({ id, state, fault }) => [id, state, fault?.code, fault?.file, fault?.line]),
    logs,
  ];
  const common = ["run", mine, "--ticks", "4", "--seed", "7", "--json"];
  const plain = modyard(...common, "--with", other, "--record", file).json();
  expect(plain.mods).toMatchObject([{ fault: { line: 8 } }, { fault: { code: "out-of-fuel" } }]);
  expect(gist(modyard(...common, "--with", other, "--inspect=0").json())).toEqual(gist(plain));

  const own = { mods: [plain.mods[0]], logs: plain.logs.filter(({ mod }) => mod === "mine") };
  const replayed = modyard("replay", file, "--json").json();
  expect([gist(replayed), replayed.mods[0].fuel, replayed.diverged]).toEqual([
    gist(own),
    own.mods[0].fuel,
    false,
  ]);
  expect(modyard("replay", file, "--mod", mine, "--inspect=0", "--json").json()).toMatchObject({
    logs: own.logs,
    diverged: false,
  });
  expect(modyard("replay", file, "--inspect")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("--mod"),
  });
  expect(modyard("run", folder, "--inspect")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("one mod"),
  });
});
