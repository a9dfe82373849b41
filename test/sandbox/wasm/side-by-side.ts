/** Runs a module as it is on the platform, and as rewritten in a mod, and compares what each does. */
import { createHash } from "node:crypto";
import { createHost, defineCapability, defineFunction, typedArray, z } from "modyard";
import { mod } from "../../support/mods.js";

/** The same text runs on both sides. */
const EXERCISE = `function exercise(bytes, report) {
  const seen = [];
  const attempt = (work) => {
    try { seen.push(String(work())); } catch (error) { seen.push(error.code ? "limit" : /, (and the limit|which mods cannot)/.test(error.message) ? "refused" : error.name); }
  };
  let exports = {};
  attempt(() => {
    const module = new WebAssembly.Module(bytes), imports = Object.create(null);
    for (const { module: from, name } of WebAssembly.Module.imports(module))
      (imports[from] ??= Object.create(null))[name] = (value) => (seen.push(String(value)), seen.length);
    ({ exports } = new WebAssembly.Instance(module, imports));
  });
  for (const args of [[1, 2n, 0.5, -3], [-7, 1n << 40n, 1e9, 0], [0, 0n, 0n, 0n]])
    for (const call of Object.values(exports)) if (typeof call === "function") attempt(() => call(...args));
  const memory = Object.values(exports).find((one) => one instanceof WebAssembly.Memory);
  report(seen, new Uint8Array(memory?.buffer ?? 0));
}`;
const exercise = new Function(`return ${EXERCISE}`)();

const outcome = (seen: string[], memory: Uint8Array) => ({
  // QuickJS prints a few floats with one digit more than they need.
  seen: seen.map((text) => (/^-?\d+\.\d/.test(text) ? String(Number(text)) : text)),
  memory: createHash("md5").update(memory).digest("hex"),
});

/**
 * The mod's first instance has its memory on top, and the second has it checked. `native` is absent where the mod met
 * a limit, since nothing would stop the module here.
 */
export async function sideBySide(bytes: Uint8Array) {
  const rewritten: ReturnType<typeof outcome>[] = [];
  const report = defineFunction({
    description: "",
    args: [z.array(z.string()), typedArray(Uint8Array)],
    handler: (_mod, seen, memory) => void rewritten.push(outcome(seen, memory)),
  });
  const capabilities = [
    defineCapability({ name: "judge", description: "", permission: false, functions: { report } }),
  ];
  const host = await createHost({ capabilities, limits: { memoryMiB: 16, loadFuel: 10_000_000 } });
  host.watch("fault", () => {});
  host.watch("warning", () => void rewritten.push({ seen: ["limit"], memory: "" }));
  const script = `import { judge } from "modyard/mod"; import bytes from "./m.bin" with { type: "bytes" };
    ${EXERCISE} exercise(bytes, judge.report); exercise(bytes, judge.report);`;
  const [{ fault }] = await host.load([mod("a", { "main.js": script, "m.bin": bytes })]);
  await host.close();
  if (fault && fault.code !== "out-of-fuel") throw new Error(fault.message);
  let native: ReturnType<typeof outcome> | undefined;
  if (!fault && !rewritten.some(({ seen }) => seen.includes("limit") || seen.includes("refused")))
    exercise(bytes, (seen, memory) => (native = outcome(seen, memory)));
  return { rewritten, native };
}
