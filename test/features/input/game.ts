import { addInput, addServer } from "modyard";
import { createClient, inputOf } from "modyard/client";
import { mod, testHost } from "../../support/mods.js";

/** A mod whose script has `input`, `hooks` and `log` at hand. */
export function inputMod(id: string, script: string, permissions = ["input"]) {
  const head =
    'import { hooks, input } from "modyard/mod"; const log = (...parts) => console.log(parts.join(" "));';
  return mod(id, `${head}\n${script}`, { permissions });
}

/** A host with input, and the player "ann" in it. */
export async function testGame(options = {}) {
  const test = await testHost(options);
  const { host } = test;
  const server = addServer(host);
  const input = addInput(host);

  /** Lets messages cross both ways. */
  async function sync() {
    await Promise.resolve();
    await host.idle();
    server.flush();
    await Promise.resolve();
  }

  async function join(id: string) {
    const client = createClient(server.connect({ id }));
    await client.ready;
    await sync();
    return { client, keys: inputOf(client) };
  }

  const { client, keys } = await join("ann");
  return {
    ...test,
    ...{ server, input, client, keys, sync, join },
    /** Presses the keys in order, and lets go in reverse. */
    async tap(...names: string[]) {
      await sync();
      for (const name of names) keys.press(name);
      for (const name of names.toReversed()) keys.release(name);
      await sync();
    },
    /** A frame on the client, and then a tick on the host. */
    async frame(deltaMs = 50) {
      keys.update(deltaMs);
      await sync();
      host.tick(deltaMs);
    },
  };
}
