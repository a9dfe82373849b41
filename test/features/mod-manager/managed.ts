import { zipSync } from "fflate";
import { addManager, type HostOptions, type ManagerOptions, type ModSource } from "modyard";
import { mod, testHost } from "../../support/mods.js";

/** A mod that logs its id and version when it starts. */
export function plain(
  id: string,
  manifest: { version?: string } & Record<string, unknown> = {},
  script = "",
) {
  return mod(
    id,
    `import { storage } from "modyard/mod"; console.log("${id}${manifest.version ?? ""}"); ${script}`,
    manifest,
  );
}

export function zipOf(source: ModSource, more: Record<string, Uint8Array> = {}) {
  const texts = Object.entries((source as { files: Record<string, string> }).files);
  const files = Object.fromEntries(texts.map(([name, text]) => [name, new TextEncoder().encode(text)]));
  return zipSync({ ...files, ...more }, { level: 0 });
}

export async function managed(hostOptions: HostOptions = {}, options: ManagerOptions = {}) {
  const game = await testHost(hostOptions);
  const manager = addManager(game.host, options);
  return { ...game, manager, states: () => manager.list().map(({ id, state }) => `${id} ${state}`) };
}
