import { createHost, type Fault, type HostOptions, type ModSource } from "modyard";
import { onTestFinished } from "vitest";

/** An in-memory mod. `script` is main.js, or several files; `manifest` adds to mod.json. */
export function mod(
  id: string,
  script: string | Record<string, string | Uint8Array> = "",
  manifest: object = {},
): ModSource {
  const files = typeof script === "string" ? { "main.js": script } : script;
  return {
    name: id,
    files: { "mod.json": JSON.stringify({ id, version: "1.0.0", api: 1, ...manifest }, null, 2), ...files },
  };
}

/** A host that is closed when the test ends, with what its mods logged and how they failed. */
export async function testHost(options: HostOptions = {}) {
  const host = await createHost(options);
  onTestFinished(() => host.close());
  const logs: string[] = [];
  const faults: (Fault & { mod: string })[] = [];
  const warnings: (Fault & { mod?: string })[] = [];
  host.watch("log", ({ text }) => logs.push(text));
  host.watch("fault", (fault) => faults.push(fault));
  host.watch("warning", (warning) => warnings.push(warning));
  return {
    host,
    logs,
    faults,
    warnings,
    /** Loads mods with all that they ask for. */
    load: (...sources: ModSource[]) => host.load(sources, { grant: "all" }),
    status: (id: string) => host.mods().find((status) => status.id === id)!,
    /** Ticks of 50 ms, each after the background work of the one before. */
    async ticks(count = 1) {
      for (let i = 0; i < count; i++) {
        await host.idle();
        host.tick(50);
      }
    },
  };
}
