import { addServer } from "modyard";
import { createClient } from "modyard/client";
import { mod, testHost } from "../../support/mods.js";

/** Lets in-process messages arrive. */
export const settle = () => new Promise((resolve) => setImmediate(resolve));

/** A host with a server, closed when the test ends. */
export async function startGame(limits = {}) {
  const base = await testHost({ limits });
  const { host } = base;
  const server = addServer(host);
  return {
    ...base,
    server,
    async join(id, facts = {}) {
      const client = createClient(server.connect({ id, ...facts }));
      await client.ready;
      return client;
    },
    async tick(deltaMs = 50, times = 1) {
      for (let done = 0; done < times; done++) host.tick(deltaMs);
      await settle();
    },
    /** Loads a mod that imports `hooks` and the capabilities that it has permission for. */
    async load(id, permissions, script, files = {}) {
      const names = new Set(["hooks", ...permissions.map((permission) => permission.split(".")[0])]);
      const main = `import { ${[...names].join(", ")} } from "modyard/mod";\n${script}`;
      await base.load(mod(id, { "main.js": main, ...files }, { permissions }));
      return base.status(id);
    },
  };
}

/** A link whose client is the test itself, free to break the protocol. */
export function rawLink(server, id, { hello = true } = {}) {
  let listener;
  const link = {
    received: [],
    open: true,
    bufferedBytes: 0,
    listen: (given) => (listener = given),
    send: (text) => link.received.push(JSON.parse(text)),
    close: () => (link.open = false),
    write: (message) => listener.message(typeof message === "string" ? message : JSON.stringify(message)),
    request: (id, channel, name, payload) =>
      link.write({ type: "request", session: link.received[0].session, id, channel, name, payload }),
    replies: () => link.received.flatMap(({ replies = [] }) => replies),
    break: () => listener.closed(),
  };
  server.accept(link, { id });
  if (hello) link.write({ type: "hello", version: 1 });
  return link;
}
